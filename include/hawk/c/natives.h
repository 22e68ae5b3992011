/* Functions written in C: a host's own, and those of loadable modules. */
#ifndef HAWK_C_NATIVES_H
#define HAWK_C_NATIVES_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

typedef struct hawk_mod_t hawk_mod_t;

typedef struct hawk_fnc_info_t {
  hawk_oocs_t name; /* without the module's */
  hawk_mod_t* mod;  /* null for a host's function */
} hawk_fnc_info_t;

/* Returns 0, or -1 for a run-time error, which is the last one set on `rtx`. Whatever it returns,
   it fails if memory ran out while it was reading a member, a key or a text. */
typedef int (*hawk_fnc_impl_t)(hawk_rtx_t* rtx, const hawk_fnc_info_t* fi);

typedef struct hawk_fnc_arg_t {
  hawk_oow_t min;
  hawk_oow_t max;
  /* Null, or a letter for each argument, of which the last repeats: v for a value, r or R for a
     reference, x for a regex literal that is passed as it is. Only the first 64 can be other than
     v. Storing into an argument that is no variable, element or field has no effect. */
  const hawk_bch_t* spec;
} hawk_fnc_arg_t;

typedef struct hawk_fnc_spec_t {
  hawk_fnc_arg_t arg;
  hawk_fnc_impl_t impl;
  int trait; /* the function exists only while all of these traits are on */
} hawk_fnc_spec_t;
typedef hawk_fnc_spec_t hawk_fnc_mspec_t;

/* These affect the programs parsed from now on. */
HAWK_API hawk_fnc_t* hawk_addfncwithbcstr(hawk_t* hawk, const hawk_bch_t* name,
                                          const hawk_fnc_mspec_t* spec);
HAWK_API int hawk_delfncwithbcstr(hawk_t* hawk, const hawk_bch_t* name);
HAWK_API void hawk_clrfnc(hawk_t* hawk);
#define hawk_addfnc hawk_addfncwithbcstr
#define hawk_addfncwithoocstr hawk_addfncwithbcstr
#define hawk_delfnc hawk_delfncwithbcstr
#define hawk_delfncwithoocstr hawk_delfncwithbcstr

/* For a native function while it runs. */

HAWK_API hawk_oow_t hawk_rtx_getnargs(hawk_rtx_t* rtx);
/* Lends the argument, counting from 0. Nil beyond the last. */
HAWK_API hawk_val_t* hawk_rtx_getarg(hawk_rtx_t* rtx, hawk_oow_t index);
/* The result is nil without this. A null `value`, from a failed call, makes the function fail. */
HAWK_API void hawk_rtx_setretval(hawk_rtx_t* rtx, hawk_val_t* value);
HAWK_API hawk_val_t* hawk_rtx_getrefval(hawk_rtx_t* rtx, hawk_val_ref_t* ref);
/* The caller's variable changes when the function returns. */
HAWK_API int hawk_rtx_setrefval(hawk_rtx_t* rtx, hawk_val_ref_t* ref, hawk_val_t* value);

/* The ways of reaching outside a context that a sandbox can deny. */
enum {
  HAWK_PERMIT_COMMANDS = 1 << 0,
  HAWK_PERMIT_FILE_READS = 1 << 1,
  HAWK_PERMIT_FILE_WRITES = 1 << 2,
  HAWK_PERMIT_NETWORK = 1 << 3,
  HAWK_PERMIT_ENVIRONMENT = 1 << 4
};
/* 1 if all of `wanted` are permitted. Otherwise 0, and the error is HAWK_EPERM. */
HAWK_API int hawk_rtx_permits(hawk_rtx_t* rtx, hawk_bitmask_t wanted);

/* Writes out what print has buffered, before other code writes to the same places. */
HAWK_API int hawk_rtx_flushallios(hawk_rtx_t* rtx);

/* Modules. libhawk-NAME.so exports hawk_mod_NAME, which is called once per interpreter to fill in
   a zeroed hawk_mod_t. Only `query` is required. */

typedef enum hawk_mod_sym_type_t { HAWK_MOD_FNC, HAWK_MOD_INT, HAWK_MOD_FLT } hawk_mod_sym_type_t;

/* A constant exists whatever its `trait` is. */
typedef hawk_fnc_spec_t hawk_mod_sym_fnc_t;
typedef struct hawk_mod_sym_int_t {
  hawk_int_t val;
  int trait;
} hawk_mod_sym_int_t;
typedef struct hawk_mod_sym_flt_t {
  hawk_flt_t val;
  int trait;
} hawk_mod_sym_flt_t;

typedef struct hawk_mod_sym_t {
  hawk_mod_sym_type_t type;
  union {
    hawk_mod_sym_fnc_t fnc_;
    hawk_mod_sym_int_t int_;
    hawk_mod_sym_flt_t flt_;
  } u;
  const hawk_ooch_t* name;
} hawk_mod_sym_t;

/* For `query`: each fills `sym` from the row of a table that has this name, or fails with
   HAWK_ENOENT. Those that end in _noseterr set no error. */
typedef struct hawk_mod_fnc_tab_t {
  const hawk_ooch_t* name;
  hawk_mod_sym_fnc_t info;
} hawk_mod_fnc_tab_t;
HAWK_API int hawk_findmodsymfnc(hawk_t* hawk, const hawk_mod_fnc_tab_t* table, hawk_oow_t count,
                                const hawk_ooch_t* name, hawk_mod_sym_t* sym);
HAWK_API int hawk_findmodsymfnc_noseterr(hawk_t* hawk, const hawk_mod_fnc_tab_t* table,
                                         hawk_oow_t count, const hawk_ooch_t* name,
                                         hawk_mod_sym_t* sym);

typedef struct hawk_mod_int_tab_t {
  const hawk_ooch_t* name;
  hawk_mod_sym_int_t info;
} hawk_mod_int_tab_t;
HAWK_API int hawk_findmodsymint(hawk_t* hawk, const hawk_mod_int_tab_t* table, hawk_oow_t count,
                                const hawk_ooch_t* name, hawk_mod_sym_t* sym);
HAWK_API int hawk_findmodsymint_noseterr(hawk_t* hawk, const hawk_mod_int_tab_t* table,
                                         hawk_oow_t count, const hawk_ooch_t* name,
                                         hawk_mod_sym_t* sym);

typedef struct hawk_mod_flt_tab_t {
  const hawk_ooch_t* name;
  hawk_mod_sym_flt_t info;
} hawk_mod_flt_tab_t;
HAWK_API int hawk_findmodsymflt(hawk_t* hawk, const hawk_mod_flt_tab_t* table, hawk_oow_t count,
                                const hawk_ooch_t* name, hawk_mod_sym_t* sym);
HAWK_API int hawk_findmodsymflt_noseterr(hawk_t* hawk, const hawk_mod_flt_tab_t* table,
                                         hawk_oow_t count, const hawk_ooch_t* name,
                                         hawk_mod_sym_t* sym);

struct hawk_mod_t {
  /* Describes `name` in `sym`, or returns -1 if there is no such member. */
  int (*query)(hawk_mod_t* mod, hawk_t* hawk, const hawk_ooch_t* name, hawk_mod_sym_t* sym);
  void (*unload)(hawk_mod_t* mod, hawk_t* hawk);
  /* Before a context's first call of one of the module's functions, and when a context for which
     `init` succeeded ends. Contexts on other threads may be running meanwhile. */
  int (*init)(hawk_mod_t* mod, hawk_rtx_t* rtx);
  void (*fini)(hawk_mod_t* mod, hawk_rtx_t* rtx);
  void* ctx;
};

typedef int (*hawk_mod_load_t)(hawk_mod_t* mod, hawk_t* hawk);

/* One pointer for each module in each context, at first null. `release`, unless null, is called on
   it when it is replaced, when `init` fails, and after `fini`. */
HAWK_API int hawk_rtx_setmoddata(hawk_rtx_t* rtx, hawk_mod_t* mod, void* data,
                                 void (*release)(void* data));
HAWK_API void* hawk_rtx_getmoddata(hawk_rtx_t* rtx, hawk_mod_t* mod);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
