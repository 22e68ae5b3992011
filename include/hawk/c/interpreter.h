/* The interpreter of the C API: its options, its globals and parsing. */
#ifndef HAWK_C_INTERPRETER_H
#define HAWK_C_INTERPRETER_H

#include "errors.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

/* The command line's options of the same names. */
typedef enum hawk_trait_t {
  HAWK_IMPLICIT = 1 << 0,
  HAWK_MULTILINESTR = 1 << 1,
  HAWK_NEXTOFILE = 1 << 2,
  HAWK_RIO = 1 << 3,
  HAWK_RWPIPE = 1 << 4,
  HAWK_NEWLINE = 1 << 5,
  HAWK_STRIPRECSPC = 1 << 6,
  HAWK_STRIPSTRSPC = 1 << 7,
  HAWK_BLANKCONCAT = 1 << 8,
  HAWK_CRLF = 1 << 9,
  HAWK_FLEXMAP = 1 << 10,
  HAWK_PABLOCK = 1 << 11,
  HAWK_REXBOUND = 1 << 12,
  HAWK_NCMPONSTR = 1 << 13,
  HAWK_STRICTNAMING = 1 << 14,
  HAWK_TOLERANT = 1 << 15,
  HAWK_NUMSTRDETECT = 1 << 16,

  HAWK_CLASSIC = HAWK_IMPLICIT | HAWK_RIO | HAWK_NEWLINE | HAWK_BLANKCONCAT | HAWK_PABLOCK |
                 HAWK_STRIPSTRSPC | HAWK_STRICTNAMING | HAWK_NUMSTRDETECT,
  /* The default. */
  HAWK_MODERN = HAWK_CLASSIC | HAWK_FLEXMAP | HAWK_REXBOUND | HAWK_RWPIPE | HAWK_NEXTOFILE
} hawk_trait_t;

typedef enum hawk_opt_t {
  HAWK_OPT_TRAIT,    /* int* */
  HAWK_OPT_LOG_MASK, /* hawk_bitmask_t* */

  /* Set with the string itself, or null for the default; got through a const hawk_ooch_t**.
     Folders are separated by colons. */
  HAWK_OPT_INCLUDEDIRS,
  HAWK_OPT_MODLIBDIRS,
  HAWK_OPT_MODPREFIX,
  HAWK_OPT_MODPOSTFIX,

  /* hawk_oow_t*; 0 is no limit. */
  HAWK_OPT_RTX_STACK_LIMIT, /* as @pragma stack_limit */
  HAWK_OPT_DEPTH_INCLUDE,
  HAWK_OPT_DEPTH_BLOCK_RUN, /* of calls */
  /* These are only kept: the parsers have fixed limits, and nothing else recurses. */
  HAWK_OPT_DEPTH_BLOCK_PARSE,
  HAWK_OPT_DEPTH_EXPR_PARSE,
  HAWK_OPT_DEPTH_EXPR_RUN,
  HAWK_OPT_DEPTH_REX_BUILD,
  HAWK_OPT_DEPTH_REX_MATCH
} hawk_opt_t;

/* The ids of the built-in variables. */
typedef enum hawk_gbl_id_t {
  HAWK_GBL_CONVFMT,
  HAWK_GBL_FILENAME,
  HAWK_GBL_FNR,
  HAWK_GBL_FS,
  HAWK_GBL_IGNORECASE,
  HAWK_GBL_NF,
  HAWK_GBL_NR,
  HAWK_GBL_NUMSTRDETECT,
  HAWK_GBL_OFILENAME,
  HAWK_GBL_OFMT,
  HAWK_GBL_OFS,
  HAWK_GBL_ORS,
  HAWK_GBL_RLENGTH,
  HAWK_GBL_RS,
  HAWK_GBL_RSTART,
  HAWK_GBL_SCRIPTNAME,
  HAWK_GBL_STRIPRECSPC,
  HAWK_GBL_STRIPSTRSPC,
  HAWK_GBL_SUBSEP,
  HAWK_GBL_ARGC,
  HAWK_GBL_ARGV,
  HAWK_GBL_ENVIRON
} hawk_gbl_id_t;

/* `xtnsize` zeroed bytes are kept for the host. `mmgr` serves them and the values and buffers of
   every context, and must outlive the interpreter. `cmgr` is the encoding of script files that
   name none. Each pointer may be null. */
HAWK_API hawk_t* hawk_openstd(hawk_oow_t xtnsize, hawk_errinf_t* errinf);
HAWK_API hawk_t* hawk_openstdwithmmgr(hawk_mmgr_t* mmgr, hawk_oow_t xtnsize, hawk_cmgr_t* cmgr,
                                      hawk_errinf_t* errinf);
/* Also closes the contexts that are still open, and unloads the modules. */
HAWK_API void hawk_close(hawk_t* hawk);
/* Drops the parsed program. Open contexts keep theirs. */
HAWK_API void hawk_clear(hawk_t* hawk);
HAWK_API void* hawk_getxtn(hawk_t* hawk);

/* The encoding of script files that name none. */
HAWK_API hawk_cmgr_t* hawk_getcmgr(hawk_t* hawk);
HAWK_API void hawk_setcmgr(hawk_t* hawk, hawk_cmgr_t* cmgr);

HAWK_API int hawk_getopt(hawk_t* hawk, hawk_opt_t id, void* value);
HAWK_API int hawk_setopt(hawk_t* hawk, hawk_opt_t id, const void* value);

HAWK_API void* hawk_allocmem(hawk_t* hawk, hawk_oow_t size);
HAWK_API void hawk_freemem(hawk_t* hawk, void* block);

/* Declares a global for the programs parsed from now on, and returns its id. */
HAWK_API int hawk_addgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name);
/* The id of a global of the host or of the parsed program, or -1. */
HAWK_API int hawk_findgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name, int inc_builtins);
/* Undoes hawk_addgblwithbcstr. The other ids stay. */
HAWK_API int hawk_delgblwithbcstr(hawk_t* hawk, const hawk_bch_t* name);
/* 1 for a name that is not a keyword or one of POSIX's built-ins, otherwise 0. */
HAWK_API int hawk_isvalidident(hawk_t* hawk, const hawk_ooch_t* name);
#define hawk_delgbl hawk_delgblwithbcstr
#define hawk_delgblwithoocstr hawk_delgblwithbcstr
#define hawk_addgbl hawk_addgblwithbcstr
#define hawk_addgblwithoocstr hawk_addgblwithbcstr
#define hawk_findgbl hawk_findgblwithbcstr
#define hawk_findgblwithoocstr hawk_findgblwithbcstr

/* Halts every context, until the next hawk_clear or parse. Safe in a signal handler. */
HAWK_API void hawk_haltall(hawk_t* hawk);

typedef enum hawk_parsestd_type_t {
  HAWK_PARSESTD_NULL,
  HAWK_PARSESTD_FILE,
  HAWK_PARSESTD_FILEB,
  HAWK_PARSESTD_OOCS,
  HAWK_PARSESTD_BCS
} hawk_parsestd_type_t;

typedef struct hawk_parsestd_t {
  hawk_parsestd_type_t type;
  union {
    struct {
      const hawk_bch_t* path; /* null or "-" for standard input or output */
      hawk_cmgr_t* cmgr;
    } file, fileb;
    hawk_bcs_t oocs, bcs;
  } u;
} hawk_parsestd_t;

/* The items of `in`, up to one of type HAWK_PARSESTD_NULL, form one program, which replaces the
   last. `out`, unless null, receives it deparsed; free a string there with hawk_freemem. */
HAWK_API int hawk_parsestd(hawk_t* hawk, hawk_parsestd_t in[], hawk_parsestd_t* out);

typedef enum hawk_sio_cmd_t {
  HAWK_SIO_CMD_OPEN,
  HAWK_SIO_CMD_CLOSE,
  HAWK_SIO_CMD_READ,
  HAWK_SIO_CMD_WRITE
} hawk_sio_cmd_t;

typedef struct hawk_sio_arg_t hawk_sio_arg_t;
struct hawk_sio_arg_t {
  const hawk_ooch_t* name; /* of an @include; null for the main source */
  void* handle;            /* the handler's own */
  hawk_sio_arg_t* prev;    /* the source that includes this one */
  /* OPEN may set these, in place of serving READ or WRITE. The library then uses that file, and
     searches for an include as hawk_parsestd does. */
  const hawk_ooch_t* path;
  hawk_cmgr_t* cmgr;
};

/* Returns -1 for failure. READ returns how much it stored, 0 at the end; WRITE how much it took. */
typedef hawk_ooi_t (*hawk_sio_impl_t)(hawk_t* hawk, hawk_sio_cmd_t cmd, hawk_sio_arg_t* arg,
                                      hawk_ooch_t* data, hawk_oow_t count);

typedef struct hawk_sio_cbs_t {
  hawk_sio_impl_t in;
  hawk_sio_impl_t out; /* receives the deparsed program; may be null */
} hawk_sio_cbs_t;

HAWK_API int hawk_parse(hawk_t* hawk, hawk_sio_cbs_t* sio);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
