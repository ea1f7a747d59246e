#ifndef DVFS_SUPPORT_FAIL_H
#define DVFS_SUPPORT_FAIL_H

#include "dvfsched/status.h"

/* Fill `error`, which may be NULL, and return `status`. */
__attribute__((format(printf, 3, 4))) dvfs_status dvfs_fail(dvfs_error *error, dvfs_status status,
                                                            const char *format, ...);

dvfs_status dvfs_fail_memory(dvfs_error *error);

dvfs_status dvfs_fail_overflow(dvfs_error *error);

#endif
