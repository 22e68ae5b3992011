// The C API's functions for errors and logging.
#include <cstdio>

#include "c_api/context.hpp"

hawk_errnum_t hawk_geterrnum(hawk_t* hawk) { return hawk->error.number(); }
const hawk_bch_t* hawk_geterrbmsg(hawk_t* hawk) { return hawk->error.message(); }
const hawk_loc_t* hawk_geterrloc(hawk_t* hawk) { return &hawk->error.location(); }

void hawk_geterrinf(hawk_t* hawk, hawk_errinf_t* errinf) {
  const std::lock_guard lock(hawk->error_mutex);
  hawk->error.copy_to(*errinf);
}

void hawk_seterrnum(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num) {
  const std::lock_guard lock(hawk->error_mutex);
  hawk->error.set(num, loc);
}

void hawk_seterrbvfmt(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num,
                      const hawk_bch_t* format, va_list args) {
  const std::lock_guard lock(hawk->error_mutex);
  hawk->error.set_formatted(num, loc, format, args);
}

void hawk_seterrbfmt(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num,
                     const hawk_bch_t* format, ...) {
  va_list args;
  va_start(args, format);
  hawk_seterrbvfmt(hawk, loc, num, format, args);
  va_end(args);
}

hawk_errnum_t hawk_rtx_geterrnum(hawk_rtx_t* rtx) { return rtx->error.number(); }
const hawk_bch_t* hawk_rtx_geterrbmsg(hawk_rtx_t* rtx) { return rtx->error.message(); }
const hawk_loc_t* hawk_rtx_geterrloc(hawk_rtx_t* rtx) { return &rtx->error.location(); }
void hawk_rtx_geterrinf(hawk_rtx_t* rtx, hawk_errinf_t* errinf) { rtx->error.copy_to(*errinf); }

void hawk_rtx_seterrnum(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num) {
  rtx->error.set(num, loc);
}

void hawk_rtx_seterrbvfmt(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num,
                          const hawk_bch_t* format, va_list args) {
  rtx->error.set_formatted(num, loc, format, args);
}

void hawk_rtx_seterrbfmt(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num,
                         const hawk_bch_t* format, ...) {
  va_list args;
  va_start(args, format);
  hawk_rtx_seterrbvfmt(rtx, loc, num, format, args);
  va_end(args);
}

void hawk_rtx_errortohawk(hawk_rtx_t* rtx, hawk_t* hawk) {
  const std::lock_guard lock(hawk->error_mutex);
  hawk->error.set(rtx->error.number(), rtx->error.message(), &rtx->error.location());
}

HAWK_COMMON_FUNCTIONS(hawk, hawk)
HAWK_COMMON_FUNCTIONS(hawk_rtx, rtx)

hawk_errstr_t hawk_geterrstr(hawk_t* /*hawk*/) { return hawk::api::standard_message; }

#define HAWK_FORMAT_FUNCTIONS(prefix, name)                                              \
  hawk_oow_t prefix##_vfmttobcstr(prefix##_t* name, hawk_bch_t* buf, hawk_oow_t size,    \
                                  const hawk_bch_t* format, va_list args) {              \
    if (size == 0) return 0;                                                             \
    const auto length = name->guard<hawk_oow_t>(                                         \
        0, [&] { return hawk::api::format_message(format, args).copy(buf, size - 1); }); \
    buf[length] = '\0';                                                                  \
    return length;                                                                       \
  }                                                                                      \
  hawk_oow_t prefix##_fmttobcstr(prefix##_t* name, hawk_bch_t* buf, hawk_oow_t size,     \
                                 const hawk_bch_t* format, ...) {                        \
    va_list args;                                                                        \
    va_start(args, format);                                                              \
    const hawk_oow_t length = prefix##_vfmttobcstr(name, buf, size, format, args);       \
    va_end(args);                                                                        \
    return length;                                                                       \
  }

HAWK_FORMAT_FUNCTIONS(hawk, hawk)
HAWK_FORMAT_FUNCTIONS(hawk_rtx, rtx)
#undef HAWK_FORMAT_FUNCTIONS

hawk_ooi_t hawk_logbfmt(hawk_t* hawk, hawk_bitmask_t mask, const hawk_bch_t* format, ...) {
  va_list args;
  va_start(args, format);
  const hawk_ooi_t size = hawk_logbfmtv(hawk, mask, format, args);
  va_end(args);
  return size;
}

hawk_ooi_t hawk_logbfmtv(hawk_t* hawk, hawk_bitmask_t mask, const hawk_bch_t* format,
                         va_list args) {
  for (const hawk_bitmask_t group : {HAWK_LOG_ALL_LEVELS, HAWK_LOG_ALL_TYPES}) {
    if ((mask & group) != 0 && (mask & group & hawk->log_mask) == 0) return 0;
  }
  if ((mask & (HAWK_LOG_STDOUT | HAWK_LOG_STDERR)) == 0) return 0;
  return hawk->guard<hawk_ooi_t>(-1, [&] {
    const std::string text = hawk::api::format_message(format, args);
    const auto write = [&](std::FILE* to) {
      if (std::fwrite(text.data(), 1, text.size(), to) != text.size() || std::fflush(to) != 0) {
        throw hawk::api::NumberedError(HAWK_EIOERR, "cannot write the log");
      }
    };
    if ((mask & HAWK_LOG_STDOUT) != 0) write(stdout);
    if ((mask & HAWK_LOG_STDERR) != 0) write(stderr);
    return static_cast<hawk_ooi_t>(text.size());
  });
}
