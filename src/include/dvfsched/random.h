/* SplitMix64: the same numbers from a seed on every machine. Published results depend on this very
 * sequence. */
#ifndef DVFSCHED_RANDOM_H
#define DVFSCHED_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* any value is a seed */
} dvfs_random;

static inline uint64_t dvfs_random_bits(dvfs_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

#endif
