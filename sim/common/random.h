/* Seeded random numbers (SplitMix64). Published results depend on this very sequence. */
#ifndef DVFSIM_COMMON_RANDOM_H
#define DVFSIM_COMMON_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

/* The stream that a seed and a name pick. Other names give independent streams. */
Random random_stream(uint64_t seed, const char *name);

/* In [0, 1). */
double random_uniform(Random *random);

/* With mean 0 and standard deviation 1. */
double random_normal(Random *random);

#endif
