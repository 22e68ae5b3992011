/* The stream editor's C API (C99). It follows the rules of <hawk.h>: an int result is 0 or -1, the
   error is kept on the editor, and no C++ exception leaves these functions. One thread at a time
   may use an editor, except for hawk_sed_halt. */
#ifndef HAWK_SED_H
#define HAWK_SED_H

#include "hawk.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

typedef struct hawk_sed_t hawk_sed_t;

typedef enum hawk_sed_opt_t { HAWK_SED_TRAIT /* int* */ } hawk_sed_opt_t;

/* HAWK_SED_QUIET counts when a script runs, and the others when it is compiled. */
typedef enum hawk_sed_trait_t {
  HAWK_SED_QUIET = 1 << 0,        /* -n */
  HAWK_SED_EXTENDEDREX = 1 << 1,  /* -E */
  HAWK_SED_NONSTDEXTREX = 1 << 2, /* -R */
  HAWK_SED_STRICT = 1 << 3,       /* -a */
  HAWK_SED_SANDBOX = 1 << 4,      /* --sandbox */
  /* What these three allow is always allowed. */
  HAWK_SED_EXTENDEDADR = 1 << 5,
  HAWK_SED_SAMELINE = 1 << 6,
  HAWK_SED_ENSURENL = 1 << 7
} hawk_sed_trait_t;

typedef enum hawk_sed_iostd_type_t {
  HAWK_SED_IOSTD_NULL,
  HAWK_SED_IOSTD_FILE,
  HAWK_SED_IOSTD_FILEB,
  HAWK_SED_IOSTD_OOCS,
  HAWK_SED_IOSTD_BCS,
  HAWK_SED_IOSTD_HANDLER
} hawk_sed_iostd_type_t;

/* For a script or an input, stores up to `count` bytes and returns how many, 0 at the end. For the
   output, returns how many of the bytes it took. Returns -1 for failure. */
typedef hawk_ooi_t (*hawk_sed_handler_t)(void* context, hawk_bch_t* data, hawk_oow_t count);

typedef struct hawk_sed_iostd_t {
  hawk_sed_iostd_type_t type;
  union {
    struct {
      const hawk_bch_t* path; /* null or "-" for standard input or output */
      hawk_cmgr_t* cmgr;
    } file, fileb;
    hawk_bcs_t oocs, bcs;
    struct {
      hawk_sed_handler_t transfer;
      void* context;
    } handler;
  } u;
} hawk_sed_iostd_t;

/* `xtnsize` zeroed bytes come with it, for the host. `errinf` may be null. */
HAWK_API hawk_sed_t* hawk_sed_openstd(hawk_oow_t xtnsize, hawk_errinf_t* errinf);
/* `mmgr` serves the extension and the blocks for the host, and must outlive the editor. `cmgr` is
   the encoding of the items that are files and name none. Each pointer may be null. */
HAWK_API hawk_sed_t* hawk_sed_openstdwithmmgr(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize,
                                              hawk_cmgr_t* cmgr, hawk_errinf_t* errinf);
HAWK_API hawk_sed_t* hawk_sed_open(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize, hawk_cmgr_t* cmgr,
                                   hawk_errinf_t* errinf);
HAWK_API hawk_mmgr_t* hawk_sed_getmmgr(hawk_sed_t* sed);
HAWK_API hawk_cmgr_t* hawk_sed_getcmgr(hawk_sed_t* sed);
HAWK_API void hawk_sed_setcmgr(hawk_sed_t* sed, hawk_cmgr_t* cmgr);
HAWK_API void hawk_sed_close(hawk_sed_t* sed);
HAWK_API void* hawk_sed_getxtn(hawk_sed_t* sed);
HAWK_API int hawk_sed_getopt(hawk_sed_t* sed, hawk_sed_opt_t id, void* value);
HAWK_API int hawk_sed_setopt(hawk_sed_t* sed, hawk_sed_opt_t id, const void* value);

/* The items of `in`, up to one of type HAWK_SED_IOSTD_NULL, form one script, which replaces the
   last and can be run many times. `count`, unless null, is set to how many items were read. */
HAWK_API int hawk_sed_compstd(hawk_sed_t* sed, hawk_sed_iostd_t in[], hawk_oow_t* count);
HAWK_API int hawk_sed_compstdoocstr(hawk_sed_t* sed, const hawk_ooch_t* script);
HAWK_API int hawk_sed_compstdfile(hawk_sed_t* sed, const hawk_ooch_t* path, hawk_cmgr_t* cmgr);
HAWK_API int hawk_sed_compstdoocs(hawk_sed_t* sed, const hawk_oocs_t* script);
#define hawk_sed_compstdfileb hawk_sed_compstdfile

/* Edits the items of `in` as one stream. A null `in` or `out` is the standard stream. An output
   string is allocated and ends with a NUL; free it with hawk_sed_freemem. */
HAWK_API int hawk_sed_execstd(hawk_sed_t* sed, hawk_sed_iostd_t in[], hawk_sed_iostd_t* out);
HAWK_API int hawk_sed_execstdfile(hawk_sed_t* sed, const hawk_ooch_t* in, const hawk_ooch_t* out,
                                  hawk_cmgr_t* cmgr);
/* The strings are UTF-8, whatever `cmgr` is. */
HAWK_API int hawk_sed_execstdxstr(hawk_sed_t* sed, const hawk_oocs_t* in, hawk_oocs_t* out,
                                  hawk_cmgr_t* cmgr);

typedef enum hawk_sed_io_cmd_t {
  HAWK_SED_IO_OPEN,
  HAWK_SED_IO_CLOSE,
  HAWK_SED_IO_READ,
  HAWK_SED_IO_WRITE
} hawk_sed_io_cmd_t;

typedef struct hawk_sed_io_arg_t {
  void* handle;            /* the handler's own */
  const hawk_ooch_t* path; /* of r, R, w or W; null for the script, the input and the output */
} hawk_sed_io_arg_t;

/* Returns -1 for failure. READ returns how much it stored, 0 at the end; WRITE how much it took, at
   least 1. A file that r or R cannot open is skipped. */
typedef hawk_ooi_t (*hawk_sed_io_impl_t)(hawk_sed_t* sed, hawk_sed_io_cmd_t cmd,
                                         hawk_sed_io_arg_t* arg, hawk_ooch_t* data,
                                         hawk_oow_t count);

HAWK_API int hawk_sed_comp(hawk_sed_t* sed, hawk_sed_io_impl_t script);
HAWK_API int hawk_sed_exec(hawk_sed_t* sed, hawk_sed_io_impl_t in, hawk_sed_io_impl_t out);

/* The number of the latest input line. A handler may change it; a run starts it at 0. */
HAWK_API hawk_oow_t hawk_sed_getlinenum(hawk_sed_t* sed);
HAWK_API void hawk_sed_setlinenum(hawk_sed_t* sed, hawk_oow_t number);

HAWK_API void* hawk_sed_allocmem(hawk_sed_t* sed, hawk_oow_t size);
HAWK_API void* hawk_sed_callocmem(hawk_sed_t* sed, hawk_oow_t size);
HAWK_API void* hawk_sed_reallocmem(hawk_sed_t* sed, void* block, hawk_oow_t size);
HAWK_API void hawk_sed_freemem(hawk_sed_t* sed, void* block);

/* As in <hawk/c/events.h>. */
typedef struct hawk_sed_ecb_t hawk_sed_ecb_t;
struct hawk_sed_ecb_t {
  void (*close)(hawk_sed_t* sed, void* ctx);
  void* ctx;
  hawk_sed_ecb_t* next;
};
HAWK_API void hawk_sed_pushecb(hawk_sed_t* sed, hawk_sed_ecb_t* ecb);
HAWK_API hawk_sed_ecb_t* hawk_sed_popecb(hawk_sed_t* sed);
HAWK_API void hawk_sed_killecb(hawk_sed_t* sed, hawk_sed_ecb_t* ecb);

/* Ends the run that is in progress, which then fails with HAWK_EINTR. Safe from any thread and from
   a signal handler. */
HAWK_API void hawk_sed_halt(hawk_sed_t* sed);
/* True from then until the next script is compiled or run. */
HAWK_API int hawk_sed_ishalt(hawk_sed_t* sed);

/* As in <hawk/c/errors.h>. */
HAWK_API hawk_errnum_t hawk_sed_geterrnum(hawk_sed_t* sed);
HAWK_API const hawk_bch_t* hawk_sed_geterrbmsg(hawk_sed_t* sed);
HAWK_API const hawk_loc_t* hawk_sed_geterrloc(hawk_sed_t* sed);
HAWK_API void hawk_sed_seterrnum(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num);
HAWK_API void hawk_sed_seterrbfmt(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num,
                                  const hawk_bch_t* format, ...);
HAWK_API void hawk_sed_seterrbvfmt(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num,
                                   const hawk_bch_t* format, va_list args);
HAWK_API void hawk_sed_geterrinf(hawk_sed_t* sed, hawk_errinf_t* errinf);
HAWK_API void hawk_sed_geterror(hawk_sed_t* sed, hawk_errnum_t* num, const hawk_ooch_t** msg,
                                hawk_loc_t* loc);
HAWK_API void hawk_sed_seterrinf(hawk_sed_t* sed, const hawk_errinf_t* errinf);
HAWK_API void hawk_sed_seterror(hawk_sed_t* sed, const hawk_loc_t* loc, hawk_errnum_t num,
                                const hawk_oocs_t* args);
HAWK_API const hawk_ooch_t* hawk_sed_backuperrmsg(hawk_sed_t* sed);
#define hawk_sed_geterrbinf hawk_sed_geterrinf
#define hawk_sed_geterrmsg hawk_sed_geterrbmsg
#define hawk_sed_seterrfmt hawk_sed_seterrbfmt

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
