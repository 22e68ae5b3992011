/* Callbacks for the end of an interpreter or a context. The host keeps each set alive for as long
   as it is pushed. The newest runs first, a null member is skipped, and `next` is the library's. */
#ifndef HAWK_C_EVENTS_H
#define HAWK_C_EVENTS_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

typedef struct hawk_ecb_t hawk_ecb_t;
struct hawk_ecb_t {
  void (*close)(hawk_t* hawk, void* ctx);
  /* In hawk_clear, before parsing, after a failed parse, and before `close`. */
  void (*clear)(hawk_t* hawk, void* ctx);
  void* ctx;
  hawk_ecb_t* next;
};

HAWK_API void hawk_pushecb(hawk_t* hawk, hawk_ecb_t* ecb);
/* Removes and returns the newest, or null. */
HAWK_API hawk_ecb_t* hawk_popecb(hawk_t* hawk);
HAWK_API void hawk_killecb(hawk_t* hawk, hawk_ecb_t* ecb);

typedef struct hawk_nde_t hawk_nde_t;

typedef struct hawk_rtx_ecb_t hawk_rtx_ecb_t;
struct hawk_rtx_ecb_t {
  void (*close)(hawk_rtx_t* rtx, void* ctx);
  /* These two are not offered, and must be null: otherwise a run or a call fails with HAWK_ENOIMPL.
   */
  void (*stmt)(hawk_rtx_t* rtx, hawk_nde_t* nde, void* ctx);
  void (*gblset)(hawk_rtx_t* rtx, hawk_oow_t id, hawk_val_t* value, void* ctx);
  void* ctx;
  hawk_rtx_ecb_t* next;
};

HAWK_API void hawk_rtx_pushecb(hawk_rtx_t* rtx, hawk_rtx_ecb_t* ecb);
HAWK_API hawk_rtx_ecb_t* hawk_rtx_popecb(hawk_rtx_t* rtx);
HAWK_API void hawk_rtx_killecb(hawk_rtx_t* rtx, hawk_rtx_ecb_t* ecb);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
