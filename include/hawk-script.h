/* Text in, text out: the short way from C (C99) and from other languages. Every function is
   exported, and takes only numbers, strings and one handle. docs/c-api.md is its guide.

   A failure gives -1 or null, and leaves the script usable. One thread at a time may use a script,
   except for hawk_script_halt. A text that is given back ends with a NUL, and lasts until the next
   call that can fail; `size`, unless null, gets its length. The standard streams of the process are
   never read or written, except by a command that the script is allowed to start. */
#ifndef HAWK_SCRIPT_H
#define HAWK_SCRIPT_H

#include "hawk/c/errors.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

typedef struct hawk_script_t hawk_script_t;

/* What a script may not do: see SECURITY.md. */
enum {
  HAWK_DENY_NOTHING = 0,
  HAWK_DENY_COMMANDS = 1,
  HAWK_DENY_FILE_READS = 2,
  HAWK_DENY_FILE_WRITES = 4,
  HAWK_DENY_NETWORK = 8,
  HAWK_DENY_ENVIRONMENT = 16,
  HAWK_DENY_MODULES = 32,
  HAWK_DENY_ALL = -1 /* includes whatever later releases add */
};

/* `deny` holds for compiling and for running. Null means that memory ran out. */
HAWK_API hawk_script_t* hawk_script_new(int deny);
HAWK_API void hawk_script_free(hawk_script_t* script);

/* These three come before hawk_script_compile. */

HAWK_API int hawk_script_allow_module(hawk_script_t* script, const char* name);
/* `name` is "memory", "output" or "compile_memory" for bytes, "time" or "compile_time" for seconds,
   or "call_depth". 0 is no limit, but the output of a call never exceeds the limit on memory. */
HAWK_API int hawk_script_set_limit(hawk_script_t* script, const char* name, double amount);
/* From then on, an error in the rules goes to `handler`, with $0 and NR. If that returns 0 the run
   goes on with the next record; otherwise it fails. The handler may only halt the script. */
typedef int (*hawk_script_record_handler_t)(void* context, const char* message, const char* record,
                                            size_t size, int64_t number);
HAWK_API int hawk_script_on_record_error(hawk_script_t* script,
                                         hawk_script_record_handler_t handler, void* context);

/* It can succeed only once. */
HAWK_API int hawk_script_compile(hawk_script_t* script, const char* source);
/* Shares the compiled code and the settings, and has new variables: one for each thread or tenant.
 */
HAWK_API hawk_script_t* hawk_script_clone(hawk_script_t* script);

/* Runs BEGIN, the rules on `input`, and END. Gives the exit status. The variables are kept. */
HAWK_API int hawk_script_run(hawk_script_t* script, const char* input, size_t size);
/* The same in steps; a chunk may end anywhere. Gives 1, or 0 once the script wants no more. */
HAWK_API int hawk_script_feed(hawk_script_t* script, const char* chunk, size_t size);
HAWK_API int hawk_script_finish(hawk_script_t* script);
/* Gives the result of a script's function as text. BEGIN is not run for it. */
HAWK_API const char* hawk_script_call(hawk_script_t* script, const char* function,
                                      const char* const* arguments, size_t count, size_t* size);

/* A global that the program mentions. Like an argument, `text` compares as a number if it is one.
 */
HAWK_API int hawk_script_set(hawk_script_t* script, const char* global, const char* text);
HAWK_API const char* hawk_script_get(hawk_script_t* script, const char* global, size_t* size);
/* Drops the variables, and a run that is in progress. */
HAWK_API int hawk_script_reset(hawk_script_t* script);

/* Ends the current call of a compiled script, or else the next, with HAWK_EINTR. Safe on any thread
   and in a signal handler. */
HAWK_API void hawk_script_halt(hawk_script_t* script);

/* The rest never fail, and tell of the last call that can. */

/* What it wrote to standard output and to standard error, even if it then failed. */
HAWK_API const char* hawk_script_output(hawk_script_t* script, size_t* size);
HAWK_API const char* hawk_script_error_output(hawk_script_t* script, size_t* size);
/* "<script>:line:column: message", or "" after a success. */
HAWK_API const char* hawk_script_error(hawk_script_t* script);
/* HAWK_EPERM for a refusal; HAWK_ENOMEM, HAWK_ETMOUT, HAWK_EBUFFULL and HAWK_ESTACK for the limits
   on memory, time, output and calls. */
HAWK_API hawk_errnum_t hawk_script_error_number(hawk_script_t* script);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
