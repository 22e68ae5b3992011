// <hawk.h> and loadable modules, through libhawk.so. Every test ends by checking that the
// interpreter has given back all the memory that it took from the host.
#include <hawk-cli.h>
#include <hawk-fmt.h>
#include <hawk-std.h>
#include <hawk-str.h>
#include <hawk-utl.h>
#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <map>
#include <stdexcept>
#include <thread>

#include "hawk/hawk.hpp"
#include "support.hpp"

namespace {

using Info = const hawk_fnc_info_t*;

struct Memory : hawk_mmgr_t {
  Memory() : hawk_mmgr_t{take, resize, give, nullptr} {}

  static void* take(hawk_mmgr_t* self, hawk_oow_t size) { return resize(self, nullptr, size); }
  static void* resize(hawk_mmgr_t* self, void* block, hawk_oow_t size) {
    auto& memory = static_cast<Memory&>(*self);
    if (memory.calls_left-- <= 0) return nullptr;
    memory.held -= malloc_usable_size(block);
    void* moved = std::realloc(block, size);
    memory.held += malloc_usable_size(moved);
    return moved;
  }
  static void give(hawk_mmgr_t* self, void* block) {
    static_cast<Memory&>(*self).held -= malloc_usable_size(block);
    std::free(block);
  }

  std::atomic<std::size_t> held = 0;
  std::atomic<long> calls_left = 1L << 60;
};

// What the handlers of a context read and write.
struct World {
  std::vector<std::string> inputs;
  std::size_t current = 0;
  std::string output;
  std::string events;
  hawk_rio_cbs_t standard{};
};

World& world_of(hawk_rtx_t* rtx) { return **static_cast<World**>(hawk_rtx_getxtn(rtx)); }

// Moves at most 3 bytes at a time.
hawk_ooi_t serve(hawk_rtx_t* rtx, hawk_rio_cmd_t cmd, hawk_rio_arg_t* arg, void* data,
                 hawk_oow_t size) {
  World& world = world_of(rtx);
  size = std::min<hawk_oow_t>(size, 3);
  switch (cmd) {
    case HAWK_RIO_CMD_OPEN:
      world.events += "open(" + std::string(arg->name) + std::to_string(arg->mode) + ")";
      return 1;
    case HAWK_RIO_CMD_CLOSE: world.events += "close" + std::to_string(arg->rwcmode); return 0;
    case HAWK_RIO_CMD_READ:
      size = world.inputs[world.current].copy(static_cast<char*>(data), size);
      world.inputs[world.current].erase(0, size);
      return static_cast<hawk_ooi_t>(size);
    case HAWK_RIO_CMD_WRITE:
      world.output.append(static_cast<char*>(data), size);
      return static_cast<hawk_ooi_t>(size);
    case HAWK_RIO_CMD_NEXT:
      if (world.current + 1 == world.inputs.size()) return 0;
      hawk_rtx_setgbltostrbyname(rtx, "FILENAME", std::to_string(++world.current).c_str());
      return 1;
    default: return 0;
  }
}

class CApi : public testing::Test {
 protected:
  ~CApi() override {
    hawk_close(hawk);
    EXPECT_EQ(memory.held, 0U);
  }

  int parse(std::string text, hawk_parsestd_t* out = nullptr) {
    hawk_parsestd_t in[2] = {};
    in[0].type = HAWK_PARSESTD_BCS;
    in[0].u.bcs = {text.data(), text.size()};
    return hawk_parsestd(hawk, in, out);
  }

  void open(const std::string& text, hawk_rio_cbs_t handlers = {nullptr, nullptr, serve}) {
    ASSERT_EQ(parse(text), 0) << hawk_geterrbmsg(hawk);
    adopt(hawk_rtx_open(hawk, sizeof(World*), &handlers));
  }

  void adopt(hawk_rtx_t* opened) {
    rtx = opened;
    *static_cast<World**>(hawk_rtx_getxtn(rtx)) = &world;
  }

  // The output, or the error.
  std::string run(const std::string& text) {
    if (parse(text) < 0) return hawk_geterrbmsg(hawk);
    open(text);
    world.output.clear();
    return hawk_rtx_loop(rtx) != nullptr ? world.output : hawk_geterrbmsg(hawk);
  }

  void define(const char* name, hawk_fnc_arg_t arguments, hawk_fnc_impl_t function, int trait = 0) {
    const hawk_fnc_spec_t spec{arguments, function, trait};
    ASSERT_NE(hawk_addfnc(hawk, name, &spec), nullptr);
  }

  std::string text(const hawk_val_t* value) {
    if (value == nullptr) return std::string("error: ") + hawk_rtx_geterrbmsg(rtx);
    hawk_oow_t size = 0;
    char* lent = hawk_rtx_getvalbcstr(rtx, const_cast<hawk_val_t*>(value), &size);
    std::string copy(lent, size);
    EXPECT_EQ(lent[size], '\0');
    hawk_rtx_freevalbcstr(rtx, const_cast<hawk_val_t*>(value), lent);
    return copy;
  }

  hawk_val_t* string(const std::string& bytes) {
    return hawk_rtx_makestrvalwithbchars(rtx, bytes.data(), bytes.size());
  }
  hawk_val_t* call(const char* name, std::vector<hawk_val_t*> arguments = {}) {
    return hawk_rtx_call(rtx, name, arguments.data(), arguments.size());
  }
  const char* module_events() { return static_cast<char*>(hawk_getxtn(hawk)); }

  Memory memory;
  World world;
  Folder folder;
  hawk_t* hawk = hawk_openstdwithmmgr(&memory, 64, nullptr, nullptr);
  hawk_rtx_t* rtx = nullptr;
};

TEST_F(CApi, RunsAgainAndGivesTheExitStatus) {
  open("BEGIN { print ++runs } END { exit runs + 2 }");
  world.inputs = {""};
  EXPECT_EQ(text(hawk_rtx_loop(rtx)), "3");
  EXPECT_EQ(text(hawk_rtx_exec(rtx, nullptr, 0)), "4");
  EXPECT_EQ(world.output, "1\n2\n");
}

TEST_F(CApi, GivesTheValueOfExit) {
  open(
      "BEGIN { if (++n < 5) exit (n == 1 ? -1 : n == 2 ? 256.5 : n == 3 ? \"text\" : 0) }"
      "function leave(x) { exit x }");
  for (const char* expected : {"-1", "256.5", "text", "", ""}) {
    EXPECT_EQ(text(hawk_rtx_loop(rtx)), expected);
  }
  EXPECT_EQ(text(call("leave", {string("early")})), "early");
}

TEST_F(CApi, CallsFunctionsWithoutBegin) {
  open(
      "@pragma entry main; @global base = 10; BEGIN { base = 0 }\n"
      "function main(a, b) { return a < b ? base \"up\" : \"down\" }\n"
      "function leave() { print 1; exit 7 }");
  const char* arguments[] = {"9", "10"};
  EXPECT_EQ(text(hawk_rtx_exec(rtx, arguments, 2)), "10up");
  EXPECT_EQ(text(call("main", {string("9"), string("10")})), "down");
  EXPECT_EQ(text(call("leave")), "7");
  EXPECT_EQ(world.output, "1\n");
}

TEST_F(CApi, ErrorsHaveNumbersAndPlaces) {
  EXPECT_EQ(hawk_rtx_openstd(hawk, 0, "x", nullptr, nullptr, nullptr), nullptr);
  EXPECT_EQ(hawk_geterrnum(hawk), HAWK_ESTATE);
  define("two", {2, 2, nullptr}, [](hawk_rtx_t*, Info) { return 0; });
  for (const auto& [script, number] :
       std::map<std::string, hawk_errnum_t>{{"BEGIN { ( }", HAWK_ESYNTAX},
                                            {"BEGIN { none() }", HAWK_EFUNNF},
                                            {"BEGIN { two(1) }", HAWK_EARGTF},
                                            {"BEGIN { two(1, 2, 3) }", HAWK_EARGTM},
                                            {"BEGIN { a[1]; a++ }", HAWK_ERUN},
                                            {"BEGIN { x = 1 / x }", HAWK_EDIVBY0}}) {
    run("\n" + script);
    EXPECT_EQ(hawk_geterrnum(hawk), number) << script;
    EXPECT_EQ(hawk_geterrloc(hawk)->line, 2U) << script;
  }
  EXPECT_STREQ(hawk_rtx_geterrmsg(rtx), hawk_geterrmsg(hawk));
  open("function f() {}");
  EXPECT_EQ(call("g"), nullptr);
  EXPECT_EQ(hawk_rtx_geterrnum(rtx), HAWK_EFUNNF);
  EXPECT_EQ(call("f", {string("")}), nullptr);
  EXPECT_EQ(hawk_rtx_geterrnum(rtx), HAWK_EARGTM);
}

HAWK_STATIC_ASSERT(HAWK_TYPE_MAX(hawk_int8_t) == 127 && HAWK_TYPE_MIN(hawk_int_t) == INT64_MIN);
HAWK_STATIC_ASSERT(HAWK_TYPE_MAX(hawk_oow_t) == SIZE_MAX && HAWK_TYPE_MIN(hawk_uint16_t) == 0);

TEST(Utilities, CompareCopyAndFormat) {
  EXPECT_EQ(hawk_comp_bcstr("aB", "Ab", 1), 0);
  EXPECT_EQ(hawk_comp_bcstr("\xff", "a", 0), 1);
  EXPECT_EQ(hawk_comp_bcstr("a", "ab", 0), -1);
  char room[9];
  EXPECT_EQ(hawk_copy_bcstr(room, 3, "abc"), 2U);
  EXPECT_STREQ(room, "ab");
  EXPECT_EQ(hawk_fmt_intmax_to_bcstr(room, 9, -255, 16, 3, '*', "0x"), 8);
  EXPECT_STREQ(room, "**-0x0ff");
  EXPECT_EQ(hawk_fmt_intmax_to_bcstr(room, 4, INTMAX_MIN, 10, -1, 0, nullptr), 3);
  EXPECT_STREQ(room, "-92");
  EXPECT_EQ(hawk_fmt_uintmax_to_bcstr(nullptr, 0, UINTMAX_MAX, 2, 0, 0, nullptr), -65);
  EXPECT_EQ(hawk_fmt_uintmax_to_bcstr(room, 9, 1, 37, 0, 0, nullptr), -1);
}

TEST(Utilities, ReadACommandLine) {
  const auto read = [](std::vector<const char*> words) {
    hawk_bcli_lng_t names[] = {{":out", 'o'}, {"all", 'a'}, {nullptr, 0}};
    hawk_bcli_t cli{};
    cli.str = "ao:";
    cli.lng = names;
    std::string seen;
    for (int found = 0;
         (found = hawk_get_bcli(static_cast<int>(words.size()), const_cast<char**>(words.data()),
                                &cli)) != HAWK_BCI_EOF;) {
      seen += static_cast<char>(found);
      seen.append(cli.arg != nullptr ? cli.arg : "").append(" ");
    }
    return seen + std::to_string(cli.ind);
  };
  EXPECT_EQ(read({"x", "-azo1", "-o", "-2", "--out=3", "--out", "4", "--all", "-", "-a"}),
            "a ? o1 o-2 o3 o4 a 8");
  EXPECT_EQ(read({"x", "--al", "--all=1", "-:", "--", "-a"}), "? :1 ? 5");
  EXPECT_EQ(read({"x", "-o"}) + read({"x", "--out"}), ": 2: 2");
}

TEST_F(CApi, CopiesTextsAndErrors) {
  open("BEGIN {}");
  hawk_oow_t size = 0;
  char* copy = static_cast<char*>(hawk_reallocmem(hawk, hawk_rtx_dupoocstr(rtx, "abc", &size), 99));
  EXPECT_EQ(hawk_rtx_fmttobcstr(rtx, copy + size, 3, "%js%d", "d", 42), 2U);
  EXPECT_STREQ(copy, "abcd4");
  hawk_freemem(hawk, copy);
  memory.calls_left = 0;
  EXPECT_EQ(hawk_rtx_callocmem(rtx, 1), nullptr);
  hawk_rtx_seterrbfmt(rtx, nullptr, hawk_rtx_geterrnum(rtx), "<%js>", hawk_rtx_backuperrmsg(rtx));
  hawk_errinf_t saved;
  hawk_rtx_geterrinf(rtx, &saved);
  hawk_seterrinf(hawk, &saved);
  hawk_errnum_t number = HAWK_ENOERR;
  const char* message = nullptr;
  hawk_geterror(hawk, &number, &message, nullptr);
  EXPECT_EQ(message, "<" + std::string(hawk_geterrstr(hawk)(number)) + ">");
  EXPECT_EQ(number, HAWK_ENOMEM);
  EXPECT_EQ(hawk_rtx_getmmgr(rtx), &memory);
  hawk_setcmgr(hawk, hawk_get_cmgr_by_id(HAWK_CMGR_MB8));
  EXPECT_EQ(hawk_rtx_getcmgr(rtx), hawk_get_cmgr_by_bcstr("mb8"));
}

TEST_F(CApi, MakesEveryKindOfValue) {
  open(R"(function show(x,  k, s) { if (!isarray(x)) return hawk::typename(x) x
          for (k in x) s = s k show(x[k]) " "; return s } function hash(x) { return hawk::hash(x) })");
  const auto shown = [&](hawk_val_t* value) { return text(call("show", {value})); };
  EXPECT_EQ(shown(hawk_rtx_makecharval(rtx, 'c')) + shown(hawk_rtx_makebchrval(rtx, 'b')),
            "charcbcharb");
  EXPECT_EQ(shown(hawk_rtx_makembsvalwithbchars2(rtx, "ab", 1, "cd", 2)), "mbsacd");
  EXPECT_EQ(shown(hawk_rtx_makenumorstrvalwithbchars(rtx, "1.50", 4)), "flt1.5");
  EXPECT_EQ(shown(hawk_rtx_makenumormbsvalwithbchars(rtx, "1x", 2)), "mbs1x");
  std::uint8_t byte = 200;
  hawk_int_t negative = -1;
  char word[] = "abc";
  hawk_bcs_t piece{word, 2};
  const hawk_val_map_data_t items[] = {{{word, 1}, HAWK_VAL_MAP_DATA_INT, 1, &byte},
                                       {{word + 1, 1}, HAWK_VAL_MAP_DATA_INT, 0, &negative},
                                       {{word + 2, 1}, HAWK_VAL_MAP_DATA_OOCS, 0, &piece}};
  EXPECT_EQ(shown(hawk_rtx_makemapvalwithdata(rtx, items, 3)), "aint200 bint-1 cstrab ");

  hawk_fun_t* function = hawk_rtx_valtofun(rtx, string("show"));
  hawk_val_t* value = hawk_rtx_makefunval(rtx, function);
  hawk_rtx_refupval(rtx, value);
  hawk_rtx_refdownval_nofree(rtx, value);
  EXPECT_STREQ(hawk_get_val_type_name(value), "fun");
  EXPECT_EQ(hawk_rtx_valtofun(rtx, value), function);
  EXPECT_EQ(hawk_rtx_valtofun(rtx, hawk_get_nil_val()), nullptr);
  EXPECT_EQ(std::to_string(hawk_rtx_hashval(rtx, string("x"))), text(call("hash", {string("x")})));
  EXPECT_EQ(hawk_rtx_gc(rtx, 1), 1);
}

TEST_F(CApi, GivesTextInSeveralWays) {
  open(R"(BEGIN { OFMT = "%.1f"; SUBSEP = 12 })");
  hawk_rtx_loop(rtx);
  EXPECT_STREQ(hawk_rtx_getsubsep(rtx)->ptr, "12");
  char room[4];
  hawk_rtx_valtostr_out_t out{HAWK_RTX_VALTOSTR_CPL, {{room, sizeof room}}};
  EXPECT_EQ(hawk_rtx_valtostr(rtx, hawk_rtx_makefltval(rtx, 0.125), &out), -1);
  out = {HAWK_RTX_VALTOSTR_CPLCPY | HAWK_RTX_VALTOSTR_PRINT, {{room, sizeof room}}};
  EXPECT_EQ(hawk_rtx_valtostr(rtx, hawk_rtx_makefltval(rtx, 0.125), &out), 0);
  EXPECT_STREQ(room, "0.1");
  hawk_val_t* accented = string("é");
  for (const int way : {HAWK_RTX_VALTOSTR_CPL, HAWK_RTX_VALTOSTR_CPLDUP}) {
    out = {way, {}};
    ASSERT_EQ(hawk_rtx_valtostr(rtx, accented, &out), 0);
    EXPECT_STREQ(out.u.cpl.ptr, "é");
  }
  hawk_rtx_freemem(rtx, out.u.cpldup.ptr);
  char* latin =
      hawk_rtx_getvalbcstrwithcmgr(rtx, accented, nullptr, hawk_get_cmgr_by_id(HAWK_CMGR_MB8));
  EXPECT_STREQ(latin, "\xe9");
  hawk_rtx_freevalbcstr(rtx, accented, latin);
}

TEST_F(CApi, NativesChangeTheRecord) {
  define("set", {3, 3, nullptr}, [](hawk_rtx_t* caller, Info) {
    hawk_int_t index = 0;
    hawk_oocs_t given{};
    hawk_rtx_valtoint(caller, hawk_rtx_getarg(caller, 0), &index);
    given.ptr =
        const_cast<char*>(hawk_rtx_peekvalbchars(caller, hawk_rtx_getarg(caller, 1), &given.len));
    hawk_rtx_setfilenamewithbchars(caller, given.ptr, 1);
    return hawk_rtx_setrec(caller, index, &given,
                           hawk_rtx_valtobool(caller, hawk_rtx_getarg(caller, 2)));
  });
  define("cut", {0, 0, nullptr},
         [](hawk_rtx_t* caller, Info) { return hawk_rtx_truncrec(caller, 2); });
  define("wipe", {0, 0, nullptr},
         [](hawk_rtx_t* caller, Info) { return hawk_rtx_clrrec(caller, 0); });
  EXPECT_EQ(
      run(R"(BEGIN { set(0, "a b", 0); set(3, "1.0", 0); set(4, "2.0", 1); print NF, $0, FILENAME
                           cut(); print NF, $0; wipe(); cut(); print NF, $0 })"),
      "4 a b 1.0 2 2\n2 a b\n0 \n");
}

TEST_F(CApi, UndoesDefinitions) {
  hawk_addgbl(hawk, "first");
  const int second = hawk_addgbl(hawk, "second");
  define("gone", {0, 0, nullptr}, [](hawk_rtx_t*, Info) { return 0; });
  hawk_clrfnc(hawk);
  EXPECT_EQ(hawk_delgbl(hawk, "first"), 0);
  EXPECT_EQ(hawk_delgbl(hawk, "first") + hawk_findgbl(hawk, "", 1), -2);
  EXPECT_EQ(run("function first() { second = gone = 7 } BEGIN { first() }"), "");
  EXPECT_EQ(text(hawk_rtx_getgbl(rtx, second)), "7");
  EXPECT_EQ(hawk_isvalidident(hawk, "_a1"), 1);
  for (const char* name : {"", "1a", "while", "length"})
    EXPECT_EQ(hawk_isvalidident(hawk, name), 0);

  const hawk_mod_int_tab_t table[] = {{"A", {1, 0}}, {"B", {2, 0}}};
  hawk_mod_sym_t symbol{};
  EXPECT_EQ(hawk_findmodsymint(hawk, table, 2, "B", &symbol), 0);
  EXPECT_TRUE(symbol.type == HAWK_MOD_INT && symbol.u.int_.val == 2);
  EXPECT_EQ(hawk_findmodsymint(hawk, table, 2, "C", &symbol), -1);
}

TEST_F(CApi, TellsItsCallbacksNewestFirst) {
  static std::string log;
  log.clear();
  const auto note = [](auto* /*object*/, void* word) { log += static_cast<char*>(word); };
  char words[][2] = {"a", "b", "r"};
  hawk_ecb_t older{note, nullptr, words[0], nullptr};
  hawk_ecb_t newer{note, note, words[1], nullptr};
  open("BEGIN {}");
  hawk_rtx_ecb_t closing{note, nullptr, nullptr, words[2], nullptr};
  hawk_rtx_ecb_t stepping{nullptr, [](hawk_rtx_t*, hawk_nde_t*, void*) {}, nullptr, nullptr,
                          nullptr};
  hawk_rtx_pushecb(rtx, &stepping);
  hawk_rtx_pushecb(rtx, &closing);
  EXPECT_EQ(hawk_rtx_loop(rtx), nullptr);
  EXPECT_EQ(hawk_rtx_geterrnum(rtx), HAWK_ENOIMPL);
  hawk_rtx_killecb(rtx, &stepping);
  EXPECT_NE(hawk_rtx_loop(rtx), nullptr);
  hawk_pushecb(hawk, &older);
  EXPECT_EQ(hawk_popecb(hawk), &older);
  EXPECT_EQ(hawk_popecb(hawk), nullptr);
  hawk_pushecb(hawk, &older);
  hawk_pushecb(hawk, &newer);
  EXPECT_EQ(parse("{"), -1);
  hawk_close(std::exchange(hawk, nullptr));
  EXPECT_EQ(log, "bbrbba");
}

TEST_F(CApi, FormatsMessages) {
  hawk_seterrbfmt(hawk, nullptr, HAWK_EBUSY,
                  "%js|%.*js|%-3hs|%jc%lc|%ls|%jd|%zu|%05.1f|%x|%%|%q %d", "a", 2, "bcd", "e", 'f',
                  L'é', L"한", INTMAX_MIN, sizeof(char), 2.5, -1, 3);
  EXPECT_STREQ(hawk_geterrmsg(hawk),
               "a|bc|e  |fé|한|-9223372036854775808|1|002.5|ffffffff|%|%q %d");
  hawk_seterrbfmt(hawk, nullptr, HAWK_EBUSY, "%9999s", hawk_geterrmsg(hawk));
  EXPECT_EQ(std::strlen(hawk_geterrmsg(hawk)), HAWK_ERRMSG_CAPA - 1U);
  hawk_seterrnum(hawk, nullptr, HAWK_ESTACK);
  EXPECT_STREQ(hawk_geterrmsg(hawk), "stack overflow");

  const hawk_bitmask_t mask = HAWK_LOG_ERROR;
  hawk_setopt(hawk, HAWK_OPT_LOG_MASK, &mask);
  testing::internal::CaptureStderr();
  hawk_logbfmt(hawk, HAWK_LOG_STDERR | HAWK_LOG_DEBUG, "a");
  hawk_logbfmt(hawk, HAWK_LOG_STDERR | HAWK_LOG_ERROR, "b");
  hawk_logbfmt(hawk, HAWK_LOG_STDERR, "c");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "bc");
}

TEST_F(CApi, OptionsLimitTheScript) {
  const std::string recursion = "function f(n) { return n ? f(n - 1) : 0 } BEGIN { print f(900) }";
  EXPECT_EQ(run(recursion), "0\n");
  for (const hawk_opt_t option : {HAWK_OPT_RTX_STACK_LIMIT, HAWK_OPT_DEPTH_BLOCK_RUN}) {
    hawk_oow_t limit = 600;
    hawk_setopt(hawk, option, &limit);
    hawk_seterrnum(hawk, nullptr, HAWK_ENOERR);
    run(recursion);
    EXPECT_EQ(hawk_geterrnum(hawk), HAWK_ESTACK);
    hawk_setopt(hawk, option, &(limit = 0));
  }
  define("io", {0, 0, nullptr}, [](hawk_rtx_t*, Info) { return 0; }, HAWK_RWPIPE);
  EXPECT_EQ(parse("BEGIN { x = io() }"), 0);
  const int traits = HAWK_CLASSIC & ~HAWK_IMPLICIT;
  hawk_setopt(hawk, HAWK_OPT_TRAIT, &traits);
  EXPECT_EQ(parse("BEGIN { x = 1 }"), -1);
  EXPECT_EQ(parse("BEGIN { io() }"), -1);
}

TEST_F(CApi, ParsesFilesAndDeparses) {
  folder.write("inner", "function f() { return \"\xe9\" }");
  hawk_close(std::exchange(
      hawk, hawk_openstdwithmmgr(&memory, 0, hawk_get_cmgr_by_bcstr("mb8"), nullptr)));
  const std::string path = folder.write("outer", "@include \"inner\"\n");
  hawk_setopt(hawk, HAWK_OPT_INCLUDEDIRS, ("/none:" + folder.path).c_str());
  hawk_parsestd_t out{};
  out.type = HAWK_PARSESTD_BCS;
  ASSERT_EQ(parse("@include \"outer\"\nBEGIN { print f() }", &out), 0) << hawk_geterrmsg(hawk);
  EXPECT_EQ(run(out.u.bcs.ptr), "é\n");
  hawk_freemem(hawk, out.u.bcs.ptr);

  const hawk_oow_t depth = 1;
  hawk_setopt(hawk, HAWK_OPT_DEPTH_INCLUDE, &depth);
  EXPECT_EQ(parse("@include \"outer\""), -1);
  EXPECT_EQ(hawk_geterrloc(hawk)->file, path);
  hawk_parsestd_t in[2] = {};
  in[0].type = HAWK_PARSESTD_FILEB;
  in[0].u.fileb.path = path.c_str();
  EXPECT_EQ(hawk_parsestd(hawk, in, nullptr), 0);
  in[0].u.fileb.path = "/none";
  EXPECT_EQ(hawk_parsestd(hawk, in, nullptr), -1);
  EXPECT_EQ(hawk_geterrnum(hawk), HAWK_ENOENT);
}

TEST_F(CApi, ConvertsValues) {
  open("");
  hawk_int_t integer = 0;
  hawk_flt_t real = 0;
  for (const hawk_int_t number : {INT64_MIN, INT64_MIN / 2, -1L, INT64_MAX / 2 + 1, INT64_MAX}) {
    EXPECT_EQ(hawk_rtx_valtonum(rtx, hawk_rtx_makeintval(rtx, number), &integer, &real), 0);
    EXPECT_EQ(integer, number);
  }
  EXPECT_EQ(hawk_rtx_valtonum(rtx, string("2.5x"), &integer, &real), 1);
  EXPECT_EQ(real, 2.5);
  for (std::size_t size = 0; size < 20; ++size) {
    EXPECT_EQ(text(string(std::string(size, 'x'))), std::string(size, 'x'));
  }
  EXPECT_TRUE(hawk_rtx_valtobool(rtx, string("0")));
  EXPECT_FALSE(hawk_rtx_valtobool(rtx, hawk_rtx_makenstrvalwithbcstr(rtx, "0")));
  EXPECT_EQ(hawk_rtx_getvaltype(rtx, hawk_rtx_makembsvalwithbchars(rtx, "", 0)), HAWK_VAL_MBS);
  EXPECT_EQ(hawk_rtx_getvaltype(rtx, hawk_rtx_makeboolval(rtx, 1)), HAWK_VAL_BOOL);
  EXPECT_EQ(hawk_rtx_valtoint(rtx, hawk_rtx_makemapval(rtx), &integer), -1);
  EXPECT_EQ(hawk_rtx_setmapvalfld(rtx, string("x"), "k", 1, string("v")), nullptr);
  EXPECT_EQ(hawk_rtx_setarrvalfld(rtx, hawk_rtx_makearrval(rtx, -1), -1, string("v")), nullptr);
  EXPECT_EQ(hawk_rtx_makearrval(rtx, PTRDIFF_MAX), nullptr);
  EXPECT_EQ(hawk_rtx_getgbl(rtx, -1), nullptr);
}

TEST_F(CApi, StoredAndLentValuesLastWhileTheirPlaceHoldsThem) {
  const int id = hawk_addgblwithbcstr(hawk, "T");
  EXPECT_EQ(hawk_addgblwithbcstr(hawk, "T"), -1);
  open("function fill(i) { for (i = 0; i < 3000; i++) T[\"k\" i] = \"v\" i; return T[1][2] }");
  hawk_val_t* map = hawk_rtx_makemapval(rtx);
  hawk_val_t* array = hawk_rtx_makearrval(rtx, -1);
  hawk_rtx_refupval(rtx, map);
  hawk_rtx_setgbl(rtx, id, map);
  hawk_rtx_refdownval(rtx, map);
  hawk_rtx_setmapvalfld(rtx, map, "1", 1, array);
  hawk_rtx_setarrvalfld(rtx, array, 2, string("deep"));
  EXPECT_EQ(text(call("fill")), "deep");
  EXPECT_EQ(hawk_rtx_getgbl(rtx, id), map);
  EXPECT_EQ(hawk_rtx_getarrvalfld(rtx, array, 1), nullptr);

  std::vector<std::pair<const char*, const hawk_val_t*>> members;
  hawk_val_map_itr_t itr;
  for (auto* at = hawk_rtx_getfirstmapvalitr(rtx, map, &itr); at != nullptr;
       at = hawk_rtx_getnextmapvalitr(rtx, map, at)) {
    members.emplace_back(HAWK_VAL_MAP_ITR_KEY(at)->ptr, HAWK_VAL_MAP_ITR_VAL(at));
  }
  ASSERT_EQ(members.size(), 3001U);
  EXPECT_EQ(members[0].second, array);
  for (std::size_t index = 1; index < members.size(); ++index) {
    ASSERT_EQ(members[index].first + text(members[index].second),
              "k" + std::to_string(index - 1) + "v" + std::to_string(index - 1));
  }
}

TEST_F(CApi, RepeatedUseTakesNoMoreMemory) {
  const int id = hawk_addgblwithbcstr(hawk, "G");
  define("forget", {1, 1, nullptr}, [](hawk_rtx_t* rtx, Info) {
    hawk_rtx_setmapvalfld(rtx, hawk_rtx_makemapval(rtx), "k", 1, hawk_rtx_makefltval(rtx, 1));
    hawk_rtx_setretval(rtx, hawk_rtx_getarg(rtx, 0));
    return 0;
  });
  open("function step() { G = G + 0.5; M[1] = forget(G); return M }");
  std::size_t early = 0;
  for (int round = 0; round < 5000; ++round) {
    if (round == 100) early = memory.held;
    hawk_rtx_setgbl(rtx, id, hawk_rtx_makefltval(rtx, round));
    hawk_val_t* map = call("step");
    ASSERT_EQ(text(hawk_rtx_getmapvalfld(rtx, map, "1", 1)), text(hawk_rtx_getgbl(rtx, id)));
    hawk_rtx_refdownval(rtx, map);
  }
  EXPECT_LE(memory.held, early + 1024);
}

TEST_F(CApi, NativesTakeReferencesAndRegexes) {
  define("swap", {2, 2, "r"}, [](hawk_rtx_t* rtx, Info) {
    auto* left = reinterpret_cast<hawk_val_ref_t*>(hawk_rtx_getarg(rtx, 0));
    auto* right = reinterpret_cast<hawk_val_ref_t*>(hawk_rtx_getarg(rtx, 1));
    hawk_val_t* first = hawk_rtx_getrefval(rtx, left);
    hawk_rtx_setrefval(rtx, left, hawk_rtx_getrefval(rtx, right));
    return hawk_rtx_setrefval(rtx, right, first);
  });
  define("types", {0, 9, "vxR"}, [](hawk_rtx_t* rtx, Info) {
    hawk_val_t* list = hawk_rtx_makearrval(rtx, -1);
    hawk_rtx_refupval(rtx, list);
    hawk_rtx_setretval(rtx, list);
    hawk_rtx_refdownval(rtx, list);
    for (hawk_oow_t index = 0; index < hawk_rtx_getnargs(rtx); ++index) {
      const int type = hawk_rtx_getvaltype(rtx, hawk_rtx_getarg(rtx, index));
      hawk_rtx_putvalatindex(rtx, list, index, hawk_rtx_makeintval(rtx, type));
    }
    return 0;
  });
  EXPECT_EQ(
      run("BEGIN { $0 = \"p q\"; a[1] = \"a long enough text\"; swap(a[1], $2); print a[1], $0\n"
          "t = types(/p/, /p/, x); print t[0], t[1], t[2] }"),
      "q p a long enough text\n3 10 11\n");
}

TEST_F(CApi, WalksContainers) {
  open("function make() { m = hawk::map(7, \"a\", \"k\", hawk::array(\"b\", 1.5)); return m }");
  static constexpr hawk_val_visitor_t visit = [](hawk_rtx_t* rtx, hawk_val_t* key,
                                                 hawk_val_t* value, void* test) {
    hawk_oow_t size = 0;
    const char* bytes = hawk_rtx_peekvalbchars(rtx, key, &size);
    world_of(rtx).events += bytes != nullptr ? std::string(bytes, size) : "#";
    if (hawk_rtx_getvaltype(rtx, value) == HAWK_VAL_FLT) return 5;
    if (hawk_rtx_getvaltype(rtx, value) != HAWK_VAL_ARR) return 0;
    return hawk_rtx_walkvalflds(rtx, value, *static_cast<hawk_val_visitor_t*>(test), test);
  };
  hawk_val_visitor_t self = visit;
  EXPECT_EQ(hawk_rtx_walkvalflds(rtx, call("make"), visit, &self), 5);
  EXPECT_EQ(world.events, "7k##");
}

TEST_F(CApi, NativesFailAndCallBack) {
  define("refuse", {0, 0, nullptr}, [](hawk_rtx_t* rtx, Info info) {
    hawk_rtx_seterrbfmt(rtx, nullptr, HAWK_EBUSY, "%js says no", info->name.ptr);
    return -1;
  });
  define("silent", {0, 0, nullptr}, [](hawk_rtx_t*, Info) { return -1; });
  define("raise", {0, 0, nullptr}, [](hawk_rtx_t*, Info) -> int { throw std::logic_error("up"); });
  define("back", {1, 1, nullptr}, [](hawk_rtx_t* rtx, Info) {
    EXPECT_EQ(hawk_rtx_loop(rtx), nullptr);
    hawk_val_t* argument = hawk_rtx_getarg(rtx, 0);
    hawk_val_t* result = hawk_rtx_call(rtx, "f", &argument, 1);
    EXPECT_EQ(hawk_rtx_getarg(rtx, 0), argument);
    hawk_rtx_setretval(rtx, result);
    hawk_rtx_refdownval(rtx, result);
    return 0;
  });
  EXPECT_EQ(run("BEGIN { refuse() }"), "refuse says no");
  EXPECT_EQ(hawk_geterrnum(hawk), HAWK_EBUSY);
  EXPECT_EQ(hawk_geterrloc(hawk)->colm, 9U);
  EXPECT_EQ(run("BEGIN { silent() }"), "the function 'silent' failed");
  EXPECT_EQ(run("BEGIN { raise() }"), "up");
  EXPECT_EQ(run("function f(n) { return n ? back(n - 1) n : \"\" } BEGIN { print f(4) }"),
            "1234\n");
  EXPECT_EQ(run("function f(n) { exit } BEGIN { print 1; back(1); print 2 }"), "1\n");
  run("BEGIN { back(0) }\nfunction f(n) { return 1 / n }");
  EXPECT_EQ(hawk_geterrnum(hawk), HAWK_EDIVBY0);
  EXPECT_EQ(hawk_geterrloc(hawk)->line, 2U);
}

TEST_F(CApi, HaltsKeepTheOutput) {
  define("stop", {0, 0, nullptr}, [](hawk_rtx_t* rtx, Info) { return hawk_rtx_halt(rtx), 0; });
  std::string path = folder.name("out");
  char* outputs[] = {path.data(), nullptr};
  parse(
      "BEGIN { print 1; stop(); print 2 } END { print 3 }\n"
      "function one() { return 1 } function spin() { while (1) continue }");
  rtx = hawk_rtx_openstd(hawk, 0, "x", nullptr, outputs, nullptr);
  EXPECT_EQ(text(hawk_rtx_loop(rtx)), "");
  EXPECT_TRUE(hawk_rtx_ishalt(rtx));
  EXPECT_EQ(folder.read("out"), "1\n");
  EXPECT_EQ(text(call("one")), "1");
  std::thread halter([&] { hawk_haltall(hawk); });
  EXPECT_EQ(text(call("spin")), "");
  halter.join();
}

TEST_F(CApi, ConsoleHandlerServesSeveralInputs) {
  world.inputs = {"a b\nlast", "", "c\n"};
  EXPECT_EQ(run("{ print FILENAME, FNR, NR, $1 }"), "- 1 1 a\n- 2 2 last\n2 1 3 c\n");
  hawk_rtx_close(rtx);
  EXPECT_EQ(world.events, "open(0)open(1)close0close0");
}

TEST_F(CApi, EachInputOfAConsoleHandlerIsAFile) {
  const auto over = [&](std::vector<std::string> inputs, const char* source) {
    world = {.inputs = std::move(inputs), .output = {}, .events = {}};
    return run(source);
  };
  EXPECT_EQ(over({"a\nb\nc\n", "d\ne\n"}, "{ print FNR, NR, $0; nextfile }"), "1 1 a\n1 2 d\n");
  EXPECT_EQ(over({"a--b", "c"}, "BEGIN { RS = \"-+\" } 1; ENDFILE { print FILENAME, FNR }"),
            "a\nb\n- 2\nc\n1 1\n");
  EXPECT_EQ(over({"a", "b"}, "BEGINFILE { if (!n++) nextfile } 1; END { print getline }"),
            "b\n0\n");
}

TEST_F(CApi, AConsoleWithAnEncodingGoesThroughItsHandler) {
  parse("{ print length(), $0 }");
  adopt(hawk_rtx_openstd(hawk, sizeof(World*), "x", nullptr, nullptr,
                         hawk_get_cmgr_by_bcstr("cp949")));
  const hawk_rio_cbs_t handlers{nullptr, nullptr, serve};
  hawk_rtx_setrio(rtx, &handlers);
  world.inputs = {"\xb0\xa1\n"};
  EXPECT_EQ(text(hawk_rtx_loop(rtx)), "");
  EXPECT_EQ(world.output, "1 \xb0\xa1\n");
}

TEST_F(CApi, HandlersServeOrRefuseFilesAndPipes) {
  EXPECT_EQ(run("BEGIN { print (getline < \"f\"), (\"true\" | getline), system(\"true\") }"),
            "-1 -1 -1\n");
  EXPECT_EQ(run("BEGIN { print > \"f\" }"), "cannot open 'f': the host allows none");
  world = {.inputs = {"reply\n"}, .output = {}, .events = {}};
  open(
      "BEGIN { print 1 |& \"c\"; close(\"c\", \"to\"); \"c\" |& getline; close(\"c\"); print >> "
      "\"f\" }",
      {serve, serve, nullptr});
  EXPECT_EQ(text(hawk_rtx_loop(rtx)), "");
  EXPECT_EQ(world.events + world.output, "open(c2)close1close0open(f2)close01\nreply\n");
}

TEST_F(CApi, WrapsTheStandardHandlers) {
  std::string input = folder.write("in", "\xb0\xa1\n");
  std::string output = folder.name("out");
  char* inputs[] = {input.data(), input.data(), nullptr};
  char* outputs[] = {output.data(), nullptr};
  parse("{ \"echo x; exit 3\" | getline x; print length(), $0 x, close(\"echo x; exit 3\") }");
  adopt(hawk_rtx_openstd(hawk, sizeof(World*), "x", inputs, outputs,
                         hawk_get_cmgr_by_bcstr("cp949")));
  hawk_rtx_getrio(rtx, &world.standard);
  const hawk_rio_impl_t wrap = [](hawk_rtx_t* rtx, hawk_rio_cmd_t cmd, hawk_rio_arg_t* arg,
                                  void* data, hawk_oow_t size) {
    if (cmd == HAWK_RIO_CMD_OPEN) world_of(rtx).events += *arg->name != '\0' ? "p" : "c";
    return world_of(rtx).standard.console(rtx, cmd, arg, data, size);
  };
  const hawk_rio_cbs_t handlers{wrap, nullptr, wrap};
  hawk_rtx_setrio(rtx, &handlers);
  EXPECT_EQ(text(hawk_rtx_loop(rtx)), "");
  EXPECT_EQ(folder.read("out"), "1 \xb0\xa1x 3\n1 \xb0\xa1x 3\n");
  EXPECT_EQ(world.events, "ccpcp");
}

TEST_F(CApi, SurvivesEachFailedAllocation) {
  define("echo", {1, 1, nullptr}, [](hawk_rtx_t* rtx, Info) {
    const std::string large(9000, 'x');
    hawk_rtx_setretval(rtx, hawk_rtx_makestrvalwithbcstr(rtx, large.c_str()));
    return 0;
  });
  parse("BEGIN { for (i = 0; i < 5; i++) a[i] = echo(i / 2); print length(a[4]) }");
  hawk_rio_cbs_t handlers{nullptr, nullptr, serve};
  const std::size_t before = memory.held;
  for (long allowed = 0; world.output.empty(); ++allowed) {
    memory.calls_left = allowed;
    hawk_rtx_t* opened = hawk_rtx_open(hawk, sizeof(World*), &handlers);
    if (opened != nullptr) adopt(opened);
    if (opened == nullptr || hawk_rtx_loop(opened) == nullptr) {
      ASSERT_EQ(hawk_geterrnum(hawk), HAWK_ENOMEM) << hawk_geterrmsg(hawk);
    }
    hawk_rtx_close(opened);
    ASSERT_EQ(memory.held, before);
  }
  EXPECT_EQ(world.output, "9000\n");
}

TEST_F(CApi, ItemsMakeExactlyOneValue) {
  run("BEGIN {}");
  std::vector<hawk_val_item_t> items = {{HAWK_VAL_MAP, nullptr, 0, 1, {}},
                                        {HAWK_VAL_ARR, "list", 4, 1, {}},
                                        {HAWK_VAL_MBS, nullptr, 0, 2, {.text = "ab"}},
                                        {HAWK_VAL_FUN, nullptr, 0, 0, {}}};
  hawk_val_t* map = hawk_rtx_makevalwithitems(rtx, items.data(), 3);
  hawk_val_t* bytes = hawk_rtx_getarrvalfld(rtx, hawk_rtx_getmapvalfld(rtx, map, "list", 4), 1);
  ASSERT_EQ(hawk_rtx_getvaltype(rtx, bytes), HAWK_VAL_MBS);
  EXPECT_STREQ(hawk_rtx_getvalbcstr(rtx, bytes, nullptr), "ab");
  for (const hawk_oow_t count : {0, 1, 2, 4}) {
    EXPECT_EQ(hawk_rtx_makevalwithitems(rtx, items.data(), count), nullptr) << count;
  }
  EXPECT_EQ(hawk_rtx_makevalwithitems(rtx, &items.back(), 1), nullptr);

  items.assign(1025, items[1]);
  items.back().len = 0;
  EXPECT_NE(hawk_rtx_makevalwithitems(rtx, items.data() + 1, 1024), nullptr);
  EXPECT_EQ(hawk_rtx_makevalwithitems(rtx, items.data(), 1025), nullptr);
  EXPECT_EQ(hawk_rtx_geterrnum(rtx), HAWK_EINVAL);
}

TEST_F(CApi, ModulesLoadOnceAndStartPerContext) {
  EXPECT_EQ(run("BEGIN { print probe::HALF }"), "0.5\n");
  EXPECT_STREQ(module_events(), "l");
  run("BEGIN { probe::reach_out(); probe::reach_out() }");
  hawk_rtx_close(rtx);
  EXPECT_STREQ(module_events(), "lifr");
  EXPECT_EQ(
      run("BEGIN { tally::add(1, 2); print tally::add(6); tally::get(t); print t[\"mean\"] }"),
      "3\n3\n");
  EXPECT_EQ(run("BEGIN { tally::get(t) }"), "tally::get has no numbers");
}

TEST_F(CApi, ModulesFailClearly) {
  for (const char* name : {"refusing", "stalling", "nameless"}) {
    ASSERT_EQ(::symlink(PROBE_FILE, folder.name(std::string("x") + name + ".m").c_str()), 0);
  }
  folder.write("xjunk.m", "junk");
  hawk_setopt(hawk, HAWK_OPT_MODLIBDIRS, folder.path.c_str());
  hawk_setopt(hawk, HAWK_OPT_MODPREFIX, "x");
  hawk_setopt(hawk, HAWK_OPT_MODPOSTFIX, ".m");
  for (const auto& [use, reason] : std::map<std::string, std::string>{
           {"none::f()", "there is no module 'none'"},
           {"junk::f()", "cannot load the module 'junk': " + folder.path},
           {"nameless::f()", "has no function hawk_mod_nameless"},
           {"refusing::f()", "'refusing': not today"},
           {"stalling::f()", "'stalling::f' is not defined"},
           {"stalling::reach_out()", "starting the module"},
           {"hawk::call(\"../junk::f\")", "is not defined"}}) {
    const std::string message = run("BEGIN { " + use + " }");
    EXPECT_NE(message.find(reason), std::string::npos) << message;
  }
  EXPECT_STREQ(module_events(), "lir");
}

void expect_denied(const hawk::Program& program, hawk::Deny deny) {
  try {
    hawk::Runtime(program, {.deny = deny}).run();
    ADD_FAILURE() << "the sandbox let it through";
  } catch (const hawk::Error& error) {
    EXPECT_EQ(error.code(), hawk::ErrorCode::Denied) << error.what();
  }
}

TEST(Modules, ServeOtherRuntimesAndObeyTheirSandbox) {
  const hawk::Program program("BEGIN { probe::reach_out(); exit tally::add(5, 6) }");
  EXPECT_EQ(hawk::Runtime(program).run(), 2);
  expect_denied(program, hawk::Deny::Network);
  expect_denied(program, hawk::Deny::Modules);
}

TEST(Modules, AreNotLoadedByARuntimeThatDeniesThem) {
  Folder folder;
  folder.write("libhawk-junk.so", "an attempt to load this would be another error");
  const hawk::Compiler compiler({.module_path = folder.path});
  expect_denied(compiler.compile(R"(BEGIN { hawk::call("junk::f") })"), hawk::Deny::Modules);

  const hawk::Program asking(
      R"(BEGIN { exit hawk::function_exists("tally::add") + hawk::call("str::length", "ab") })");
  EXPECT_EQ(hawk::Runtime(asking, {.deny = hawk::Deny::Modules}).run(), 2);
  EXPECT_EQ(hawk::Runtime(asking).run(), 3);
}

TEST_F(CApi, ContextsShareAnInterpreterAcrossThreads) {
  parse(
      "function f(i) { for (i = 0; i < 500; i++) hawk::call(\"tally::add\", i)\n"
      "return hawk::call(\"tally::add\", 0) }");
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      hawk_rtx_t* own = hawk_rtx_open(hawk, 0, nullptr);
      hawk_int_t count = 0;
      hawk_rtx_valtoint(own, hawk_rtx_call(own, "f", nullptr, 0), &count);
      EXPECT_EQ(count, 501);
      hawk_rtx_close(own);
    });
  }
}

}  // namespace
