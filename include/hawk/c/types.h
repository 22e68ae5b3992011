/* The basic types of the C API. All text is char, in UTF-8, so each "oo" name is the same as its
   "b" twin. */
#ifndef HAWK_C_TYPES_H
#define HAWK_C_TYPES_H

#include <stddef.h>
#include <stdint.h>

#include "../export.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

#define HAWK_OOCH_IS_BCH 1
#define HAWK_T(literal) literal
#define HAWK_BT(literal) literal
#define HAWK_NULL NULL
#define HAWK_SIZEOF(x) (sizeof(x))
#define HAWK_COUNTOF(array) (sizeof(array) / sizeof((array)[0]))

/* A host that has made up for the lack of one of these keeps its own. */
#ifndef HAWK_EXPORT
#define HAWK_EXPORT HAWK_API
#endif
#ifndef HAWK_INLINE
#define HAWK_INLINE inline
#endif
#ifndef HAWK_UNUSED
#define HAWK_UNUSED __attribute__((unused))
#endif
#ifndef HAWK_LIKELY
#define HAWK_LIKELY(x) __builtin_expect(!!(x), 1)
#define HAWK_UNLIKELY(x) __builtin_expect(!!(x), 0)
#endif
#ifndef HAWK_ASSERT
#define HAWK_ASSERT(x) ((void)0)
#endif
#ifndef HAWK_STATIC_ASSERT
#ifdef __cplusplus
#define HAWK_STATIC_ASSERT(x) static_assert(x, #x)
#else
#define HAWK_STATIC_ASSERT(x) extern HAWK_UNUSED char hawk_static_assertion[(x) ? 1 : -1]
#endif
#endif
#ifndef HAWK_TYPE_MAX
#define HAWK_TYPE_MAX(type) \
  ((type)(UINTMAX_MAX >> (8 * (sizeof(uintmax_t) - sizeof(type)) + ((type) - 1 < (type)1))))
#define HAWK_TYPE_MIN(type) ((type)~HAWK_TYPE_MAX(type))
#endif
#ifndef HAWK_OFFSETOF
#define HAWK_OFFSETOF(type, member) offsetof(type, member)
#endif

typedef struct hawk_t hawk_t;                 /* an interpreter */
typedef struct hawk_rtx_t hawk_rtx_t;         /* a runtime context */
typedef struct hawk_val_t hawk_val_t;         /* a value */
typedef struct hawk_val_ref_t hawk_val_ref_t; /* a value of type HAWK_VAL_REF, cast */
typedef struct hawk_fun_t hawk_fun_t;         /* a function of the script */
typedef struct hawk_fnc_t hawk_fnc_t;         /* a function of the host */
typedef struct hawk_cmgr_t hawk_cmgr_t;       /* an encoding */

typedef size_t hawk_oow_t;
typedef ptrdiff_t hawk_ooi_t;
typedef int64_t hawk_int_t;
typedef uint64_t hawk_uint_t;
typedef double hawk_flt_t;
typedef unsigned int hawk_bitmask_t;

typedef int8_t hawk_int8_t;
typedef uint8_t hawk_uint8_t;
typedef int16_t hawk_int16_t;
typedef uint16_t hawk_uint16_t;
typedef int32_t hawk_int32_t;
typedef uint32_t hawk_uint32_t;
typedef int64_t hawk_int64_t;
typedef uint64_t hawk_uint64_t;
typedef intptr_t hawk_intptr_t;
typedef uintptr_t hawk_uintptr_t;
typedef intmax_t hawk_intmax_t;
typedef uintmax_t hawk_uintmax_t;

typedef char hawk_bch_t;
typedef wchar_t hawk_uch_t;
typedef hawk_bch_t hawk_ooch_t;
typedef unsigned char hawk_bchu_t;
typedef hawk_bchu_t hawk_oochu_t;
/* A character, or the end. */
typedef int hawk_bci_t;
typedef hawk_bci_t hawk_ooci_t;
#define HAWK_BCI_EOF (-1)
#define HAWK_OOCI_EOF HAWK_BCI_EOF

typedef struct hawk_bcs_t {
  hawk_bch_t* ptr;
  hawk_oow_t len;
} hawk_bcs_t;
typedef hawk_bcs_t hawk_oocs_t;

/* An allocator. Its blocks are aligned like malloc's. */
typedef struct hawk_mmgr_t hawk_mmgr_t;
struct hawk_mmgr_t {
  void* (*alloc)(hawk_mmgr_t* mmgr, hawk_oow_t size);
  void* (*realloc)(hawk_mmgr_t* mmgr, void* block, hawk_oow_t size);
  void (*free)(hawk_mmgr_t* mmgr, void* block);
  void* ctx;
};

/* The allocator that calls malloc. It must not be changed. */
HAWK_API hawk_mmgr_t* hawk_get_sys_mmgr(void);

/* Null for an unknown name. The result lasts for ever. */
HAWK_API hawk_cmgr_t* hawk_get_cmgr_by_bcstr(const hawk_bch_t* name);
#define hawk_get_cmgr_by_name hawk_get_cmgr_by_bcstr
typedef enum hawk_cmgr_id_t { HAWK_CMGR_UTF8, HAWK_CMGR_UTF16, HAWK_CMGR_MB8 } hawk_cmgr_id_t;
HAWK_API hawk_cmgr_t* hawk_get_cmgr_by_id(hawk_cmgr_id_t id);

HAWK_API hawk_oow_t hawk_count_bcstr(const hawk_bch_t* text);
#define hawk_count_oocstr hawk_count_bcstr

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
