/* A host in C whose script needs a module. It is built as a program, and with PLUGIN as a shared
   object, which tests/consumer/run loads with a plain dlopen(). */
#include <hawk-std.h>
#include <stdio.h>
#include <string.h>

int run_script(void) {
  static char script[] = "BEGIN { while (n < 99999) n++; print json::get(\"[6, 7]\", 2), n }";
  hawk_t* hawk = hawk_openstd(0, NULL);
  hawk_parsestd_t in[2];
  memset(in, 0, sizeof in);
  in[0].type = HAWK_PARSESTD_BCS;
  in[0].u.bcs.ptr = script;
  in[0].u.bcs.len = strlen(script);
  in[1].type = HAWK_PARSESTD_NULL;
  if (hawk_parsestd(hawk, in, NULL) < 0) return fprintf(stderr, "%s\n", hawk_geterrbmsg(hawk));
  hawk_rtx_t* rtx = hawk_rtx_openstdwithbcstr(hawk, 0, "host", NULL, NULL, NULL);
  const int failed = hawk_rtx_loop(rtx) == NULL;
  hawk_rtx_close(rtx);
  hawk_close(hawk);
  return failed;
}

#ifndef PLUGIN
int main(void) { return run_script(); }
#endif
