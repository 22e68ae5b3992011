// The scenarios of <hawk.h>, <hawk-sed.h> and the classes over them.
#include <Hawk-Sed.hpp>
#include <Hawk.hpp>
#include <array>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>

#include "allocation/sweep.hpp"

namespace hawk::faults {
namespace {

constexpr const char* sentence = "a text that is too long to be kept in place";

using Interpreter = std::unique_ptr<hawk_t, decltype(&hawk_close)>;

[[noreturn]] void refuse(hawk_errnum_t number, const char* message) {
  if (number == HAWK_ENOMEM) throw OutOfMemory();
  stop();
  throw std::runtime_error(message);
}

[[noreturn]] void refuse(hawk_t* hawk) { refuse(hawk_geterrnum(hawk), hawk_geterrbmsg(hawk)); }
[[noreturn]] void refuse(hawk_rtx_t* rtx) {
  refuse(hawk_rtx_geterrnum(rtx), hawk_rtx_geterrbmsg(rtx));
}
[[noreturn]] void refuse(hawk_sed_t* sed) {
  refuse(hawk_sed_geterrnum(sed), hawk_sed_geterrbmsg(sed));
}
[[noreturn]] void refuse(HAWK::HawkStd* hawk) {
  refuse(hawk->getErrorNumber(), hawk->getErrorMessageB());
}

// `object` has the error if `result` is null or negative.
template <typename Object, typename Result>
Result must(Object* object, Result result) {
  if constexpr (std::is_pointer_v<Result>) {
    if (result == nullptr) refuse(object);
  } else {
    if (result < 0) refuse(object);
  }
  return result;
}

// A step of one call.
#define CALL(object, ...) trial.step([&] { must(object, __VA_ARGS__); })

void say_value(Trial& trial, hawk_rtx_t* rtx, const hawk_val_t* value) {
  char* text = must(rtx, hawk_rtx_valtobcstrdup(rtx, must(rtx, value), nullptr));
  trial.say(text);
  hawk_rtx_freemem(rtx, text);
}

Interpreter open_interpreter(Trial& trial) {
  Interpreter hawk(nullptr, hawk_close);
  trial.step([&] {
    hawk_errinf_t why;
    hawk.reset(hawk_openstd(64, &why));
    if (!hawk) refuse(why.num, why.msg);
  });
  return hawk;
}

int parse(hawk_t* hawk, const char* text, hawk_parsestd_t* out = nullptr) {
  hawk_parsestd_t in[2] = {{HAWK_PARSESTD_BCS, {.bcs = {const_cast<char*>(text), strlen(text)}}}};
  return hawk_parsestd(hawk, in, out);
}

// Like most natives that are written for the original, it takes a null for the end of the map.
int join_keys(hawk_rtx_t* rtx, const hawk_fnc_info_t* /*info*/) {
  std::array<char, 256> keys{};
  hawk_val_t* map = hawk_rtx_getarg(rtx, 0);
  hawk_val_map_itr_t itr;
  for (auto* at = hawk_rtx_getfirstmapvalitr(rtx, map, &itr); at != nullptr;
       at = hawk_rtx_getnextmapvalitr(rtx, map, at)) {
    std::strncat(keys.data(), HAWK_VAL_MAP_ITR_KEY(at)->ptr, 64);
  }
  const bool has_member = hawk_rtx_getmapvalfld(rtx, map, sentence, strlen(sentence)) != nullptr;
  auto* out = reinterpret_cast<hawk_val_ref_t*>(hawk_rtx_getarg(rtx, 1));
  if (hawk_rtx_setrefval(rtx, out, hawk_rtx_makestrvalwithbcstr(rtx, keys.data())) < 0) return -1;
  const char* arguments[] = {has_member ? "with" : "without"};
  hawk_val_t* result = hawk_rtx_callwithbcstrarr(rtx, "inner", arguments, 1);
  hawk_rtx_setretval(rtx, result);
  hawk_rtx_refdownval(rtx, result);
  return 0;
}

constexpr hawk_fnc_spec_t join_keys_spec{{2, 2, "vr"}, join_keys, 0};

hawk_ooi_t serve_script(hawk_t* /*hawk*/, hawk_sio_cmd_t command, hawk_sio_arg_t* source,
                        char* data, hawk_oow_t size) {
  if (command == HAWK_SIO_CMD_WRITE) return static_cast<hawk_ooi_t>(size);
  if (command != HAWK_SIO_CMD_READ || std::exchange(source->handle, source) != nullptr) return 0;
  const std::string_view text = source->name == nullptr ? "@include \"lib\"" : "END { exit 3 }";
  return static_cast<hawk_ooi_t>(text.copy(data, size));
}

void set_up_interpreter(Trial& trial) {
  const Interpreter owner = open_interpreter(trial);
  hawk_t* hawk = owner.get();
  CALL(hawk, hawk_setopt(hawk, HAWK_OPT_INCLUDEDIRS, "/a/folder/that/is/not/there"));
  CALL(hawk, hawk_addgblwithbcstr(hawk, "a_variable_of_the_host"));
  CALL(hawk, hawk_addfncwithbcstr(hawk, "a_function_of_the_host", &join_keys_spec));
  hawk_sio_cbs_t handlers{serve_script, serve_script};
  CALL(hawk, hawk_parse(hawk, &handlers));
  hawk_parsestd_t out{HAWK_PARSESTD_BCS, {}};
  CALL(hawk, parse(hawk, "{ x++ }", &out));
  trial.say(out.u.bcs.ptr);
  hawk_freemem(hawk, out.u.bcs.ptr);
  CALL(hawk, hawk_findgblwithbcstr(hawk, "x", 0));
  CALL(hawk, hawk_delfncwithbcstr(hawk, "a_function_of_the_host"));
  trial.step([&] {
    if (parse(hawk, "{ x + }") == 0 || hawk_geterrnum(hawk) != HAWK_ESYNTAX) refuse(hawk);
    trial.say(hawk_geterrbmsg(hawk));
  });
}

// An interpreter that has parsed `source`, made without failures.
Interpreter prepared(Trial& trial, const char* source) {
  Interpreter hawk(nullptr, hawk_close);
  trial.undisturbed([&] {
    hawk = open_interpreter(trial);
    hawk_setopt(hawk.get(), HAWK_OPT_MODLIBDIRS, MODULE_FOLDER);
    hawk_addfncwithbcstr(hawk.get(), "join_keys", &join_keys_spec);
    must(hawk.get(), parse(hawk.get(), source));
  });
  return hawk;
}

void use_c_values(Trial& trial) {
  const Interpreter hawk = prepared(trial, R"(
    function inner(word) { return word " the member" }
    function outer(a, b, c, d, e) { return join_keys(table, keys) keys e[2][1] tally::add(0) * 0 })");
  hawk_rtx_t* rtx = nullptr;
  hawk_val_t* map = nullptr;
  hawk_val_t* tree = nullptr;
  CALL(hawk.get(), rtx = hawk_rtx_openstd(hawk.get(), 16, sentence, nullptr, nullptr, nullptr));
  CALL(rtx, map = hawk_rtx_makemapval(rtx));
  hawk_rtx_refupval(rtx, map);
  CALL(rtx, hawk_rtx_setmapvalfld(rtx, map, sentence, strlen(sentence),
                                  hawk_rtx_makenstrvalwithbcstr(rtx, sentence)));
  CALL(rtx, hawk_rtx_putvalatindex(rtx, map, 7, hawk_rtx_makefltval(rtx, 0.5)));
  const int table = hawk_findgblwithbcstr(hawk.get(), "table", 0);
  CALL(rtx, hawk_rtx_setgbl(rtx, table, map));
  CALL(rtx, hawk_rtx_setgbltostrbyname(rtx, "keys", sentence));
  const hawk_val_item_t items[] = {{HAWK_VAL_ARR, nullptr, 0, 2, {}},
                                   {HAWK_VAL_NIL, nullptr, 0, 0, {}},
                                   {HAWK_VAL_MAP, nullptr, 0, 1, {}},
                                   {HAWK_VAL_STR, "1", 1, 20, {.text = sentence}}};
  CALL(rtx, tree = hawk_rtx_makevalwithitems(rtx, items, std::size(items)));
  hawk_rtx_refupval(rtx, tree);
  CALL(rtx, hawk_rtx_setarrvalfld(rtx, tree, 40, hawk_rtx_makearrval(rtx, 100)));
  CALL(rtx, hawk_rtx_getarrvalfld(rtx, tree, 2));
  hawk_val_t* arguments[] = {map, map, map, map, tree};
  trial.step([&] { say_value(trial, rtx, hawk_rtx_callwithbcstr(rtx, "outer", arguments, 5)); });
  trial.step([&] {
    hawk_val_t* lent = must(rtx, hawk_rtx_getgbl(rtx, table));
    hawk_val_map_itr_t itr;
    for (auto* at = hawk_rtx_getfirstmapvalitr(rtx, lent, &itr); at != nullptr;
         at = hawk_rtx_getnextmapvalitr(rtx, lent, at)) {
      trial.say(HAWK_VAL_MAP_ITR_KEY(at)->ptr);
      say_value(trial, rtx, HAWK_VAL_MAP_ITR_VAL(at));
    }
    if (hawk_rtx_geterrnum(rtx) == HAWK_ENOMEM) refuse(rtx);
  });
  const hawk_val_visitor_t visit = [](hawk_rtx_t* rtx, hawk_val_t* key, hawk_val_t*, void* trial) {
    char* text = hawk_rtx_getvalbcstr(rtx, key, nullptr);
    if (text == nullptr) return -1;
    static_cast<Trial*>(trial)->say(text);
    hawk_rtx_freevalbcstr(rtx, key, text);
    return 0;
  };
  CALL(rtx, hawk_rtx_walkvalflds(rtx, map, visit, &trial));
}

// Serves two inputs and the output itself, and passes files on to the standard handler.
struct Handlers {
  static Handlers& of(hawk_rtx_t* rtx) { return **static_cast<Handlers**>(hawk_rtx_getxtn(rtx)); }

  static hawk_ooi_t console(hawk_rtx_t* rtx, hawk_rio_cmd_t command, hawk_rio_arg_t* /*stream*/,
                            void* data, hawk_oow_t size) {
    Handlers& self = of(rtx);
    if (command == HAWK_RIO_CMD_WRITE) {
      self.trial.say({static_cast<char*>(data), size});
      return static_cast<hawk_ooi_t>(size);
    }
    if (command == HAWK_RIO_CMD_NEXT) {
      self.unread = "c d\n";
      return self.inputs_left-- > 0 ? 1 : 0;
    }
    if (command != HAWK_RIO_CMD_READ) return 0;
    const std::string_view text = std::exchange(self.unread, {});
    return static_cast<hawk_ooi_t>(text.copy(static_cast<char*>(data), size));
  }

  static hawk_ooi_t file(hawk_rtx_t* rtx, hawk_rio_cmd_t command, hawk_rio_arg_t* stream,
                         void* data, hawk_oow_t size) {
    return of(rtx).standard.file(rtx, command, stream, data, size);
  }

  Trial& trial;
  hawk_rio_cbs_t standard{};
  std::string_view unread{};
  int inputs_left = 0;
};

void use_handlers(Trial& trial) {
  Handlers handlers{trial};
  const Interpreter hawk = prepared(trial, R"({ print FNR, $2; print > "out" }
    END { close("out"); while ((getline line < "out") > 0) print line; exit sprintf("%20s", 1) })");
  hawk_rtx_t* rtx = nullptr;
  CALL(hawk.get(), rtx = hawk_rtx_openstd(hawk.get(), sizeof(void*), "id", nullptr, nullptr,
                                          hawk_get_cmgr_by_bcstr("latin1")));
  *static_cast<Handlers**>(hawk_rtx_getxtn(rtx)) = &handlers;
  hawk_rtx_getrio(rtx, &handlers.standard);
  const hawk_rio_cbs_t own{nullptr, Handlers::file, Handlers::console};
  hawk_rtx_setrio(rtx, &own);
  trial.step([&] {
    handlers.unread = "a b";
    handlers.inputs_left = 1;
    say_value(trial, rtx, hawk_rtx_loop(rtx));
  });
}

class Host : public HAWK::HawkStd {
 public:
  int label(Run& /*run*/, Value& ret, Value* args, hawk_oow_t /*count*/,
            const hawk_fnc_info_t* /*info*/) {
    return args[1].setIndexedStr(sentence, args[0].toStr(nullptr)) < 0 ? -1 : ret.setFlt(0.5);
  }
};

void use_classes(Trial& trial) {
  Host host;
  std::optional<Host::SourceString> source;
  trial.host_step([&] {
    source.emplace(R"(function f(a) { label(a[3] ARGV[1], m); return m } BEGIN { print 1 })");
  });
  CALL(&host, host.addArgument(sentence));
  CALL(&host, host.open());
  CALL(&host, host.addArgument(sentence));
  CALL(&host, host.addConsoleOutput("./././././././././out"));
  CALL(&host,
       host.addFunction("label", 2, 2, "vr", static_cast<Host::FunctionHandler>(&Host::label)));
  trial.undisturbed([&] { must(&host, host.parse(*source, Host::Source::NONE)); });
  Host::Run* run = nullptr;
  CALL(&host, run = host.resetRunContext());
  hawk_rtx_t* rtx = *run;
  Host::Value array(run);
  Host::Value text(run);
  Host::Value result;
  CALL(rtx, text.setStr(sentence));
  CALL(rtx, array.setArrayedVal(3, text));
  CALL(&host, host.exec(&result, &array, 1));
  CALL(&host, host.call("f", &result, &array, 1));
  trial.host_step([&] { must(rtx, result.getIndexed(sentence, &text)); });
  const char* bytes = nullptr;
  CALL(rtx, text.getStr(&bytes, nullptr));
  trial.say(bytes);
}

void use_c_sed(Trial& trial) {
  HAWK::SedStd editor;
  trial.step([&] {
    if (editor.open() < 0) throw OutOfMemory();
  });
  hawk_sed_t* sed = editor.getHandle();
  CALL(sed, hawk_sed_compstdoocstr(sed, "s/t\\(.\\)/\\1T/g"));
  const hawk_oocs_t in{const_cast<char*>(sentence), strlen(sentence)};
  hawk_oocs_t out{};
  CALL(sed, hawk_sed_execstdxstr(sed, &in, &out, nullptr));
  trial.say(out.ptr);
  hawk_sed_freemem(sed, out.ptr);

  std::optional<HAWK::SedStd::StringStream> text;
  trial.host_step([&] { text.emplace(sentence); });
  HAWK::SedStd::FileStream file("out", hawk_get_cmgr_by_bcstr("utf16"));
  CALL(sed, editor.execute(*text, file));
  CALL(sed, editor.execute(file, *text));
  trial.say(text->getOutput());
}

#undef CALL

}  // namespace

void add_c_api(std::vector<Scenario>& all) {
  all.push_back({"c/interpreter", set_up_interpreter});
  all.push_back({"c/values", use_c_values});
  all.push_back({"c/handlers", use_handlers});
  all.push_back({"c/classes", use_classes});
  all.push_back({"c/sed", use_c_sed});
}

}  // namespace hawk::faults
