/* What a public header declares between these two macros has C linkage and is exported from the
 * shared library. Everything else in the library is hidden. */
#ifndef DVFSCHED_API_H
#define DVFSCHED_API_H

#ifdef __GNUC__
#define DVFS_BEGIN_EXPORTS _Pragma("GCC visibility push(default)")
#define DVFS_END_EXPORTS _Pragma("GCC visibility pop")
#else
#define DVFS_BEGIN_EXPORTS
#define DVFS_END_EXPORTS
#endif

/* clang-format off */
#ifdef __cplusplus
#define DVFS_BEGIN_DECLS extern "C" { DVFS_BEGIN_EXPORTS
#define DVFS_END_DECLS DVFS_END_EXPORTS }
#else
#define DVFS_BEGIN_DECLS DVFS_BEGIN_EXPORTS
#define DVFS_END_DECLS DVFS_END_EXPORTS
#endif
/* clang-format on */

#endif
