/* The draws that the searches make. */
#ifndef DVFS_SUPPORT_RANDOM_H
#define DVFS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/random.h"

/* In (0, 1). */
static inline double dvfs_random_unit(dvfs_random *random)
{
    return ((double)(int64_t)(dvfs_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* From 0 to count - 1; `count` must fit 32 bits. */
static inline size_t dvfs_random_below(dvfs_random *random, size_t count)
{
    return (size_t)(((dvfs_random_bits(random) >> 32) * count) >> 32);
}

static inline bool dvfs_random_chance(dvfs_random *random, double probability)
{
    return dvfs_random_unit(random) < probability;
}

#endif
