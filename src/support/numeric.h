/* Small arithmetic that must inline: fmin() and fmax() are calls, for the sake of NaN. */
#ifndef DVFS_SUPPORT_NUMERIC_H
#define DVFS_SUPPORT_NUMERIC_H

#include <stddef.h>

static inline double dvfs_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double dvfs_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double dvfs_clamp(double value, double low, double high)
{
    return dvfs_min(dvfs_max(value, low), high);
}

static inline size_t dvfs_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t dvfs_max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
