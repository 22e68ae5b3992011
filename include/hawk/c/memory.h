/* Blocks and copies on the allocator of an interpreter or a context. Failure sets HAWK_ENOMEM.
   hawk_freemem or hawk_rtx_freemem frees them. */
#ifndef HAWK_C_MEMORY_H
#define HAWK_C_MEMORY_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

HAWK_API hawk_mmgr_t* hawk_getmmgr(hawk_t* hawk);
HAWK_API void* hawk_callocmem(hawk_t* hawk, hawk_oow_t size);
HAWK_API void* hawk_reallocmem(hawk_t* hawk, void* block, hawk_oow_t size);
/* A copy ends with a NUL. `len` may be null. */
HAWK_API hawk_bch_t* hawk_dupbcstr(hawk_t* hawk, const hawk_bch_t* text, hawk_oow_t* len);
HAWK_API hawk_bch_t* hawk_dupbchars(hawk_t* hawk, const hawk_bch_t* text, hawk_oow_t len);
HAWK_API hawk_bch_t* hawk_dupbcs(hawk_t* hawk, const hawk_bcs_t* text);
#define hawk_dupoocstr hawk_dupbcstr
#define hawk_dupoochars hawk_dupbchars
#define hawk_dupoocs hawk_dupbcs

HAWK_API hawk_mmgr_t* hawk_rtx_getmmgr(hawk_rtx_t* rtx);
HAWK_API void* hawk_rtx_callocmem(hawk_rtx_t* rtx, hawk_oow_t size);
HAWK_API void* hawk_rtx_reallocmem(hawk_rtx_t* rtx, void* block, hawk_oow_t size);
HAWK_API hawk_bch_t* hawk_rtx_dupbcstr(hawk_rtx_t* rtx, const hawk_bch_t* text, hawk_oow_t* len);
HAWK_API hawk_bch_t* hawk_rtx_dupbchars(hawk_rtx_t* rtx, const hawk_bch_t* text, hawk_oow_t len);
HAWK_API hawk_bch_t* hawk_rtx_dupbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text);
#define hawk_rtx_dupoocstr hawk_rtx_dupbcstr
#define hawk_rtx_dupoochars hawk_rtx_dupbchars
#define hawk_rtx_dupoocs hawk_rtx_dupbcs

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
