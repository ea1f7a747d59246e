/* What the planners ask about a platform, beyond the public questions. */
#ifndef DVFS_MODEL_PLATFORM_H
#define DVFS_MODEL_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"

/* Speeds within rounding of each other are one speed, and no switch lies between them. */
bool dvfs_same_speed(double a, double b);

/* The P-states that a processor uses, slower first, to average `speed`; the same one twice when
 * that is enough, or when `speed` is out of range. The platform must have P-states. */
void dvfs_platform_neighbours(const dvfs_platform *platform, double speed, size_t *slower,
                              size_t *faster);

/* The same machine with no speed limits, P-states or switch costs. */
dvfs_platform dvfs_platform_unlimited(const dvfs_platform *platform);

/* Whether a schedule costs a constant plus what it costs in the paper's model, which is what the
 * proofs of the guarantees assume. */
bool dvfs_platform_is_ideal(const dvfs_platform *platform);

#endif
