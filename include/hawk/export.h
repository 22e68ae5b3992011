/* Marks what libhawk.so exports. Everything else in it is hidden. */
#ifndef HAWK_EXPORT_H
#define HAWK_EXPORT_H

#if defined(__GNUC__)
#define HAWK_API __attribute__((visibility("default")))
#else
#define HAWK_API
#endif

#endif
