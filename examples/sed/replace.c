/* Edits the file "in" into the file "out". */
#include <hawk-sed.h>
#include <stdio.h>

int main(void) {
  hawk_sed_t* sed = hawk_sed_openstd(0, NULL);
  if (hawk_sed_compstdoocstr(sed, "s/old/new/") < 0 ||
      hawk_sed_execstdfile(sed, "in", "out", NULL) < 0)
    fprintf(stderr, "%s\n", hawk_sed_geterrmsg(sed));
  hawk_sed_close(sed);
  return 0;
}
