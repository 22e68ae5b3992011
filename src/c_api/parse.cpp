// Parsing: a hawk_t's traits, globals and functions become the compiler's options and library.
#include <algorithm>
#include <new>
#include <utility>

#include "builtins/library.hpp"
#include "c_api/encodings.hpp"
#include "c_api/natives.hpp"
#include "c_api/script_reader.hpp"
#include "os/system_host.hpp"

namespace hawk::api {
namespace {

using compiler::SourceFile;
using compiler::Traits;

constexpr std::pair<hawk_trait_t, bool Traits::*> trait_bits[] = {
    {HAWK_IMPLICIT, &Traits::implicit},
    {HAWK_MULTILINESTR, &Traits::multilinestr},
    {HAWK_NEXTOFILE, &Traits::nextofile},
    {HAWK_RIO, &Traits::rio},
    {HAWK_RWPIPE, &Traits::rwpipe},
    {HAWK_NEWLINE, &Traits::newline},
    {HAWK_STRIPRECSPC, &Traits::striprecspc},
    {HAWK_STRIPSTRSPC, &Traits::stripstrspc},
    {HAWK_BLANKCONCAT, &Traits::blankconcat},
    {HAWK_CRLF, &Traits::crlf},
    {HAWK_FLEXMAP, &Traits::flexmap},
    {HAWK_PABLOCK, &Traits::pablock},
    {HAWK_REXBOUND, &Traits::rexbound},
    {HAWK_NCMPONSTR, &Traits::ncmponstr},
    {HAWK_STRICTNAMING, &Traits::strictnaming},
    {HAWK_TOLERANT, &Traits::tolerant},
    {HAWK_NUMSTRDETECT, &Traits::numstrdetect},
};

// The host's functions as they are at one parse, in front of the interpreter's library.
class FunctionsFirst final : public vm::Library {
 public:
  explicit FunctionsFirst(const hawk_t& hawk) : rest_(hawk.library) {
    for (const auto& [name, function] : hawk.functions) {
      if (!function->exists_with(hawk.traits)) continue;
      functions_.push_back(function);
      natives_.push_back(function->native);
    }
    table_.functions = natives_;
  }

  [[nodiscard]] std::vector<std::string_view> names() const {
    std::vector<std::string_view> all(natives_.size());
    std::ranges::transform(natives_, all.begin(), &vm::Native::name);
    return all;
  }

  [[nodiscard]] std::vector<const vm::Module*> tables(std::string_view module) const override {
    std::vector<const vm::Module*> found = rest_->tables(module);
    if (module.empty()) found.insert(found.begin(), &table_);
    return found;
  }
  [[nodiscard]] std::vector<std::string_view> module_names() const override {
    return rest_->module_names();
  }
  [[nodiscard]] const vm::Native* find_function(std::string_view name) const override {
    const auto own = std::ranges::lower_bound(natives_, name, {}, &vm::Native::name);
    return own != natives_.end() && own->name == name ? &*own : rest_->find_function(name);
  }
  [[nodiscard]] const vm::NativeConstant* find_constant(std::string_view name) const override {
    return rest_->find_constant(name);
  }

 private:
  std::shared_ptr<const vm::Library> rest_;
  std::vector<std::shared_ptr<const hawk_fnc_t>> functions_;
  std::vector<vm::Native> natives_;  // sorted by name
  vm::Module table_;
};

// Calls deliver(text) with the deparsed program if that is `wanted`.
template <typename Deliver>
void parse(hawk_t& hawk, ScriptReader& reader, std::vector<SourceFile> sources, bool wanted,
           Deliver deliver) {
  if (!hawk.library) {
    hawk.library = with_loadable_modules(builtins::standard_library(compiler::Dialect::Hawk),
                                         hawk.module_search, &hawk);
  }
  const auto library = std::make_shared<const FunctionsFirst>(hawk);
  std::vector<std::string_view> globals(hawk.globals.begin(), hawk.globals.end());
  std::erase(globals, "");
  const std::vector<std::string_view> functions = library->names();
  compiler::Options options{
      .traits = {}, .host_variables = globals, .host_functions = functions, .loader = &reader};
  for (const auto& [bit, member] : trait_bits) options.traits.*member = (hawk.traits & bit) != 0;

  const std::string deparsed = wanted ? vm::deparse(sources, options) : "";
  if (const hawk_oow_t limit = hawk.limit(HAWK_OPT_RTX_STACK_LIMIT); limit != 0) {
    // SCRIPTNAME is the name of the first source.
    const auto cells = std::min<hawk_oow_t>(limit, UINT32_MAX);
    sources.insert(sources.begin(),
                   {sources[0].name, compiler::join("@pragma stack_limit ", cells, ";\n"), {}, {}});
  }
  auto program = vm::compile(std::move(sources), options, library);
  if (wanted) deliver(deparsed);
  hawk.program = std::move(program);
}

void write_file(const char* path, const hawk_cmgr_t* encoding, std::string_view text) {
  Buffer encoded(std::pmr::new_delete_resource());
  codepage_of(encoding).encode(text, encoded);
  os::SystemHost host;
  const auto file = host.open_file(path != nullptr ? path : "-", io::FileMode::Write);
  file->write(encoded.view());
  file->close();
}

void write_deparsed(hawk_t& hawk, hawk_parsestd_t& out, std::string_view text) {
  if (out.type == HAWK_PARSESTD_FILE || out.type == HAWK_PARSESTD_FILEB) {
    write_file(out.u.file.path, out.u.file.cmgr, text);
  } else if (out.type == HAWK_PARSESTD_OOCS || out.type == HAWK_PARSESTD_BCS) {
    char* copy = hawk_dupbchars(&hawk, text.data(), text.size());
    if (copy == nullptr) throw std::bad_alloc();
    out.u.bcs = {copy, text.size()};
  } else {
    throw NumberedError(HAWK_EINVAL, "the output has an unknown type");
  }
}

template <typename Parse>
int replace_program(hawk_t* hawk, Parse work) {
  hawk_clear(hawk);
  const int status = hawk->guard(-1, [&] {
    work();
    return 0;
  });
  if (status < 0) hawk->callbacks.tell(&hawk_ecb_t::clear, hawk);
  return status;
}

}  // namespace
}  // namespace hawk::api

using namespace hawk::api;

void hawk_clear(hawk_t* hawk) {
  hawk->callbacks.tell(&hawk_ecb_t::clear, hawk);
  hawk->program = nullptr;
  hawk->halted = false;
}

int hawk_parsestd(hawk_t* hawk, hawk_parsestd_t in[], hawk_parsestd_t* out) {
  return replace_program(hawk, [&] {
    ScriptReader reader(*hawk);
    std::vector<SourceFile> sources;
    for (; in != nullptr && in->type != HAWK_PARSESTD_NULL; ++in) {
      sources.push_back(reader.read(*in));
    }
    if (sources.empty()) throw NumberedError(HAWK_EINVAL, "there is no source to parse");
    parse(*hawk, reader, std::move(sources), out != nullptr && out->type != HAWK_PARSESTD_NULL,
          [&](std::string_view text) { write_deparsed(*hawk, *out, text); });
  });
}

int hawk_parse(hawk_t* hawk, hawk_sio_cbs_t* sio) {
  return replace_program(hawk, [&] {
    if (sio == nullptr || sio->in == nullptr) {
      throw NumberedError(HAWK_EINVAL, "there is no handler to read the script");
    }
    ScriptReader reader(*hawk, sio->in);
    parse(*hawk, reader, {reader.read_through_handler()}, sio->out != nullptr,
          [&](std::string_view text) {
            ScriptStream out(*hawk, sio->out);
            const hawk_sio_arg_t& opened = out.argument();
            opened.path != nullptr ? write_file(opened.path, opened.cmgr, text) : out.write(text);
            out.close();
          });
  });
}
