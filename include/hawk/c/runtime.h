/* The runtime contexts of the C API: running a program, calling its functions, and its globals. */
#ifndef HAWK_C_RUNTIME_H
#define HAWK_C_RUNTIME_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

/* `id` is ARGV[0]. `icf` and `ocf` are null-terminated lists of input and output files, or null
   for standard input and output; `cmgr`, unless null, is their encoding. */
HAWK_API hawk_rtx_t* hawk_rtx_openstdwithbcstr(hawk_t* hawk, hawk_oow_t xtnsize,
                                               const hawk_bch_t* id, hawk_bch_t* icf[],
                                               hawk_bch_t* ocf[], hawk_cmgr_t* cmgr);
#define hawk_rtx_openstd hawk_rtx_openstdwithbcstr
/* Closes the context's streams and frees all its values, whatever their counts. */
HAWK_API void hawk_rtx_close(hawk_rtx_t* rtx);
HAWK_API hawk_t* hawk_rtx_gethawk(hawk_rtx_t* rtx);
HAWK_API void* hawk_rtx_getxtn(hawk_rtx_t* rtx);
/* Adds to `ocf`, before the first run or call. Later it fails with HAWK_ESTATE. */
HAWK_API int hawk_rtx_addconsoleoutput(hawk_rtx_t* rtx, const hawk_bch_t* path);
/* The interpreter's, until another is set. It is only kept: all text in a context is UTF-8. */
HAWK_API hawk_cmgr_t* hawk_rtx_getcmgr(hawk_rtx_t* rtx);
HAWK_API void hawk_rtx_setcmgr(hawk_rtx_t* rtx, hawk_cmgr_t* cmgr);

/* The next six give a value that the caller releases with hawk_rtx_refdownval. A run or a call
   that is halted gives nil. */

/* Runs BEGIN, the rules and END. Gives the value of exit, or nil if there is none or it is 0. */
HAWK_API hawk_val_t* hawk_rtx_loop(hawk_rtx_t* rtx);
/* Calls the function that @pragma entry names; without one, does what hawk_rtx_loop does. */
HAWK_API hawk_val_t* hawk_rtx_execwithbcstrarr(hawk_rtx_t* rtx, const hawk_bch_t* args[],
                                               hawk_oow_t nargs);
HAWK_API hawk_val_t* hawk_rtx_execwithvals(hawk_rtx_t* rtx, hawk_val_t* args[], hawk_oow_t nargs);
/* A call does not run BEGIN. A native function may make one. */
HAWK_API hawk_val_t* hawk_rtx_callfun(hawk_rtx_t* rtx, hawk_fun_t* fun, hawk_val_t* args[],
                                      hawk_oow_t nargs);
HAWK_API hawk_val_t* hawk_rtx_callwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                            hawk_val_t* args[], hawk_oow_t nargs);
HAWK_API hawk_val_t* hawk_rtx_callwithbcstrarr(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                               const hawk_bch_t* args[], hawk_oow_t nargs);
#define hawk_rtx_exec hawk_rtx_execwithbcstrarr
#define hawk_rtx_execwithoocstrarr hawk_rtx_execwithbcstrarr
#define hawk_rtx_call hawk_rtx_callwithbcstr
#define hawk_rtx_callwithoocstr hawk_rtx_callwithbcstr
#define hawk_rtx_callwithoocstrarr hawk_rtx_callwithbcstrarr

HAWK_API hawk_fun_t* hawk_rtx_findfunwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* name);
#define hawk_rtx_findfun hawk_rtx_findfunwithbcstr
#define hawk_rtx_findfunwithoocstr hawk_rtx_findfunwithbcstr

/* Lends the value. */
HAWK_API hawk_val_t* hawk_rtx_getgbl(hawk_rtx_t* rtx, int id);
HAWK_API int hawk_rtx_setgbl(hawk_rtx_t* rtx, int id, hawk_val_t* value);
/* The text may look numeric, like a field. A name that the program does not use is ignored. */
HAWK_API int hawk_rtx_setgbltostrbyname(hawk_rtx_t* rtx, const hawk_ooch_t* name,
                                        const hawk_ooch_t* value);

/* SUBSEP, lent until it changes. */
HAWK_API const hawk_oocs_t* hawk_rtx_getsubsep(hawk_rtx_t* rtx);
/* These set FILENAME, OFILENAME and SCRIPTNAME. */
HAWK_API int hawk_rtx_setfilenamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                            hawk_oow_t len);
HAWK_API int hawk_rtx_setofilenamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                             hawk_oow_t len);
HAWK_API int hawk_rtx_setscriptnamewithbchars(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                              hawk_oow_t len);
#define hawk_rtx_setfilenamewithoochars hawk_rtx_setfilenamewithbchars
#define hawk_rtx_setofilenamewithoochars hawk_rtx_setofilenamewithbchars
#define hawk_rtx_setscriptnamewithoochars hawk_rtx_setscriptnamewithbchars

/* Assigns $index. With `prefer_number`, a field that is numeric is stored as a number. */
HAWK_API int hawk_rtx_setrec(hawk_rtx_t* rtx, hawk_oow_t index, const hawk_oocs_t* text,
                             int prefer_number);
/* Keeps the first `count` fields, or all if there are fewer, and rebuilds $0. */
HAWK_API int hawk_rtx_truncrec(hawk_rtx_t* rtx, hawk_oow_t count);
/* Empties the record. `keep_text` has no effect. */
HAWK_API int hawk_rtx_clrrec(hawk_rtx_t* rtx, int keep_text);

/* As hawk::gc. Returns the generation that was collected, or -1. */
HAWK_API int hawk_rtx_gc(hawk_rtx_t* rtx, int generation);

/* Ends the current run or call. Safe in a signal handler and on another thread. */
HAWK_API void hawk_rtx_halt(hawk_rtx_t* rtx);
/* True from then until the next run or call starts. */
HAWK_API int hawk_rtx_ishalt(hawk_rtx_t* rtx);

HAWK_API void* hawk_rtx_allocmem(hawk_rtx_t* rtx, hawk_oow_t size);
HAWK_API void hawk_rtx_freemem(hawk_rtx_t* rtx, void* block);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
