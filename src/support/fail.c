#include "support/fail.h"

#include <stdarg.h>
#include <stdio.h>

#include "dvfsched/status.h"

dvfs_status dvfs_fail(dvfs_error *error, dvfs_status status, const char *format, ...)
{
    if (!error)
        return status;
    va_list arguments;
    va_start(arguments, format);
    /* clang-tidy 14 forgets va_start in every file after the first that it is given. */
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return status;
}

dvfs_status dvfs_fail_memory(dvfs_error *error)
{
    return dvfs_fail(error, DVFS_NO_MEMORY, "out of memory");
}

dvfs_status dvfs_fail_overflow(dvfs_error *error)
{
    return dvfs_fail(error, DVFS_INVALID,
                     "the energy overflows: speed^alpha is too large for these works and "
                     "windows; use other units or a smaller alpha");
}
