/* Seeded random numbers for generated workloads and noise. Published results depend on them. */
#ifndef DVFSIM_COMMON_RANDOM_H
#define DVFSIM_COMMON_RANDOM_H

#include <stdint.h>

#include "dvfsched/random.h"

/* The stream that a seed and a name pick. Other names give independent streams. */
dvfs_random random_stream(uint64_t seed, const char *name);

/* In [0, 1). */
double random_uniform(dvfs_random *random);

/* With mean 0 and standard deviation 1. */
double random_normal(dvfs_random *random);

#endif
