/* Custom I/O in the C API: handlers that stand for the console, files and commands. */
#ifndef HAWK_C_STREAMS_H
#define HAWK_C_STREAMS_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

/* A handler returns -1 for failure, or what is noted here; otherwise 0 or more. */
typedef enum hawk_rio_cmd_t {
  HAWK_RIO_CMD_OPEN,
  HAWK_RIO_CMD_CLOSE,
  HAWK_RIO_CMD_READ,  /* how much it stored, or 0 at the end */
  HAWK_RIO_CMD_WRITE, /* how much it took, at least 1; it is called again for the rest */
  /* Text is bytes, so the library sends READ and WRITE in place of these two. */
  HAWK_RIO_CMD_READ_BYTES,
  HAWK_RIO_CMD_WRITE_BYTES,
  HAWK_RIO_CMD_FLUSH,
  HAWK_RIO_CMD_NEXT /* console only: 1 after moving to the next input, 0 if there is none */
} hawk_rio_cmd_t;

typedef enum hawk_rio_mode_t {
  HAWK_RIO_PIPE_READ = 0,
  HAWK_RIO_PIPE_WRITE = 1,
  HAWK_RIO_PIPE_RW = 2,
  HAWK_RIO_FILE_READ = 0,
  HAWK_RIO_FILE_WRITE = 1,
  HAWK_RIO_FILE_APPEND = 2,
  HAWK_RIO_CONSOLE_READ = 0,
  HAWK_RIO_CONSOLE_WRITE = 1
} hawk_rio_mode_t;

/* How much of a two-way pipe a CLOSE is for. The last one is always FULL. */
typedef enum hawk_rio_rwcmode_t {
  HAWK_RIO_CMD_CLOSE_FULL,
  HAWK_RIO_CMD_CLOSE_READ, /* what the command reads: close(command, "to") */
  HAWK_RIO_CMD_CLOSE_WRITE /* close(command, "from") */
} hawk_rio_rwcmode_t;

/* One stream. Only the library makes these. */
typedef struct hawk_rio_arg_t {
  hawk_ooch_t* name; /* empty for the console */
  hawk_rio_mode_t mode;
  hawk_rio_rwcmode_t rwcmode;
  void* handle; /* the handler's own, like `uflags` */
  int uflags;
} hawk_rio_arg_t;

typedef hawk_ooi_t (*hawk_rio_impl_t)(hawk_rtx_t* rtx, hawk_rio_cmd_t cmd, hawk_rio_arg_t* arg,
                                      void* data, hawk_oow_t count);

/* A null handler makes that kind of I/O an error. Without `pipe`, system() fails too. */
typedef struct hawk_rio_cbs_t {
  hawk_rio_impl_t pipe;
  hawk_rio_impl_t file;
  hawk_rio_impl_t console;
} hawk_rio_cbs_t;

HAWK_API hawk_rtx_t* hawk_rtx_open(hawk_t* hawk, hawk_oow_t xtnsize, hawk_rio_cbs_t* rio);
/* A handler may pass any of its calls on to the one that it replaced. A stream keeps the handler
   that opened it. */
HAWK_API void hawk_rtx_getrio(hawk_rtx_t* rtx, hawk_rio_cbs_t* rio);
HAWK_API void hawk_rtx_setrio(hawk_rtx_t* rtx, const hawk_rio_cbs_t* rio);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
