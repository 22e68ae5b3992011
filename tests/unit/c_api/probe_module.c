/* A module that shows what the loader does with it. If the interpreter has an extension, that is a
   string to which each event adds a letter. Under other file names it has faulty entry points. */
#include <hawk.h>
#include <string.h>

static void note(hawk_t* hawk, const char* letter) {
  if (hawk_getxtn(hawk) != NULL) strcat(hawk_getxtn(hawk), letter);
}

static void release(void* hawk) { note(hawk, "r"); }

static int init(hawk_mod_t* mod, hawk_rtx_t* rtx) {
  note(hawk_rtx_gethawk(rtx), "i");
  return hawk_rtx_setmoddata(rtx, mod, hawk_rtx_gethawk(rtx), release);
}

static void fini(hawk_mod_t* mod, hawk_rtx_t* rtx) { note(hawk_rtx_getmoddata(rtx, mod), "f"); }

static void unload(hawk_mod_t* mod, hawk_t* hawk) {
  (void)mod;
  note(hawk, "u");
}

static int reach_out(hawk_rtx_t* rtx, const hawk_fnc_info_t* info) {
  (void)info;
  return hawk_rtx_permits(rtx, HAWK_PERMIT_NETWORK | HAWK_PERMIT_FILE_READS) ? 0 : -1;
}

static int query(hawk_mod_t* mod, hawk_t* hawk, const hawk_ooch_t* name, hawk_mod_sym_t* sym) {
  (void)mod;
  (void)hawk;
  if (strcmp(name, "HALF") == 0) {
    *sym = (hawk_mod_sym_t){HAWK_MOD_FLT, .u.flt_.val = 0.5};
    return 0;
  }
  *sym = (hawk_mod_sym_t){HAWK_MOD_FNC, .u.fnc_ = {{0, 0, NULL}, reach_out, 0}};
  return strcmp(name, "reach_out") == 0 ? 0 : -1;
}

HAWK_API int hawk_mod_probe(hawk_mod_t* mod, hawk_t* hawk) {
  *mod = (hawk_mod_t){query, unload, init, fini, NULL};
  note(hawk, "l");
  return 0;
}

HAWK_API int hawk_mod_refusing(hawk_mod_t* mod, hawk_t* hawk) {
  (void)mod;
  hawk_seterrbfmt(hawk, NULL, HAWK_ENOSUP, "not today");
  return -1;
}

static int fail_to_start(hawk_mod_t* mod, hawk_rtx_t* rtx) {
  init(mod, rtx);
  return -1;
}

HAWK_API int hawk_mod_stalling(hawk_mod_t* mod, hawk_t* hawk) {
  hawk_mod_probe(mod, hawk);
  mod->init = fail_to_start;
  return 0;
}
