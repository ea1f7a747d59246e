/* How much the program takes on. Past these it refuses at once; docs/formats.md lists them. */
#ifndef DVFSIM_COMMON_LIMITS_H
#define DVFSIM_COMMON_LIMITS_H

#include <stddef.h>

#define MAX_JOBS ((size_t)20000000)
#define MAX_PROCESSORS ((size_t)2000000)
#define MAX_SEGMENTS ((size_t)100000000)
#define MAX_PSTATES ((size_t)10000)
#define MAX_EVENTS ((size_t)1000000)
#define MAX_SWEEP_CELLS ((size_t)1000000)

/* Of one execution: segments times their widths, and distinct speeds summed over processors. */
#define MAX_EXECS ((size_t)2000000000)
#define MAX_LOADED_PSTATES ((size_t)100000000)

#define MAX_LISTED_VIOLATIONS ((size_t)100000)

/* Bytes, after decompression. */
#define MAX_FILE_BYTES ((size_t)4 << 30)
#define MAX_YAML_BYTES ((size_t)256 << 20)

/* A packed file may grow to this size at any ratio, and beyond it by this factor. */
#define FREE_UNPACKED_BYTES ((size_t)256 << 20)
#define MAX_PACKING_RATIO 100

#define MAX_YAML_NODES ((size_t)20000000)
#define MAX_ALIASED_NODES ((size_t)1000000)
#define MAX_MAP_KEYS ((size_t)1000)
#define MAX_COLUMNS ((size_t)20000)
#define MAX_ID_BYTES ((size_t)4096)
#define MAX_NESTING ((size_t)64)

/* Times, works, speeds and powers stay within these, which keeps products of a few finite. */
#define MAX_MAGNITUDE 1e30
#define MIN_MAGNITUDE 1e-30

#endif
