// <hawk-sed.h>. Every item that the host names, be it a file, a string or a handler, becomes a
// Stream.
#include <algorithm>
#include <array>
#include <cstdlib>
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
#include "hawk-sed.h"
#include "io/converted_stream.hpp"
#include "os/system_host.hpp"
#include "sed/output.hpp"
#include "sed/run.hpp"
#include "sed/text_stream.hpp"
#include "text/quoted.hpp"

struct hawk_sed_t {  // NOLINT(readability-identifier-naming)
  hawk::api::LastError error;
  hawk::Interrupt interrupt;
  hawk::os::SystemHost host{&interrupt};
  int traits = 0;
  std::optional<hawk::detail::SedProgram> program;
  bool script_is_quiet = false;
  bool running = false;
  std::vector<std::max_align_t> extension;
};

namespace hawk::api {
namespace {

class HandlerStream final : public io::Stream {
 public:
  HandlerStream(hawk_sed_t& sed, const hawk_sed_iostd_t& item) : sed_(sed), item_(item) {}

  std::size_t read(std::span<char> into) override { return transfer(into.data(), into.size()); }
  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const std::size_t count = transfer(const_cast<char*>(bytes.data()), bytes.size());
      if (count == 0) throw NumberedError(HAWK_EIOERR, "the handler takes no more output");
      bytes.remove_prefix(count);
    }
  }
  bool would_block() override { return true; }

 private:
  std::size_t transfer(char* data, std::size_t size) {
    const unsigned serial = sed_.error.serial();
    const hawk_ooi_t count = item_.u.handler.transfer(item_.u.handler.context, data, size);
    if (count >= 0) return std::min(static_cast<std::size_t>(count), size);
    if (sed_.error.serial() == serial) throw NumberedError(HAWK_EIOERR, "the handler failed");
    throw NumberedError(sed_.error.number(), sed_.error.message());
  }

  hawk_sed_t& sed_;
  const hawk_sed_iostd_t& item_;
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
    return io::ConvertedStream::wrap(sed.host.open_file(name, mode), codepage_of(item.u.file.cmgr),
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

Source read_part(hawk_sed_t& sed, const hawk_sed_iostd_t& item) {
  const std::unique_ptr<io::Stream> stream = open(sed, item, io::FileMode::Read);
  Source part{is_file(item) ? name_of(item) : "", ""};
  std::array<char, 4096> block{};
  while (const std::size_t count = stream->read(block)) part.text->append(block.data(), count);
  return part;
}

void compile(hawk_sed_t& sed, const hawk_sed_iostd_t* items, hawk_oow_t* count) {
  sed.program.reset();
  std::vector<Source> parts;
  for (; items != nullptr && items->type != HAWK_SED_IOSTD_NULL; ++items) {
    parts.push_back(read_part(sed, *items));
    if (count != nullptr) ++*count;
  }
  if (parts.empty()) throw NumberedError(HAWK_EINVAL, "there is no script");
  const auto has = [&](int trait) { return (sed.traits & trait) != 0; };
  sed.program.emplace(parts, SedOptions{.extended = has(HAWK_SED_EXTENDEDREX),
                                        .perl_groups = has(HAWK_SED_NONSTDEXTREX),
                                        .strict = has(HAWK_SED_STRICT),
                                        .deny = has(HAWK_SED_SANDBOX) ? Deny::All : Deny::Nothing});
  sed.script_is_quiet = sed.program->script->options.quiet;
}

hawk_bcs_t copy_for_host(std::string_view text) {
  auto* copy = static_cast<char*>(std::malloc(text.size() + 1));
  if (copy == nullptr) throw std::bad_alloc();
  copy[text.copy(copy, text.size())] = '\0';
  return {copy, text.size()};
}

void execute(hawk_sed_t& sed, const hawk_sed_iostd_t* inputs, hawk_sed_iostd_t* output) {
  if (!sed.program) throw NumberedError(HAWK_ESTATE, "no script has been compiled");
  sed::Script& script = *sed.program->script;
  script.options.quiet = sed.script_is_quiet || (sed.traits & HAWK_SED_QUIET) != 0;
  std::vector<std::string> names;
  while (inputs != nullptr && inputs[names.size()].type != HAWK_SED_IOSTD_NULL) {
    names.push_back(name_of(inputs[names.size()]));
  }
  if (output != nullptr) sed::refuse_input_as_output(sed.host, names, name_of(*output));
  const auto sink = output != nullptr ? open(sed, *output, io::FileMode::Write) : nullptr;
  sed::RunOptions options{
      .files = names, .standard_output = sink.get(), .interrupt = &sed.interrupt};
  if (!names.empty()) {
    options.open_input = [&](std::size_t index) {
      return open(sed, inputs[index], io::FileMode::Read);
    };
  }
  try {
    sed::run(script, sed.host, options);
  } catch (const sed::ScriptError& error) {
    throw sed.program->located(error, ErrorCode::Runtime);
  }
  if (output == nullptr) return;
  sink->close();
  if (is_string(*output))
    output->u.bcs = copy_for_host(static_cast<sed::TextStream&>(*sink).written());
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
  try {
    auto sed = std::make_unique<hawk_sed_t>();
    sed->extension.resize(xtnsize / sizeof(std::max_align_t) + 1);
    std::memset(sed->extension.data(), 0, xtnsize);
    return sed.release();
  } catch (const std::exception&) {
    api::LastError error;
    error.set(HAWK_ENOMEM);
    if (errinf != nullptr) error.copy_to(*errinf);
    return nullptr;
  }
}

void hawk_sed_close(hawk_sed_t* sed) { delete sed; }

void* hawk_sed_getxtn(hawk_sed_t* sed) { return sed->extension.data(); }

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
  hawk_sed_iostd_t items[] = {api::string_item({const_cast<char*>(script), std::strlen(script)}),
                              {}};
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

void hawk_sed_freemem(hawk_sed_t* /*sed*/, void* block) { std::free(block); }

void hawk_sed_halt(hawk_sed_t* sed) { sed->interrupt.request(); }

hawk_errnum_t hawk_sed_geterrnum(hawk_sed_t* sed) { return sed->error.number(); }
const hawk_bch_t* hawk_sed_geterrbmsg(hawk_sed_t* sed) { return sed->error.message(); }
const hawk_loc_t* hawk_sed_geterrloc(hawk_sed_t* sed) { return &sed->error.location(); }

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
