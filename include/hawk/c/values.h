/* The values of the C API. Each belongs to the context that made it.

   A new value has a count of 0. Storing it takes a count; a host that keeps it brackets that with
   hawk_rtx_refupval and hawk_rtx_refdownval. Getters lend. What has no count of the host's lasts:
     - in a native function, until that returns;
     - elsewhere, while the global, or the map or array value, that it was stored in or lent from
       still holds it; one that was never stored lasts until the context closes. */
#ifndef HAWK_C_VALUES_H
#define HAWK_C_VALUES_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

typedef enum hawk_val_type_t {
  HAWK_VAL_NIL,
  HAWK_VAL_CHAR,
  HAWK_VAL_BCHR,
  HAWK_VAL_INT,
  HAWK_VAL_FLT,
  HAWK_VAL_STR,
  HAWK_VAL_MBS, /* a byte string */
  HAWK_VAL_FUN,
  HAWK_VAL_MAP,
  HAWK_VAL_ARR,
  HAWK_VAL_REX,
  HAWK_VAL_REF, /* an argument to store into; other functions see the value that it refers to */
  HAWK_VAL_BOB,
  HAWK_VAL_BOOL
} hawk_val_type_t;

HAWK_API void hawk_rtx_refupval(hawk_rtx_t* rtx, hawk_val_t* value);
HAWK_API void hawk_rtx_refdownval(hawk_rtx_t* rtx, hawk_val_t* value);
/* The same, but at a count of 0 the value lives on, as if it were new. */
HAWK_API void hawk_rtx_refdownval_nofree(hawk_rtx_t* rtx, hawk_val_t* value);

/* Never fails, and `rtx` may be null. */
HAWK_API hawk_val_t* hawk_rtx_makenilval(hawk_rtx_t* rtx);
HAWK_API hawk_val_t* hawk_rtx_makeboolval(hawk_rtx_t* rtx, int truth);
HAWK_API hawk_val_t* hawk_rtx_makeintval(hawk_rtx_t* rtx, hawk_int_t number);
HAWK_API hawk_val_t* hawk_rtx_makefltval(hawk_rtx_t* rtx, hawk_flt_t number);
HAWK_API hawk_val_t* hawk_rtx_makestrvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* text);
HAWK_API hawk_val_t* hawk_rtx_makestrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                                   hawk_oow_t len);
/* A string that compares as a number if it looks like one, as a field does. */
HAWK_API hawk_val_t* hawk_rtx_makenstrvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* text);
HAWK_API hawk_val_t* hawk_rtx_makenstrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                                    hawk_oow_t len);
HAWK_API hawk_val_t* hawk_rtx_makembsvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* bytes,
                                                   hawk_oow_t len);
HAWK_API hawk_val_t* hawk_rtx_makembsvalwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* bytes);
HAWK_API hawk_val_t* hawk_rtx_makestrvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text);
HAWK_API hawk_val_t* hawk_rtx_makenstrvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text);
HAWK_API hawk_val_t* hawk_rtx_makembsvalwithbcs(hawk_rtx_t* rtx, const hawk_bcs_t* text);
/* Two pieces joined. */
HAWK_API hawk_val_t* hawk_rtx_makestrvalwithbchars2(hawk_rtx_t* rtx, const hawk_bch_t* first,
                                                    hawk_oow_t first_len, const hawk_bch_t* second,
                                                    hawk_oow_t second_len);
HAWK_API hawk_val_t* hawk_rtx_makembsvalwithbchars2(hawk_rtx_t* rtx, const hawk_bch_t* first,
                                                    hawk_oow_t first_len, const hawk_bch_t* second,
                                                    hawk_oow_t second_len);
/* A number if all the text is one and HAWK_NUMSTRDETECT is on. */
HAWK_API hawk_val_t* hawk_rtx_makenumorstrvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                                        hawk_oow_t len);
HAWK_API hawk_val_t* hawk_rtx_makenumormbsvalwithbchars(hawk_rtx_t* rtx, const hawk_bch_t* text,
                                                        hawk_oow_t len);
HAWK_API hawk_val_t* hawk_rtx_makecharval(hawk_rtx_t* rtx, hawk_ooch_t character);
HAWK_API hawk_val_t* hawk_rtx_makebchrval(hawk_rtx_t* rtx, hawk_bch_t byte);
HAWK_API hawk_val_t* hawk_rtx_makefunval(hawk_rtx_t* rtx, const hawk_fun_t* fun);
HAWK_API hawk_val_t* hawk_rtx_makemapval(hawk_rtx_t* rtx);
/* `capacity` is -1 for the default. */
HAWK_API hawk_val_t* hawk_rtx_makearrval(hawk_rtx_t* rtx, hawk_ooi_t capacity);
#define hawk_rtx_makestrvalwithoocstr hawk_rtx_makestrvalwithbcstr
#define hawk_rtx_makestrvalwithoochars hawk_rtx_makestrvalwithbchars
#define hawk_rtx_makenstrvalwithoocstr hawk_rtx_makenstrvalwithbcstr
#define hawk_rtx_makenstrvalwithoochars hawk_rtx_makenstrvalwithbchars
#define hawk_rtx_makembsvalwithoochars hawk_rtx_makembsvalwithbchars
#define hawk_rtx_makestrvalwithoocs hawk_rtx_makestrvalwithbcs
#define hawk_rtx_makenstrvalwithoocs hawk_rtx_makenstrvalwithbcs
#define hawk_rtx_makembsvalwithoocs hawk_rtx_makembsvalwithbcs
#define hawk_rtx_makembsvalwithoocstr hawk_rtx_makembsvalwithbcstr
#define hawk_rtx_makestrvalwithoochars2 hawk_rtx_makestrvalwithbchars2
#define hawk_rtx_makembsvalwithoochars2 hawk_rtx_makembsvalwithbchars2
#define hawk_rtx_makenumorstrvalwithoochars hawk_rtx_makenumorstrvalwithbchars
#define hawk_rtx_makenumormbsvalwithoochars hawk_rtx_makenumormbsvalwithbchars

typedef enum hawk_val_map_data_type_t {
  HAWK_VAL_MAP_DATA_INT,   /* a hawk_int_t, or an unsigned integer of `type_size` bytes */
  HAWK_VAL_MAP_DATA_FLT,   /* a hawk_flt_t */
  HAWK_VAL_MAP_DATA_BCSTR, /* characters, up to a NUL */
  HAWK_VAL_MAP_DATA_OOCSTR,
  HAWK_VAL_MAP_DATA_BCS, /* a hawk_bcs_t */
  HAWK_VAL_MAP_DATA_OOCS
} hawk_val_map_data_type_t;

typedef struct hawk_val_map_data_t {
  hawk_oocs_t key;
  hawk_val_map_data_type_t type; /* of what `vptr` points to */
  unsigned type_size;
  void* vptr;
} hawk_val_map_data_t;

HAWK_API hawk_val_t* hawk_rtx_makemapvalwithdata(hawk_rtx_t* rtx, const hawk_val_map_data_t data[],
                                                 hawk_oow_t count);

/* These three need no context. A type's name is that of hawk::typename, or "ref". */
HAWK_API hawk_val_t* hawk_get_nil_val(void);
HAWK_API int hawk_get_val_type(const hawk_val_t* value);
HAWK_API const hawk_ooch_t* hawk_get_val_type_name(const hawk_val_t* value);
HAWK_API const hawk_ooch_t* hawk_rtx_getvaltypename(hawk_rtx_t* rtx, const hawk_val_t* value);
HAWK_API hawk_val_type_t hawk_rtx_getrefvaltype(hawk_rtx_t* rtx, hawk_val_ref_t* ref);
/* As hawk::hash. */
HAWK_API hawk_int_t hawk_rtx_hashval(hawk_rtx_t* rtx, hawk_val_t* value);
/* The script's function that the value is, or names. */
HAWK_API hawk_fun_t* hawk_rtx_valtofun(hawk_rtx_t* rtx, hawk_val_t* value);
HAWK_API int hawk_rtx_getvaltype(hawk_rtx_t* rtx, const hawk_val_t* value);
HAWK_API int hawk_rtx_isnilval(hawk_rtx_t* rtx, const hawk_val_t* value);
HAWK_API int hawk_rtx_valtobool(hawk_rtx_t* rtx, const hawk_val_t* value);

/* The conversions fail for a map or an array. */
HAWK_API int hawk_rtx_valtoint(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_int_t* integer);
HAWK_API int hawk_rtx_valtoflt(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_flt_t* real);
/* Returns 0 having set `integer`, 1 having set `real`, or -1. */
HAWK_API int hawk_rtx_valtonum(hawk_rtx_t* rtx, const hawk_val_t* value, hawk_int_t* integer,
                               hawk_flt_t* real);
/* A NUL-terminated copy, for hawk_rtx_freemem. `len` may be null. */
HAWK_API hawk_bch_t* hawk_rtx_valtobcstrdup(hawk_rtx_t* rtx, const hawk_val_t* value,
                                            hawk_oow_t* len);
/* The same as a loan, which must not be changed and which hawk_rtx_freevalbcstr ends. */
HAWK_API hawk_bch_t* hawk_rtx_getvalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_oow_t* len);
HAWK_API void hawk_rtx_freevalbcstr(hawk_rtx_t* rtx, hawk_val_t* value, hawk_bch_t* text);
/* These two give all but a byte string in that encoding. */
HAWK_API hawk_bch_t* hawk_rtx_valtobcstrdupwithcmgr(hawk_rtx_t* rtx, const hawk_val_t* value,
                                                    hawk_oow_t* len, hawk_cmgr_t* cmgr);
HAWK_API hawk_bch_t* hawk_rtx_getvalbcstrwithcmgr(hawk_rtx_t* rtx, hawk_val_t* value,
                                                  hawk_oow_t* len, hawk_cmgr_t* cmgr);
/* The bytes of a string, byte string or character, neither copied nor terminated. They last as
   long as the value. For any other type the result is null, and no error is set. */
HAWK_API const hawk_bch_t* hawk_rtx_peekvalbchars(hawk_rtx_t* rtx, const hawk_val_t* value,
                                                  hawk_oow_t* len);
#define hawk_rtx_valtooocstrdup hawk_rtx_valtobcstrdup
#define hawk_rtx_getvaloocstr hawk_rtx_getvalbcstr
#define hawk_rtx_freevaloocstr hawk_rtx_freevalbcstr
#define hawk_rtx_valtooocstrdupwithcmgr hawk_rtx_valtobcstrdupwithcmgr
#define hawk_rtx_getvaloocstrwithcmgr hawk_rtx_getvalbcstrwithcmgr

enum {
  HAWK_RTX_VALTOSTR_CPL,    /* lends a string's own text, and is CPLCPY for the rest */
  HAWK_RTX_VALTOSTR_CPLCPY, /* fills the buffer that is given, and turns `len` from size to length
                             */
  HAWK_RTX_VALTOSTR_CPLDUP, /* allocates, for hawk_rtx_freemem */
  HAWK_RTX_VALTOSTR_PRINT = 1 << 4 /* added to one of those: OFMT in place of CONVFMT */
};

typedef struct hawk_rtx_valtostr_out_t {
  int type;
  union {
    hawk_oocs_t cpl, cplcpy, cpldup;
  } u;
} hawk_rtx_valtostr_out_t;

/* The text ends with a NUL. For a buffer that is too small, `len` becomes the size that is needed
   and the error is HAWK_EINVAL. */
HAWK_API int hawk_rtx_valtostr(hawk_rtx_t* rtx, const hawk_val_t* value,
                               hawk_rtx_valtostr_out_t* out);

/* A setter returns `value`. A getter lends the member, or returns null if there is none. */
HAWK_API hawk_val_t* hawk_rtx_setmapvalfld(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key,
                                           hawk_oow_t klen, hawk_val_t* value);
HAWK_API hawk_val_t* hawk_rtx_getmapvalfld(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key,
                                           hawk_oow_t klen);
HAWK_API hawk_val_t* hawk_rtx_setarrvalfld(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t index,
                                           hawk_val_t* value);
HAWK_API hawk_val_t* hawk_rtx_getarrvalfld(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t index);

/* The fast way to fill a container. These store `value` and, even if they fail, free it if its
   count is 0. They fail for a null `value`, so a call that makes one can be their argument.
   hawk_rtx_putvalatindex takes an array, or a map, in which the key is then that number. */
HAWK_API int hawk_rtx_putvalatkey(hawk_rtx_t* rtx, hawk_val_t* map, const hawk_ooch_t* key,
                                  hawk_oow_t klen, hawk_val_t* value);
HAWK_API int hawk_rtx_putvalatindex(hawk_rtx_t* rtx, hawk_val_t* container, hawk_ooi_t index,
                                    hawk_val_t* value);

/* One value among those that hawk_rtx_makevalwithitems puts together. */
typedef struct hawk_val_item_t {
  hawk_val_type_t type;   /* NIL, BOOL, INT, FLT, STR, MBS, MAP or ARR */
  const hawk_ooch_t* key; /* of a map's member */
  hawk_oow_t klen;
  hawk_oow_t len; /* the bytes of a text, or the members of a container */
  union {
    hawk_int_t integer; /* also for BOOL */
    hawk_flt_t real;
    const hawk_bch_t* text;
  } u;
} hawk_val_item_t;

/* The fastest way to make a nested value, of up to 1024 levels. Each container's item is followed
   by those of its members. Arrays are filled from index 1, and of equal keys the last wins. */
HAWK_API hawk_val_t* hawk_rtx_makevalwithitems(hawk_rtx_t* rtx, const hawk_val_item_t* items,
                                               hawk_oow_t count);

/* The number of members of a map or an array, or -1. */
HAWK_API hawk_ooi_t hawk_rtx_countvalflds(hawk_rtx_t* rtx, const hawk_val_t* container);
/* An array's highest index plus 1, or -1. */
HAWK_API hawk_ooi_t hawk_rtx_getarrvalsize(hawk_rtx_t* rtx, const hawk_val_t* arr);
/* Makes room for the indices below `capacity`. */
HAWK_API int hawk_rtx_scalearrval(hawk_rtx_t* rtx, hawk_val_t* arr, hawk_ooi_t capacity);

/* Calls `visit` for each member of a map or an array, in the order of for-in. `key` is a string
   for a map and an integer for an array. Values with no count last until `visit` returns. Its first
   result other than 0 ends the walk and is returned. */
typedef int (*hawk_val_visitor_t)(hawk_rtx_t* rtx, hawk_val_t* key, hawk_val_t* value, void* ctx);
HAWK_API int hawk_rtx_walkvalflds(hawk_rtx_t* rtx, hawk_val_t* container, hawk_val_visitor_t visit,
                                  void* ctx);

/* Read it through the two macros. The key is NUL-terminated, and lent like the value. */
typedef struct hawk_val_map_itr_t {
  hawk_oocs_t key;
  const hawk_val_t* val;
  hawk_val_t* map;
  hawk_oow_t position;
} hawk_val_map_itr_t;
#define HAWK_VAL_MAP_ITR_KEY(itr) ((const hawk_oocs_t*)&(itr)->key)
#define HAWK_VAL_MAP_ITR_VAL(itr) ((itr)->val)

/* Each returns `itr`, or null at the end. If the error is then HAWK_ENOMEM, memory ran out. */
HAWK_API hawk_val_map_itr_t* hawk_rtx_getfirstmapvalitr(hawk_rtx_t* rtx, hawk_val_t* map,
                                                        hawk_val_map_itr_t* itr);
HAWK_API hawk_val_map_itr_t* hawk_rtx_getnextmapvalitr(hawk_rtx_t* rtx, hawk_val_t* map,
                                                       hawk_val_map_itr_t* itr);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
