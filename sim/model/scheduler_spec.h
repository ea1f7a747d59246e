/* The typed values of a scenario's `scheduler` section. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_SCHEDULER_SPEC_H
#define DVFSIM_MODEL_SCHEDULER_SPEC_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "model/node.h"

typedef enum {
    BOUND_FLUID,
    BOUND_TIGHT,
} BoundKind;

typedef struct {
    int algorithm; /* a dvfs_algorithm, or DVFS_ALGORITHM_COUNT plus a dvfs_online_algorithm */
    dvfs_settings planning;
    double max_lateness; /* NAN for race's largest */
    BoundKind bound;
    bool sleep;
    double sleep_after; /* NAN for the break-even time */
    bool hindsight;
} SchedulerSpec;

/* As users write it; NULL past the last algorithm. */
const char *scheduler_algorithm_name(int algorithm);

#endif
