/* The typed values of a scenario's `scheduler` section. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_SCHEDULER_SPEC_H
#define DVFSIM_MODEL_SCHEDULER_SPEC_H

#include <stdbool.h>

#include "dvfsched/online.h"
#include "dvfsched/settings.h"
#include "model/node.h"

typedef enum {
    BOUND_FLUID,
    BOUND_TIGHT,
    BOUND_NONE,
} BoundKind;

typedef struct {
    int algorithm; /* a dvfs_algorithm, or DVFS_ALGORITHM_COUNT plus a dvfs_online_algorithm */
    dvfs_settings planning;
    double max_lateness; /* NAN for race's largest */
    BoundKind bound;
    const Node *speed_text; /* NULL, or the text that sets the next two */
    dvfs_speed_rule speed_rule;
    double speed; /* with DVFS_SPEED_FIXED */
    bool sleep;
    double sleep_after; /* NAN for the break-even time */
    bool hindsight;     /* plan on the work that the jobs will really do */
} SchedulerSpec;

/* As users write it; NULL past the last algorithm. */
const char *scheduler_algorithm_name(int algorithm);

/* What the spec lets a schedule do. */
dvfs_rules scheduler_rules(const SchedulerSpec *spec);

/* The settings of the spec's algorithm, for when that is an online one. */
dvfs_online_settings scheduler_online_settings(const SchedulerSpec *spec);

#endif
