// What a host relies on: the sandbox, halting, and a runtime leaving nothing behind.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <thread>

#include "builtins/library.hpp"
#include "os/system_host.hpp"
#include "value/map.hpp"
#include "vm/extensions.hpp"
#include "vm/runtime.hpp"

namespace hawk {
namespace {

using compiler::Dialect;
using value::Value;
using vm::Capabilities;
using vm::Capability;

constexpr Capabilities everything = UINT8_MAX;

const std::map<std::string, Capabilities> headings = {
    {"[commands]", Capability::commands},
    {"[file_reads]", Capability::file_reads},
    {"[file_writes]", Capability::file_writes},
    {"[network]", Capability::network},
    {"[environment]", Capability::environment},
    {"[modules]", Capability::modules},
    {"[harmless]", 0},
};

std::map<std::string, Capabilities> listed_needs() {
  std::map<std::string, Capabilities> needs;
  std::ifstream list(HAWK_CAPABILITY_LIST);
  Capabilities section = 0;
  for (std::string line; std::getline(list, line);) {
    std::istringstream words(line.substr(0, line.find('#')));
    for (std::string word; words >> word;) {
      if (word.starts_with('[')) {
        section = headings.at(word);
      } else {
        needs[word] |= section;
      }
    }
  }
  return needs;
}

std::multimap<std::string, const vm::Native*> natives_of(Dialect dialect) {
  std::multimap<std::string, const vm::Native*> natives;
  const auto library = builtins::standard_library(dialect);
  std::vector<std::string_view> modules = library->module_names();
  modules.emplace_back();
  for (const std::string_view module : modules) {
    const std::string prefix = module.empty() ? "" : std::string(module) + "::";
    for (const vm::Module* table : library->tables(module)) {
      for (const vm::Native& native : table->functions) {
        natives.emplace(prefix + std::string(native.name), &native);
      }
    }
  }
  for (const vm::Module* table : vm::extension_tables(*library, {UINT32_MAX})) {
    for (const vm::Native& native : table->functions) {
      natives.emplace(std::string(table->name) + "::" + std::string(native.name), &native);
    }
  }
  return natives;
}

class Script {
 public:
  explicit Script(const std::string& text, Capabilities denied = 0, std::size_t memory = SIZE_MAX) {
    vm::RuntimeOptions options;
    options.denied = denied;
    options.memory_limit = memory;
    std::vector<compiler::SourceFile> sources;
    sources.push_back({{}, compiler::join(text), {}, {}});
    runtime_.emplace(vm::compile(std::move(sources), {}, builtins::standard_library(Dialect::Hawk)),
                     host_, std::move(options));
  }

  // The exit status, or the error.
  std::string run() {
    return outcome([&] { return runtime_->progress().run(); });
  }

  // Every argument is a map, so a function that is let through fails before it does anything.
  std::string call_with_maps(const std::string& name, std::size_t count) {
    value::Heap& heap = runtime_->context().heap;
    std::vector<Value> arguments(count, value::Map::make(heap));
    const auto call = [&] {
      return runtime_->calls().call(Value::copy_of(heap, name), arguments, true);
    };
    return outcome([&] { return runtime_->guarded(call).as_integer(); });
  }

  void halt() { runtime_->interrupt().request(); }

 private:
  template <typename Work>
  static std::string outcome(Work work) {
    try {
      return std::to_string(work());
    } catch (const vm::Error& error) {
      return error.message;
    }
  }

  os::SystemHost host_;
  std::optional<vm::Runtime> runtime_;
};

bool is_refusal(const std::string& outcome) {
  return outcome.starts_with("the sandbox does not allow");
}

bool refused(const std::string& statements, Capabilities denied) {
  return is_refusal(Script("BEGIN { " + statements + " }", denied).run());
}

class Sys : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(::mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }
  void TearDown() override {
    std::filesystem::current_path(earlier_);
    std::filesystem::remove_all(folder_);
  }

 private:
  std::filesystem::path earlier_ = std::filesystem::current_path();
  std::string folder_ = testing::TempDir() + "hawk-sys-XXXXXX";
};

TEST_F(Sys, EveryNativeIsListedWithItsNeeds) {
  const auto listed = listed_needs();
  auto unseen = listed;
  for (const Dialect dialect : {Dialect::Hawk, Dialect::Posix, Dialect::Qse, Dialect::Fawk}) {
    for (const auto& [name, native] : natives_of(dialect)) {
      unseen.erase(name);
      if (listed.contains(name)) {
        EXPECT_EQ(native->needs, listed.at(name)) << name;
      } else {
        ADD_FAILURE() << "add " << name << " to " << HAWK_CAPABILITY_LIST;
      }
    }
  }
  for (const auto& [name, needs] : unseen) ADD_FAILURE() << name << " is listed but does not exist";
}

TEST_F(Sys, TheParserKnowsTheFunctionsOfEachExtension) {
  std::set<std::string> known;
  for (const compiler::ExtensionInfo& extension : compiler::all_extensions) {
    for (const std::string_view name : extension.functions) {
      known.insert("@" + std::string(extension.name) + "::" + std::string(name));
    }
  }
  std::set<std::string> defined;
  for (const auto& [name, native] : natives_of(Dialect::Hawk)) {
    if (name.starts_with(vm::extension_mark)) defined.insert(name);
  }
  EXPECT_EQ(known, defined);
}

TEST_F(Sys, EachCapabilityIsCheckedOnItsOwn) {
  for (const auto& [name, native] : natives_of(Dialect::Hawk)) {
    if (native->needs == 0) continue;
    const auto call = [&](Capabilities denied) {
      return Script("", denied).call_with_maps(name, native->fewest);
    };
    EXPECT_TRUE(is_refusal(call(everything))) << name;
    for (const auto& [heading, capability] : headings) {
      if ((native->needs & capability) == 0) continue;
      EXPECT_TRUE(is_refusal(call(capability))) << name << " without " << heading;
    }
    if (native->fewest > 0 && name.starts_with("sys::")) {
      EXPECT_FALSE(is_refusal(call(everything & ~native->needs))) << name;
    }
  }
}

TEST_F(Sys, OpenNeedsWhatItsFlagsAskFor) {
  struct Case {
    std::string flags;
    bool reads, writes;
  };
  for (const auto& [flags, reads, writes] : {Case{"sys::O_RDONLY", true, false},
                                             {"sys::O_WRONLY", false, true},
                                             {"sys::O_RDWR", true, true},
                                             {"sys::O_RDONLY | sys::O_CREAT", true, true},
                                             {"sys::O_RDONLY | sys::O_TRUNC", true, true}}) {
    const std::string statement = "sys::open(\"file\", " + flags + ")";
    EXPECT_EQ(refused(statement, Capability::file_reads), reads) << flags;
    EXPECT_EQ(refused(statement, Capability::file_writes), writes) << flags;
  }
  EXPECT_FALSE(std::filesystem::exists("file"));
}

TEST_F(Sys, OtherNeedsThatDependOnArguments) {
  EXPECT_TRUE(refused(R"(sys::bind(sys::socket(sys::AF_UNIX), "@s"))", Capability::file_writes));
  EXPECT_FALSE(refused(R"(sys::bind(sys::socket(), "127.0.0.1"))", Capability::file_writes));
  EXPECT_TRUE(refused(R"(sys::openlog("local://test", 0, 0))", Capability::commands));
  EXPECT_TRUE(
      refused("sys::fcntl(sys::socket(), sys::F_SETFL, sys::O_ASYNC)", Capability::commands));

  const int socket = ::socket(AF_UNIX, SOCK_STREAM, 0);
  EXPECT_TRUE(refused("sys::openfd(" + std::to_string(socket) + ")", Capability::network));
  EXPECT_EQ(::close(socket), 0);
}

TEST_F(Sys, ASandboxedProgramCannotChangeTheTimeZone) {
  ::setenv("TZ", "UTC", 1);
  const std::string text = R"(BEGIN { ENVIRON["TZ"] = "EST5"; exit strftime("%H", 0) })";
  EXPECT_EQ(Script(text, Capability::commands).run(), "0");
  EXPECT_EQ(Script(text, Capability::environment).run(), "0");
  EXPECT_STREQ(std::getenv("TZ"), "UTC");
}

// Each would wait for ever. The halt comes once the output, flushed by the wait, is seen.
TEST_F(Sys, EveryWaitFlushesOutputAndNoticesAHalt) {
  ASSERT_EQ(::mkfifo("fifo", 0600), 0);
  const std::string set_up = R"(
    sys::unlink("s"); sys::pipe(r, w); l = sys::socket(sys::AF_UNIX); c = sys::socket(sys::AF_UNIX)
    sys::bind(l, "@s"); sys::listen(l, 0); f = sys::open("locked", sys::O_RDWR | sys::O_CREAT, 0600)
    m = sys::openmux(); sys::addtomux(m, r, sys::MUX_EVT_IN); big = sprintf("%2000000s", "")
    print "waiting" > "progress"; )";
  // A lock of the open file, unlike one of the process, stands in this process's way too.
  const int holder = ::open("locked", O_RDWR | O_CREAT, 0600);
  struct flock whole{};
  whole.l_type = F_WRLCK;
  ASSERT_EQ(::fcntl(holder, F_OFD_SETLK, &whole), 0);
  const pid_t child = ::fork();
  ASSERT_GE(child, 0);
  if (child == 0) ::_exit(::sleep(100) != 0);

  for (const std::string& wait : std::vector<std::string>{
           "sys::sleep(1e99)",
           "sys::read(r, x)",
           "sys::write(w, big)",
           "sys::accept(l)",
           "sys::waitonmux(m, -1)",
           "sys::wait(" + std::to_string(child) + ")",
           "sys::flock(f, sys::FLOCK_WRITE | sys::FLOCK_WAIT, 0, 0, sys::SEEK_SET)",
           R"(sys::open("fifo", sys::O_RDONLY))",
           R"(sys::open("fifo", sys::O_WRONLY))",
           R"(sys::connect(c, "@s"); sys::recvfrom(c, x))",
           R"(sys::connect(c, "@s"); sys::sendto(c, big))",
           R"(sys::connect(c, "@s"); sys::connect(sys::socket(sys::AF_UNIX), "@s"))",
       }) {
    std::ofstream("progress").close();
    Script script(std::string("BEGIN {").append(set_up).append(wait).append("}"));
    const std::jthread halter([&] {
      while (std::filesystem::file_size("progress") == 0) std::this_thread::yield();
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
      script.halt();
    });
    EXPECT_EQ(script.run(), "halted") << wait;
  }
  ::kill(child, SIGKILL);
  ::waitpid(child, nullptr, 0);
  ::close(holder);
}

TEST_F(Sys, HandlesEndWithTheRuntimeButStandardDescriptorsStay) {
  const auto open_count = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto before = open_count();
  {
    Script script(R"(BEGIN { sys::pipe(r, w); sys::socket(); sys::dup(r); sys::openfd(2)
                             sys::opendir("."); sys::openlog("remote://@log/test", 0, 0) })");
    EXPECT_EQ(script.run(), "0");
    EXPECT_EQ(open_count(), before + 5);
  }
  EXPECT_EQ(open_count(), before);
}

TEST_F(Sys, ASignalBelongsToOneRuntimeAndIsGivenBack) {
  const std::string text = "function on() { } BEGIN { exit -sys::signal(sys::SIGUSR2, on) }";
  ASSERT_NE(::signal(SIGUSR2, SIG_IGN), SIG_ERR);
  {
    Script owner(text);
    EXPECT_EQ(owner.run(), "0");
    EXPECT_EQ(Script(text).run(), "8");  // RC_EBUSY
  }
  EXPECT_EQ(::signal(SIGUSR2, SIG_DFL), SIG_IGN);
}

TEST_F(Sys, BuffersCountAgainstTheMemoryLimit) {
  for (
      const std::string statement : {
          R"(sys::read(sys::open("f", sys::O_RDWR | sys::O_CREAT), x, 1e9))",
          R"(sys::recvfrom(sys::socket(sys::AF_UNIX, sys::SOCK_DGRAM | sys::SOCK_NONBLOCK), x, 1e9))",
          R"(sys::pack(x, "1000000000x"))",
          R"(strftime(sprintf("%9999s", "%9999999Y"), 0))",
          "while (1) sys::openmux()",
      }) {
    EXPECT_EQ(Script("BEGIN { " + statement + " }", 0, 1 << 20).run(), "memory limit reached")
        << statement;
  }
}

}  // namespace
}  // namespace hawk
