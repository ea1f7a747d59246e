/* Which processors are down or capped, as the scenario's events come and go. */
#ifndef DVFSIM_ENGINE_CONDITIONS_H
#define DVFSIM_ENGINE_CONDITIONS_H

#include "engine/execution.h"

typedef struct {
    const Execution *execution;
    GArray *edges; /* the beginnings and ends of events, in order of time */
    guint next_edge;
    GPtrArray *active_caps; /* of PlatformEvent */
    dvfs_range everyone;
    /* By processor. */
    uint32_t *outages; /* in force */
    double *caps;
    double *lost_at; /* from when it never returns, or INFINITY */
} Conditions;

Conditions conditions_create(const Execution *execution);
void conditions_clear(Conditions *conditions);

/* When they next change, on the simulated clock, or INFINITY. */
double conditions_next_change(const Conditions *conditions);

/* Make all changes due by `time`, and put the processors that they name in `touched`, a merged
 * array of dvfs_range. */
void conditions_apply(Conditions *conditions, double time, GArray *touched);

#endif
