/* Totals some requests with a script, which calls a C function and leaves its result in a map. */
#include <hawk.h>
#include <stdio.h>

static char script[] =
    "function request(user, bytes) { used[user] += kib(bytes) }\n"
    "function report(user) { printf \"%s: %g of %d KiB\\n\", user, used[user], QUOTA }\n";

static int kib(hawk_rtx_t* rtx, const hawk_fnc_info_t* info) {
  hawk_flt_t bytes;
  (void)info;
  if (hawk_rtx_valtoflt(rtx, hawk_rtx_getarg(rtx, 0), &bytes) < 0) return -1;
  hawk_rtx_setretval(rtx, hawk_rtx_makefltval(rtx, bytes / 1024));
  return 0;
}

static int call(hawk_rtx_t* rtx, const char* function, const char* args[], size_t count) {
  hawk_val_t* result = hawk_rtx_callwithbcstrarr(rtx, function, args, count);
  if (result == NULL) return -1;
  hawk_rtx_refdownval(rtx, result);
  return 0;
}

static int run(hawk_t* hawk) {
  const char* requests[][2] = {{"ada", "2048"}, {"bo", "512"}, {"ada", "1024"}};
  const hawk_fnc_mspec_t kib_spec = {{1, 1, NULL}, kib, 0};
  hawk_parsestd_t sources[2] = {{.type = HAWK_PARSESTD_BCS, .u.bcs = {script, sizeof script - 1}}};
  const int quota = hawk_addgblwithbcstr(hawk, "QUOTA");
  if (quota < 0 || hawk_addfncwithbcstr(hawk, "kib", &kib_spec) == NULL) return -1;
  if (hawk_parsestd(hawk, sources, NULL) < 0) return -1;

  hawk_rtx_t* rtx = hawk_rtx_openstd(hawk, 0, "usage", NULL, NULL, NULL);
  if (rtx == NULL) return -1;
  hawk_rtx_setgbl(rtx, quota, hawk_rtx_makeintval(rtx, 10));
  for (size_t index = 0; index < HAWK_COUNTOF(requests); ++index) {
    if (call(rtx, "request", requests[index], 2) < 0) return -1;
  }

  hawk_val_t* used = hawk_rtx_getgbl(rtx, hawk_findgblwithbcstr(hawk, "used", 0));
  hawk_val_map_itr_t itr;
  for (hawk_val_map_itr_t* at = hawk_rtx_getfirstmapvalitr(rtx, used, &itr); at != NULL;
       at = hawk_rtx_getnextmapvalitr(rtx, used, at)) {
    const char* user = HAWK_VAL_MAP_ITR_KEY(at)->ptr;
    if (call(rtx, "report", &user, 1) < 0) return -1;
  }
  return 0;
}

int main(void) {
  hawk_t* hawk = hawk_openstd(0, NULL);
  if (hawk == NULL) return 1;
  const int failed = run(hawk) < 0;
  if (failed) {
    hawk_logbfmt(hawk, HAWK_LOG_STDERR, "line %zu: %js\n", hawk_geterrloc(hawk)->line,
                 hawk_geterrmsg(hawk));
  }
  hawk_close(hawk); /* and its context */
  return failed;
}
