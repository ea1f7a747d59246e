/* How much the program takes on. Past these it refuses at once; docs/formats.md lists them. */
#ifndef DVFSIM_COMMON_LIMITS_H
#define DVFSIM_COMMON_LIMITS_H

#include <stddef.h>

#define MAX_JOBS ((size_t)20000000)
#define MAX_PROCESSORS ((size_t)2000000)
#define MAX_SEGMENTS ((size_t)100000000)
#define MAX_PSTATES ((size_t)10000)
#define MAX_SWEEP_CELLS ((size_t)1000000)

/* Bytes, after decompression. */
#define MAX_FILE_BYTES ((size_t)4 << 30)
#define MAX_YAML_BYTES ((size_t)256 << 20)
#define MAX_LINE_BYTES ((size_t)64 << 20)

#define MAX_YAML_NODES ((size_t)20000000)
#define MAX_NESTING ((size_t)64)

/* Times, works, speeds and powers stay within these, which keeps products of a few finite. */
#define MAX_MAGNITUDE 1e30
#define MIN_MAGNITUDE 1e-30

#endif
