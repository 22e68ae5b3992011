/* Errors and logging in the C API. */
#ifndef HAWK_C_ERRORS_H
#define HAWK_C_ERRORS_H

#include <stdarg.h>

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

/* 1 to 25 are the sys::RC_ codes, negated. Later releases only add to the end. */
typedef enum hawk_errnum_t {
  HAWK_ENOERR,
  HAWK_EOTHER,
  HAWK_ENOIMPL,
  HAWK_ESYSERR,
  HAWK_EINTERN,
  HAWK_ENOMEM,
  HAWK_EINVAL,
  HAWK_EACCES,
  HAWK_EBUSY,
  HAWK_EPERM,
  HAWK_ENOSUP,
  HAWK_ENOENT,
  HAWK_EEXIST,
  HAWK_EIOERR,
  HAWK_EBUFFULL,
  HAWK_EECERR,
  HAWK_EISDIR,
  HAWK_ENOTDIR,
  HAWK_EAGAIN,
  HAWK_EINTR,
  HAWK_EPIPE,
  HAWK_EINPROG,
  HAWK_ENOHND,
  HAWK_ECHILD,
  HAWK_ETMOUT,
  HAWK_ESTATE,
  HAWK_ESYNTAX, /* an error in a script, found while parsing */
  HAWK_ERUN,    /* an error in a script, found while running */
  HAWK_EFUNNF,  /* no such function */
  HAWK_EARGTF,  /* too few arguments */
  HAWK_EARGTM,  /* too many arguments */
  HAWK_EDIVBY0,
  HAWK_ESTACK
} hawk_errnum_t;

/* Lines and columns count from 1; 0 means that there is no position. `file` may be null. */
typedef struct hawk_loc_t {
  hawk_oow_t line;
  hawk_oow_t colm;
  const hawk_ooch_t* file;
} hawk_loc_t;

#define HAWK_ERRMSG_CAPA 2048

typedef struct hawk_errinf_t {
  hawk_errnum_t num;
  hawk_ooch_t msg[HAWK_ERRMSG_CAPA];
  hawk_loc_t loc;
} hawk_errinf_t;
typedef hawk_errinf_t hawk_errbinf_t;

/* Gives the standard message for a number. */
typedef const hawk_ooch_t* (*hawk_errstr_t)(hawk_errnum_t num);
HAWK_API hawk_errstr_t hawk_geterrstr(hawk_t* hawk);

/* A format is printf's, with %js and %hs for a char string, and %jc and %hc for a char. %ls and
   %lc are written in UTF-8. A location may be null. What a getter gives lasts as long as its
   object, and changes with the next error. */

HAWK_API hawk_errnum_t hawk_geterrnum(hawk_t* hawk);
HAWK_API const hawk_bch_t* hawk_geterrbmsg(hawk_t* hawk);
HAWK_API const hawk_loc_t* hawk_geterrloc(hawk_t* hawk);
HAWK_API void hawk_geterrinf(hawk_t* hawk, hawk_errinf_t* errinf);
HAWK_API void hawk_seterrnum(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num);
HAWK_API void hawk_seterrbfmt(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num,
                              const hawk_bch_t* format, ...);
HAWK_API void hawk_seterrbvfmt(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num,
                               const hawk_bch_t* format, va_list args);
/* Fills those that are not null. */
HAWK_API void hawk_geterror(hawk_t* hawk, hawk_errnum_t* num, const hawk_ooch_t** msg,
                            hawk_loc_t* loc);
HAWK_API void hawk_seterrinf(hawk_t* hawk, const hawk_errinf_t* errinf);
/* No standard message has a place for `args`. */
HAWK_API void hawk_seterror(hawk_t* hawk, const hawk_loc_t* loc, hawk_errnum_t num,
                            const hawk_oocs_t* args);
/* A copy of the message that lasts until the next copy, for a new error to quote. */
HAWK_API const hawk_ooch_t* hawk_backuperrmsg(hawk_t* hawk);
/* Cuts the text to fit `size` bytes with a NUL, and returns its length. */
HAWK_API hawk_oow_t hawk_fmttobcstr(hawk_t* hawk, hawk_bch_t* buf, hawk_oow_t size,
                                    const hawk_bch_t* format, ...);
HAWK_API hawk_oow_t hawk_vfmttobcstr(hawk_t* hawk, hawk_bch_t* buf, hawk_oow_t size,
                                     const hawk_bch_t* format, va_list args);
#define hawk_fmttooocstr hawk_fmttobcstr
#define hawk_vfmttooocstr hawk_vfmttobcstr
#define hawk_geterrbinf hawk_geterrinf
#define hawk_geterrmsg hawk_geterrbmsg
#define hawk_seterrfmt hawk_seterrbfmt

HAWK_API hawk_errnum_t hawk_rtx_geterrnum(hawk_rtx_t* rtx);
HAWK_API const hawk_bch_t* hawk_rtx_geterrbmsg(hawk_rtx_t* rtx);
HAWK_API const hawk_loc_t* hawk_rtx_geterrloc(hawk_rtx_t* rtx);
HAWK_API void hawk_rtx_geterrinf(hawk_rtx_t* rtx, hawk_errinf_t* errinf);
HAWK_API void hawk_rtx_seterrnum(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num);
HAWK_API void hawk_rtx_seterrbfmt(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num,
                                  const hawk_bch_t* format, ...);
HAWK_API void hawk_rtx_seterrbvfmt(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num,
                                   const hawk_bch_t* format, va_list args);
HAWK_API void hawk_rtx_geterror(hawk_rtx_t* rtx, hawk_errnum_t* num, const hawk_ooch_t** msg,
                                hawk_loc_t* loc);
HAWK_API void hawk_rtx_seterrinf(hawk_rtx_t* rtx, const hawk_errinf_t* errinf);
HAWK_API void hawk_rtx_seterror(hawk_rtx_t* rtx, const hawk_loc_t* loc, hawk_errnum_t num,
                                const hawk_oocs_t* args);
HAWK_API const hawk_ooch_t* hawk_rtx_backuperrmsg(hawk_rtx_t* rtx);
HAWK_API hawk_oow_t hawk_rtx_fmttobcstr(hawk_rtx_t* rtx, hawk_bch_t* buf, hawk_oow_t size,
                                        const hawk_bch_t* format, ...);
HAWK_API hawk_oow_t hawk_rtx_vfmttobcstr(hawk_rtx_t* rtx, hawk_bch_t* buf, hawk_oow_t size,
                                         const hawk_bch_t* format, va_list args);
#define hawk_rtx_fmttooocstr hawk_rtx_fmttobcstr
#define hawk_rtx_vfmttooocstr hawk_rtx_vfmttobcstr
#define hawk_rtx_geterrbinf hawk_rtx_geterrinf
#define hawk_rtx_geterrmsg hawk_rtx_geterrbmsg
#define hawk_rtx_seterrfmt hawk_rtx_seterrbfmt

/* Copies the error. A failed run or call has done so already. */
HAWK_API void hawk_rtx_errortohawk(hawk_rtx_t* rtx, hawk_t* hawk);

enum {
  HAWK_LOG_DEBUG = 1 << 0,
  HAWK_LOG_INFO = 1 << 1,
  HAWK_LOG_WARN = 1 << 2,
  HAWK_LOG_ERROR = 1 << 3,
  HAWK_LOG_FATAL = 1 << 4,
  HAWK_LOG_ALL_LEVELS = 0x1f,

  HAWK_LOG_UNTYPED = 1 << 6,
  HAWK_LOG_PARSER = 1 << 7,
  HAWK_LOG_RTX = 1 << 8,
  HAWK_LOG_APP = 1 << 9,
  HAWK_LOG_ALL_TYPES = 0x3c0,

  HAWK_LOG_STDOUT = 1 << 14,
  HAWK_LOG_STDERR = 1 << 15
};

/* Writes to the streams that `mask` names, unless it has a level or a kind that HAWK_OPT_LOG_MASK
   lacks. Returns the length of what it wrote, or -1. */
HAWK_API hawk_ooi_t hawk_logbfmt(hawk_t* hawk, hawk_bitmask_t mask, const hawk_bch_t* format, ...);
HAWK_API hawk_ooi_t hawk_logbfmtv(hawk_t* hawk, hawk_bitmask_t mask, const hawk_bch_t* format,
                                  va_list args);
#define hawk_logfmt hawk_logbfmt
#define hawk_logfmtv hawk_logbfmtv

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
