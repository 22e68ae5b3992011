/* The module tally::, which keeps running statistics in each runtime.

     cc -shared -fPIC -o libhawk-tally.so tally.c
     seq 4 | hawk --modlibdirs . '{ tally::add($1) } END { tally::get(t); print t["mean"] }' */
#include <hawk.h>
#include <stdlib.h>
#include <string.h>

struct Tally {
  hawk_int_t count;
  hawk_flt_t sum;
};

/* add(number...) gives how many numbers there have been. */
static int add(hawk_rtx_t* rtx, const hawk_fnc_info_t* info) {
  struct Tally* tally = hawk_rtx_getmoddata(rtx, info->mod);
  for (hawk_oow_t index = 0; index < hawk_rtx_getnargs(rtx); ++index) {
    hawk_flt_t number;
    if (hawk_rtx_valtoflt(rtx, hawk_rtx_getarg(rtx, index), &number) < 0) return -1;
    tally->sum += number;
    ++tally->count;
  }
  hawk_rtx_setretval(rtx, hawk_rtx_makeintval(rtx, tally->count));
  return 0;
}

/* get(variable) stores a map of "count" and "mean". */
static int get(hawk_rtx_t* rtx, const hawk_fnc_info_t* info) {
  const struct Tally* tally = hawk_rtx_getmoddata(rtx, info->mod);
  if (tally->count == 0) {
    hawk_rtx_seterrbfmt(rtx, NULL, HAWK_ESTATE, "tally::%js has no numbers", info->name.ptr);
    return -1;
  }
  const hawk_flt_t mean = tally->sum / (hawk_flt_t)tally->count;
  hawk_val_t* map = hawk_rtx_makemapval(rtx);
  if (map == NULL ||
      hawk_rtx_putvalatkey(rtx, map, "count", 5, hawk_rtx_makeintval(rtx, tally->count)) < 0 ||
      hawk_rtx_putvalatkey(rtx, map, "mean", 4, hawk_rtx_makefltval(rtx, mean)) < 0) {
    return -1;
  }
  return hawk_rtx_setrefval(rtx, (hawk_val_ref_t*)hawk_rtx_getarg(rtx, 0), map);
}

static int query(hawk_mod_t* mod, hawk_t* hawk, const hawk_ooch_t* name, hawk_mod_sym_t* sym) {
  (void)mod;
  (void)hawk;
  if (strcmp(name, "add") == 0) {
    *sym = (hawk_mod_sym_t){HAWK_MOD_FNC, .u.fnc_ = {{1, SIZE_MAX, NULL}, add, 0}};
  } else if (strcmp(name, "get") == 0) {
    *sym = (hawk_mod_sym_t){HAWK_MOD_FNC, .u.fnc_ = {{1, 1, "r"}, get, 0}};
  } else if (strcmp(name, "VERSION") == 0) {
    *sym = (hawk_mod_sym_t){HAWK_MOD_INT, .u.int_.val = 1};
  } else {
    return -1;
  }
  return 0;
}

static int init(hawk_mod_t* mod, hawk_rtx_t* rtx) {
  struct Tally* tally = calloc(1, sizeof *tally);
  if (tally != NULL && hawk_rtx_setmoddata(rtx, mod, tally, free) == 0) return 0;
  free(tally);
  hawk_rtx_seterrnum(rtx, NULL, HAWK_ENOMEM);
  return -1;
}

HAWK_API int hawk_mod_tally(hawk_mod_t* mod, hawk_t* hawk) {
  (void)hawk;
  mod->query = query;
  mod->init = init;
  return 0;
}
