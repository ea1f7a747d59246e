#ifndef DVFSIM_COMMON_PLURAL_H
#define DVFSIM_COMMON_PLURAL_H

#include <stddef.h>

/* The ending of a noun after a count, as in "%zu job%s". */
static inline const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

#endif
