/* The library's version. The build reads the project's version from here. */
#ifndef DVFSCHED_VERSION_H
#define DVFSCHED_VERSION_H

#include "dvfsched/api.h"

#define DVFS_VERSION "0.2.0"
#define DVFS_VERSION_MAJOR 0
#define DVFS_VERSION_MINOR 2
#define DVFS_VERSION_PATCH 0

/* For use in #if: whether these headers are of that release or a later one. */
#define DVFS_VERSION_AT_LEAST(major, minor)                                                        \
    (DVFS_VERSION_MAJOR > (major) ||                                                               \
     (DVFS_VERSION_MAJOR == (major) && DVFS_VERSION_MINOR >= (minor)))

DVFS_BEGIN_DECLS

/* The DVFS_VERSION of the library that the program is running with. */
const char *dvfs_version(void);

DVFS_END_DECLS

#endif
