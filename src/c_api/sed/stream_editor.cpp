// <hawk-sed.h>. Every item that the host names, be it a file, a string or a handler, becomes a
// Stream.
#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <vector>

#include "api/access.hpp"
#include "api/sed/program.hpp"
#include "c_api/encodings.hpp"
#include "c_api/errors.hpp"
#include "c_api/interpreter.hpp"
#include "c_api/memory.hpp"
#include "hawk-sed.h"
#include "io/converted_stream.hpp"
#include "os/system_host.hpp"
#include "sed/output.hpp"
#include "sed/run.hpp"
#include "sed/text_stream.hpp"
#include "text/quoted.hpp"

struct hawk_sed_t {  // NOLINT(readability-identifier-naming)
  hawk_sed_t(hawk_mmgr_t* mmgr, std::size_t extension_size, hawk_cmgr_t* cmgr)
      : allocator(mmgr != nullptr ? *mmgr : *hawk_get_sys_mmgr()),
        extension(allocator, std::max<std::size_t>(extension_size, 1)),
        encoding(cmgr) {}

  hawk_mmgr_t& allocator;
  hawk::api::Extension extension;
  hawk_cmgr_t* encoding;
  hawk::api::Callbacks<hawk_sed_ecb_t> callbacks;
  hawk::sed::LineCounter line;
  hawk::api::LastError error;
  hawk::Interrupt interrupt;
  hawk::os::SystemHost host{&interrupt};
  int traits = 0;
  std::optional<hawk::detail::SedProgram> program;
  bool script_is_quiet = false;
  bool running = false;
};

namespace hawk::api {
namespace {

// Gives what the host's handler returns, unless that is a failure.
template <typename Call>
std::size_t ask_handler(hawk_sed_t& sed, Call call) {
  const unsigned serial = sed.error.serial();
  const hawk_ooi_t result = call();
  if (result >= 0) return result;
  if (sed.error.serial() == serial) throw NumberedError(HAWK_EIOERR, "the handler failed");
  throw NumberedError(sed.error.number(), sed.error.message());
}

class HandledStream : public io::Stream {
 public:
  std::size_t read(std::span<char> into) override {
    return std::min(transfer(HAWK_SED_IO_READ, into.data(), into.size()), into.size());
  }
  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const std::size_t count =
          transfer(HAWK_SED_IO_WRITE, const_cast<char*>(bytes.data()), bytes.size());
      if (count == 0) throw NumberedError(HAWK_EIOERR, "the handler takes no more output");
      bytes.remove_prefix(std::min(count, bytes.size()));
    }
  }
  bool would_block() override { return true; }

 private:
  virtual std::size_t transfer(hawk_sed_io_cmd_t command, char* data, std::size_t size) = 0;
};

// For an item of the type HANDLER.
class HandlerStream final : public HandledStream {
 public:
  HandlerStream(hawk_sed_t& sed, const hawk_sed_iostd_t& item) : sed_(sed), item_(item) {}

 private:
  std::size_t transfer(hawk_sed_io_cmd_t /*command*/, char* data, std::size_t size) override {
    return ask_handler(
        sed_, [&] { return item_.u.handler.transfer(item_.u.handler.context, data, size); });
  }

  hawk_sed_t& sed_;
  const hawk_sed_iostd_t& item_;
};

// For a hawk_sed_io_impl_t, which also opens and closes.
class ImplStream final : public HandledStream {
 public:
  ImplStream(hawk_sed_t& sed, hawk_sed_io_impl_t handler, std::optional<std::string> path = {})
      : sed_(sed),
        handler_(handler),
        path_(std::move(path)),
        argument_{nullptr, path_ ? path_->c_str() : nullptr} {
    if (handler == nullptr) throw NumberedError(HAWK_EINVAL, "a handler is null");
    transfer(HAWK_SED_IO_OPEN, nullptr, 0);
  }
  ~ImplStream() override {
    try {
      close();
    } catch (...) {
      return;  // it was an input, or an earlier failure is the one to report
    }
  }

  int close() override {
    if (!std::exchange(closed_, true)) transfer(HAWK_SED_IO_CLOSE, nullptr, 0);
    return 0;
  }

 private:
  std::size_t transfer(hawk_sed_io_cmd_t command, char* data, std::size_t size) override {
    return ask_handler(sed_, [&] { return handler_(&sed_, command, &argument_, data, size); });
  }

  hawk_sed_t& sed_;
  hawk_sed_io_impl_t handler_;
  std::optional<std::string> path_;
  hawk_sed_io_arg_t argument_;
  bool closed_ = false;
};

// Has the handlers open the files of r, R, w and W too.
class ImplHost final : public os::SystemHost {
 public:
  ImplHost(hawk_sed_t& sed, hawk_sed_io_impl_t in, hawk_sed_io_impl_t out)
      : SystemHost(&sed.interrupt), sed_(sed), in_(in), out_(out) {}

  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override {
    const bool reads = mode == io::FileMode::Read;
    try {
      return std::make_unique<ImplStream>(sed_, reads ? in_ : out_, std::string(name));
    } catch (const NumberedError& error) {
      if (reads) throw io::InputError(error.what(), ENOENT);
      throw;
    }
  }
  std::optional<io::FileFacts> examine(std::string_view /*name*/, io::Look /*look*/) override {
    return std::nullopt;
  }

 private:
  hawk_sed_t& sed_;
  hawk_sed_io_impl_t in_;
  hawk_sed_io_impl_t out_;
};

bool is_file(const hawk_sed_iostd_t& item) {
  return item.type == HAWK_SED_IOSTD_FILE || item.type == HAWK_SED_IOSTD_FILEB;
}
bool is_string(const hawk_sed_iostd_t& item) {
  return item.type == HAWK_SED_IOSTD_OOCS || item.type == HAWK_SED_IOSTD_BCS;
}
std::string name_of(const hawk_sed_iostd_t& item) {
  return is_file(item) && item.u.file.path != nullptr ? item.u.file.path : "-";
}

hawk_sed_iostd_t file_item(const char* path, hawk_cmgr_t* encoding) {
  return {HAWK_SED_IOSTD_FILE, {.file = {path, encoding}}};
}
hawk_sed_iostd_t string_item(hawk_bcs_t text) { return {HAWK_SED_IOSTD_BCS, {.bcs = text}}; }

std::unique_ptr<io::Stream> open(hawk_sed_t& sed, const hawk_sed_iostd_t& item, io::FileMode mode) {
  if (is_file(item)) {
    const std::string name = name_of(item);
    const hawk_cmgr_t* encoding = item.u.file.cmgr != nullptr ? item.u.file.cmgr : sed.encoding;
    return io::ConvertedStream::wrap(sed.host.open_file(name, mode), codepage_of(encoding),
                                     text::quoted(name));
  }
  if (is_string(item)) {
    std::string_view text;
    if (mode == io::FileMode::Read) text = {item.u.bcs.ptr, item.u.bcs.len};
    return std::make_unique<sed::TextStream>(text, std::pmr::new_delete_resource());
  }
  if (item.type == HAWK_SED_IOSTD_HANDLER) return std::make_unique<HandlerStream>(sed, item);
  throw NumberedError(HAWK_EINVAL, "an item has an unknown type");
}

Source read_part(io::Stream& stream, std::string name) {
  Source part{std::move(name), ""};
  std::array<char, 4096> block{};
  while (const std::size_t count = stream.read(block)) part.text->append(block.data(), count);
  return part;
}

void compile(hawk_sed_t& sed, std::span<const Source> parts) {
  const auto has = [&](int trait) { return (sed.traits & trait) != 0; };
  sed.program.emplace(parts, SedOptions{.extended = has(HAWK_SED_EXTENDEDREX),
                                        .perl_groups = has(HAWK_SED_NONSTDEXTREX),
                                        .strict = has(HAWK_SED_STRICT),
                                        .deny = has(HAWK_SED_SANDBOX) ? Deny::All : Deny::Nothing});
  sed.script_is_quiet = sed.program->script->options.quiet;
}

void compile(hawk_sed_t& sed, const hawk_sed_iostd_t* items, hawk_oow_t* count) {
  sed.program.reset();
  std::vector<Source> parts;
  for (; items != nullptr && items->type != HAWK_SED_IOSTD_NULL; ++items) {
    parts.push_back(
        read_part(*open(sed, *items, io::FileMode::Read), is_file(*items) ? name_of(*items) : ""));
    if (count != nullptr) ++*count;
  }
  if (parts.empty()) throw NumberedError(HAWK_EINVAL, "there is no script");
  compile(sed, parts);
}

hawk_bcs_t copy_for_host(hawk_sed_t& sed, std::string_view text) {
  char* copy = copied(sed.allocator, text);
  if (copy == nullptr) throw std::bad_alloc();
  return {copy, text.size()};
}

void check_compiled(const hawk_sed_t& sed) {
  if (!sed.program) throw NumberedError(HAWK_ESTATE, "no script has been compiled");
}

void run_script(hawk_sed_t& sed, io::Host& host, sed::RunOptions options) {
  sed::Script& script = *sed.program->script;
  script.options.quiet = sed.script_is_quiet || (sed.traits & HAWK_SED_QUIET) != 0;
  options.interrupt = &sed.interrupt;
  options.line_counter = &sed.line;
  try {
    sed::run(script, host, options);
  } catch (const sed::ScriptError& error) {
    throw sed.program->located(error, ErrorCode::Runtime);
  }
}

void execute(hawk_sed_t& sed, const hawk_sed_iostd_t* inputs, hawk_sed_iostd_t* output) {
  check_compiled(sed);
  std::vector<std::string> names;
  while (inputs != nullptr && inputs[names.size()].type != HAWK_SED_IOSTD_NULL) {
    names.push_back(name_of(inputs[names.size()]));
  }
  if (output != nullptr) sed::refuse_input_as_output(sed.host, names, name_of(*output));
  const auto sink = output != nullptr ? open(sed, *output, io::FileMode::Write) : nullptr;
  sed::RunOptions options{.files = names, .standard_output = sink.get()};
  if (!names.empty()) {
    options.open_input = [&](std::size_t index) {
      return open(sed, inputs[index], io::FileMode::Read);
    };
  }
  run_script(sed, sed.host, std::move(options));
  if (output == nullptr) return;
  sink->close();
  if (is_string(*output))
    output->u.bcs = copy_for_host(sed, static_cast<sed::TextStream&>(*sink).written());
}

// From the exception being handled.
void note_failure(hawk_sed_t& sed) {
  try {
    throw;
  } catch (const Error& error) {
    const Place place = error.place();
    const hawk_loc_t where{place.line, place.column,
                           place.file.empty() ? nullptr : place.file.data()};
    const hawk_errnum_t number = error.code() == ErrorCode::Denied    ? HAWK_EPERM
                                 : error.code() == ErrorCode::Runtime ? HAWK_ERUN
                                                                      : HAWK_ESYNTAX;
    sed.error.set(number, error.message(), &where);
  } catch (const Interrupted& halt) {
    sed.error.set(HAWK_EINTR, halt.what());
  } catch (...) {
    sed.error.set_from_exception(HAWK_EOTHER);
  }
}

template <typename Work>
int guard(hawk_sed_t& sed, Work work) noexcept {
  if (std::exchange(sed.running, true)) {
    sed.error.set(HAWK_EBUSY, "an editor cannot be used from its own handler");
    return -1;
  }
  sed.interrupt.clear();
  int result = 0;
  try {
    work();
  } catch (...) {
    note_failure(sed);
    result = -1;
  }
  sed.running = false;
  return result;
}

int refuse_option(hawk_sed_t& sed) {
  sed.error.set(HAWK_EINVAL, "no such option");
  return -1;
}

}  // namespace
}  // namespace hawk::api

namespace api = hawk::api;

hawk_sed_t* hawk_sed_openstd(hawk_oow_t xtnsize, hawk_errinf_t* errinf) {
  return hawk_sed_open(nullptr, xtnsize, nullptr, errinf);
}

hawk_sed_t* hawk_sed_openstdwithmmgr(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize, hawk_cmgr_t* cmgr,
                                     hawk_errinf_t* errinf) {
  return hawk_sed_open(mmgr, xtnsize, cmgr, errinf);
}

hawk_sed_t* hawk_sed_open(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize, hawk_cmgr_t* cmgr,
                          hawk_errinf_t* errinf) {
  try {
    return new hawk_sed_t(mmgr, xtnsize, cmgr);
  } catch (const std::exception&) {
    api::LastError error;
    error.set(HAWK_ENOMEM);
    if (errinf != nullptr) error.copy_to(*errinf);
    return nullptr;
  }
}

void hawk_sed_close(hawk_sed_t* sed) {
  if (sed != nullptr) sed->callbacks.tell(&hawk_sed_ecb_t::close, sed);
  delete sed;
}

void* hawk_sed_getxtn(hawk_sed_t* sed) { return sed->extension.bytes(); }
hawk_mmgr_t* hawk_sed_getmmgr(hawk_sed_t* sed) { return &sed->allocator; }
hawk_cmgr_t* hawk_sed_getcmgr(hawk_sed_t* sed) { return api::or_utf8(sed->encoding); }
void hawk_sed_setcmgr(hawk_sed_t* sed, hawk_cmgr_t* cmgr) { sed->encoding = cmgr; }

int hawk_sed_getopt(hawk_sed_t* sed, hawk_sed_opt_t id, void* value) {
  if (id != HAWK_SED_TRAIT) return api::refuse_option(*sed);
  *static_cast<int*>(value) = sed->traits;
  return 0;
}

int hawk_sed_setopt(hawk_sed_t* sed, hawk_sed_opt_t id, const void* value) {
  if (id != HAWK_SED_TRAIT) return api::refuse_option(*sed);
  sed->traits = *static_cast<const int*>(value);
  return 0;
}

int hawk_sed_compstd(hawk_sed_t* sed, hawk_sed_iostd_t in[], hawk_oow_t* count) {
  if (count != nullptr) *count = 0;
  return api::guard(*sed, [&] { api::compile(*sed, in, count); });
}

int hawk_sed_compstdoocstr(hawk_sed_t* sed, const hawk_ooch_t* script) {
  const hawk_oocs_t counted{const_cast<char*>(script), std::strlen(script)};
  return hawk_sed_compstdoocs(sed, &counted);
}

int hawk_sed_compstdoocs(hawk_sed_t* sed, const hawk_oocs_t* script) {
  hawk_sed_iostd_t items[] = {api::string_item(*script), {}};
  return hawk_sed_compstd(sed, items, nullptr);
}

int hawk_sed_compstdfile(hawk_sed_t* sed, const hawk_ooch_t* path, hawk_cmgr_t* cmgr) {
  hawk_sed_iostd_t items[] = {api::file_item(path, cmgr), {}};
  return hawk_sed_compstd(sed, items, nullptr);
}

int hawk_sed_execstd(hawk_sed_t* sed, hawk_sed_iostd_t in[], hawk_sed_iostd_t* out) {
  return api::guard(*sed, [&] { api::execute(*sed, in, out); });
}

int hawk_sed_execstdfile(hawk_sed_t* sed, const hawk_ooch_t* in, const hawk_ooch_t* out,
                         hawk_cmgr_t* cmgr) {
  hawk_sed_iostd_t inputs[] = {api::file_item(in, cmgr), {}};
  hawk_sed_iostd_t output = api::file_item(out, cmgr);
  return hawk_sed_execstd(sed, inputs, &output);
}

int hawk_sed_execstdxstr(hawk_sed_t* sed, const hawk_oocs_t* in, hawk_oocs_t* out,
                         hawk_cmgr_t* /*cmgr*/) {
  hawk_sed_iostd_t inputs[] = {api::string_item(*in), {}};
  hawk_sed_iostd_t output = api::string_item({});
  if (hawk_sed_execstd(sed, inputs, &output) != 0) return -1;
  *out = output.u.bcs;
  return 0;
}

int hawk_sed_comp(hawk_sed_t* sed, hawk_sed_io_impl_t script) {
  return api::guard(*sed, [&] {
    sed->program.reset();
    api::ImplStream stream(*sed, script);
    const hawk::Source part = api::read_part(stream, "");
    stream.close();
    api::compile(*sed, {&part, 1});
  });
}

int hawk_sed_exec(hawk_sed_t* sed, hawk_sed_io_impl_t in, hawk_sed_io_impl_t out) {
  return api::guard(*sed, [&] {
    api::check_compiled(*sed);
    api::ImplStream input(*sed, in);
    api::ImplStream output(*sed, out);
    api::ImplHost host(*sed, in, out);
    api::run_script(*sed, host, {.standard_input = &input, .standard_output = &output});
    output.close();
    input.close();
  });
}

hawk_oow_t hawk_sed_getlinenum(hawk_sed_t* sed) { return sed->line.number(); }
void hawk_sed_setlinenum(hawk_sed_t* sed, hawk_oow_t number) { sed->line.number() = number; }

void* hawk_sed_reallocmem(hawk_sed_t* sed, void* block, hawk_oow_t size) {
  block = api::resized(sed->allocator, block, size);
  if (block == nullptr) sed->error.set(HAWK_ENOMEM);
  return block;
}
void* hawk_sed_allocmem(hawk_sed_t* sed, hawk_oow_t size) {
  return hawk_sed_reallocmem(sed, nullptr, size);
}
void* hawk_sed_callocmem(hawk_sed_t* sed, hawk_oow_t size) {
  return api::zeroed(hawk_sed_allocmem(sed, size), size);
}

// The first release needed no editor here.
void hawk_sed_freemem(hawk_sed_t* sed, void* block) {
  hawk_mmgr_t* allocator = sed != nullptr ? &sed->allocator : hawk_get_sys_mmgr();
  if (block != nullptr) allocator->free(allocator, block);
}

void hawk_sed_halt(hawk_sed_t* sed) { sed->interrupt.request(); }
int hawk_sed_ishalt(hawk_sed_t* sed) { return sed->interrupt.requested() ? 1 : 0; }

HAWK_COMMON_FUNCTIONS(hawk_sed, sed)

hawk_errnum_t hawk_sed_geterrnum(hawk_sed_t* sed) { return sed->error.number(); }
const hawk_bch_t* hawk_sed_geterrbmsg(hawk_sed_t* sed) { return sed->error.message(); }
const hawk_loc_t* hawk_sed_geterrloc(hawk_sed_t* sed) { return &sed->error.location(); }

void hawk_sed_geterrinf(hawk_sed_t* sed, hawk_errinf_t* errinf) { sed->error.copy_to(*errinf); }

void hawk_sed_seterrnum(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num) {
  sed->error.set(num, loc);
}

void hawk_sed_seterrbvfmt(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num,
                          const hawk_bch_t* format, va_list args) {
  sed->error.set_formatted(num, loc, format, args);
}

void hawk_sed_seterrbfmt(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num,
                         const hawk_bch_t* format, ...) {
  va_list args;
  va_start(args, format);
  hawk_sed_seterrbvfmt(sed, loc, num, format, args);
  va_end(args);
}
