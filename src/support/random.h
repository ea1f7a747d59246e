/* SplitMix64: the same numbers from a seed on every machine. */
#ifndef DVFS_SUPPORT_RANDOM_H
#define DVFS_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} dvfs_random;

static inline uint64_t dvfs_random_bits(dvfs_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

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
