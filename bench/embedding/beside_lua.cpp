// The costs of embedding, beside those of Lua 5.4.
//
// Lua gets its best case: a precompiled chunk, no standard libraries, and a function that is
// already on its stack. Both calls are protected, and both hosts check their arguments. Times are
// CPU time, the best of several rounds in which the two take turns. Under limits, Lua has a
// counting allocator and a count hook, whose budget is renewed for each call without reading the
// clock.
#include <malloc.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <lua.hpp>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "hawk/hawk.hpp"

namespace {

constexpr const char* hawk_source = R"(
  function add(a, b) { return a + b }
  function drive(count,  i, sum) { for (i = 0; i < count; i++) sum = host_add(sum + 0, 1); return sum }
)";

constexpr const char* lua_source = R"(
  function add(a, b) return a + b end
  function drive(count)
    local sum, host_add = 0, host_add
    for i = 1, count do sum = host_add(sum + 0, 1) end
    return sum
  end
)";

constexpr std::size_t memory_limit = 4 << 20;

using Lua = std::unique_ptr<lua_State, decltype(&lua_close)>;

void expect(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

std::string compile_lua() {
  const Lua lua(luaL_newstate(), lua_close);
  expect(luaL_loadstring(lua.get(), lua_source) == LUA_OK, "Lua refused the script");
  std::string chunk;
  const auto append = [](lua_State* /*lua*/, const void* bytes, std::size_t size, void* to) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), size);
    return 0;
  };
  lua_dump(lua.get(), append, &chunk, 1);
  return chunk;
}

int lua_host_add(lua_State* lua) {
  lua_pushnumber(lua, luaL_checknumber(lua, 1) + luaL_checknumber(lua, 2));
  return 1;
}

Lua start_lua(const std::string& chunk, Lua lua = {luaL_newstate(), lua_close}) {
  lua_register(lua.get(), "host_add", lua_host_add);
  expect(luaL_loadbuffer(lua.get(), chunk.data(), chunk.size(), "script") == LUA_OK &&
             lua_pcall(lua.get(), 0, 0, 0) == LUA_OK,
         "Lua did not load the script");
  return lua;
}

struct Budget {
  std::size_t bytes = memory_limit;
  int hook_calls = 0;
};

Lua new_limited_lua(Budget& budget) {
  const auto resize = [](void* data, void* block, std::size_t before, std::size_t after) -> void* {
    std::size_t& left = static_cast<Budget*>(data)->bytes;
    const std::size_t freed = block != nullptr ? before : 0;
    if (after > left + freed) return nullptr;
    left += freed - after;
    if (after != 0) return std::realloc(block, after);
    std::free(block);
    return nullptr;
  };
  const auto hook = [](lua_State* lua, lua_Debug* /*where*/) {
    void* data = nullptr;
    lua_getallocf(lua, &data);
    if (++static_cast<Budget*>(data)->hook_calls > 100'000) luaL_error(lua, "too slow");
  };
  Lua lua(lua_newstate(resize, &budget), lua_close);
  lua_sethook(lua.get(), hook, LUA_MASKCOUNT, 1000);
  return lua;
}

double call_lua_add(lua_State* lua, double sum) {
  lua_pushvalue(lua, 1);
  lua_pushnumber(lua, sum);
  lua_pushnumber(lua, 1.0);
  expect(lua_pcall(lua, 2, 1, 0) == LUA_OK, "a call failed");
  sum = lua_tonumber(lua, -1);
  lua_pop(lua, 1);
  return sum;
}

template <typename Work>
double nanoseconds_each(int count, Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) * 1e9 + static_cast<double>(time.tv_nsec);
  };
  const double start = now();
  expect(work(count) == count, "a wrong result");
  return (now() - start) / count;
}

template <typename Make>
double bytes_each(Make make) {
  constexpr int count = 1000;
  std::vector<decltype(make())> held;
  held.reserve(count);
  const std::size_t before = mallinfo2().uordblks;
  for (int made = 0; made < count; ++made) held.push_back(make());
  return static_cast<double>(mallinfo2().uordblks - before) / count;
}

void report(const char* measure, double ours, double theirs) {
  std::printf("%-36s %9.1f %9.1f %8.2fx\n", measure, ours, theirs, theirs / ours);
}

// Each of the two does its work `count` times, and returns that count as the engine reckoned it.
template <typename Ours, typename Theirs>
void compare(const char* measure, int count, Ours ours, Theirs theirs) {
  double our_best = 1e18;
  double their_best = 1e18;
  for (int round = 0; round < 15; ++round) {
    our_best = std::min(our_best, nanoseconds_each(count, ours));
    their_best = std::min(their_best, nanoseconds_each(count, theirs));
  }
  report(measure, our_best, their_best);
}

template <typename Make>
auto repeating(Make make) {
  return [make](int count) {
    for (int made = 0; made < count; ++made) make();
    return count;
  };
}

void compare_calls_of_script(const char* measure, hawk::Runtime runtime, lua_State* lua,
                             Budget& budget) {
  const hawk::Value add = runtime.function("add");
  lua_getglobal(lua, "add");
  compare(
      measure, 300'000,
      [&](int count) {
        double sum = 0;
        for (int call = 0; call < count; ++call) sum = runtime.call(add, sum, 1.0).number();
        return sum;
      },
      [&](int count) {
        double sum = 0;
        for (int call = 0; call < count; ++call) {
          budget.hook_calls = 0;
          sum = call_lua_add(lua, sum);
        }
        return sum;
      });
}

void compare_calls_of_host(hawk::Runtime runtime, lua_State* lua) {
  compare(
      "script calls host (ns)", 300'000,
      [&](int count) { return runtime.call("drive", count).number(); },
      [&](int count) {
        lua_getglobal(lua, "drive");
        lua_pushinteger(lua, count);
        expect(lua_pcall(lua, 1, 1, 0) == LUA_OK, "a call failed");
        const double sum = lua_tonumber(lua, -1);
        lua_pop(lua, 1);
        return sum;
      });
}

}  // namespace

int main() try {
  hawk::Compiler compiler;
  compiler.define("host_add", [](double a, double b) { return a + b; });
  const hawk::Program program = compiler.compile(hawk_source);
  const std::string chunk = compile_lua();
  const auto make_ours = [&] { return hawk::Runtime(program); };
  const auto make_theirs = [&] { return start_lua(chunk); };

  std::printf("%-36s %9s %9s %9s\n", "", "hawk", "Lua", "Lua/hawk");
  compare("create and destroy (ns)", 2000, repeating(make_ours), repeating(make_theirs));
  report("idle memory (bytes)", bytes_each(make_ours), bytes_each(make_theirs));
  Budget budget;
  compare_calls_of_script("host calls script (ns)", make_ours(), make_theirs().get(), budget);
  compare_calls_of_host(make_ours(), make_theirs().get());

  const hawk::RuntimeOptions limits{.memory_limit = memory_limit, .time_limit = 1};
  const auto limit_ours = [&] { return hawk::Runtime(program, limits); };
  const auto limit_theirs = [&] { return start_lua(chunk, new_limited_lua(budget)); };
  compare("limited: create, call, destroy (ns)", 2000,
          repeating([&] { limit_ours().call("add", 1.0, 1.0); }), repeating([&] {
            const Lua lua = limit_theirs();
            lua_getglobal(lua.get(), "add");
            call_lua_add(lua.get(), 1);
          }));
  compare_calls_of_script("limited: host calls script (ns)", limit_ours(), limit_theirs().get(),
                          budget);
} catch (const std::exception& error) {
  std::fprintf(stderr, "beside_lua: %s\n", error.what());
  return EXIT_FAILURE;
}
