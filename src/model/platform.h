/* What the planners ask about a platform, beyond the public questions. */
#ifndef DVFS_MODEL_PLATFORM_H
#define DVFS_MODEL_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"

/* The same machine with no speed limits, P-states or switch costs. */
dvfs_platform dvfs_platform_unlimited(const dvfs_platform *platform);

/* Whether a schedule costs a constant plus what it costs in the paper's model, which is what the
 * proofs of the guarantees assume. */
bool dvfs_platform_is_ideal(const dvfs_platform *platform);

#endif
