/* Helpers of the C API that need no interpreter: strings, integers as text, and command lines. */
#ifndef HAWK_C_UTILITIES_H
#define HAWK_C_UTILITIES_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif
/* NOLINTBEGIN(readability-identifier-naming) */

/* -1, 0 or 1, by unsigned bytes. Only ASCII letters have a case. */
HAWK_API int hawk_comp_bcstr(const hawk_bch_t* left, const hawk_bch_t* right, int ignorecase);
/* Copies what fits into `size` bytes with a NUL, and returns the length of that. */
HAWK_API hawk_oow_t hawk_copy_bcstr(hawk_bch_t* to, hawk_oow_t size, const hawk_bch_t* from);
#define hawk_comp_oocstr hawk_comp_bcstr
#define hawk_copy_oocstr hawk_copy_bcstr

/* Writes a sign, `prefix` unless it is null, at least `precision` digits and a NUL, cut to fit. A
   `fill` other than 0 pads on the left to the whole buffer. Returns the length, or -1 unless `base`
   is from 2 to 36, or for a `size` of 0 the size that is needed, negated. */
HAWK_API int hawk_fmt_intmax_to_bcstr(hawk_bch_t* buf, int size, hawk_intmax_t value, int base,
                                      int precision, hawk_bch_t fill, const hawk_bch_t* prefix);
HAWK_API int hawk_fmt_uintmax_to_bcstr(hawk_bch_t* buf, int size, hawk_uintmax_t value, int base,
                                       int precision, hawk_bch_t fill, const hawk_bch_t* prefix);
#define hawk_fmt_intmax_to_oocstr hawk_fmt_intmax_to_bcstr
#define hawk_fmt_uintmax_to_oocstr hawk_fmt_uintmax_to_bcstr

/* A long option. A name that starts with a colon takes a value; a null one ends the list. */
typedef struct hawk_bcli_lng_t {
  const hawk_bch_t* str;
  hawk_bci_t val;
} hawk_bcli_lng_t;

/* Fill in the first two members, and zero the rest. */
typedef struct hawk_bcli_t {
  const hawk_bch_t* str;    /* the letters, as for getopt */
  hawk_bcli_lng_t* lng;     /* may be null */
  hawk_bci_t opt;           /* the letter that was seen */
  hawk_bch_t* arg;          /* its value */
  const hawk_bch_t* lngopt; /* the long name, or null */
  int ind;                  /* the next index into argv */
  hawk_bch_t* cur;
} hawk_bcli_t;

/* Like getopt, without messages or reordering. Returns the letter or the long option's `val`; '?'
   for an unknown option; ':' for a missing or unwanted value; and HAWK_BCI_EOF at an operand or
   after "--". */
HAWK_API hawk_bci_t hawk_get_bcli(int argc, hawk_bch_t* const* argv, hawk_bcli_t* cli);

/* NOLINTEND(readability-identifier-naming) */
#ifdef __cplusplus
}
#endif

#endif
