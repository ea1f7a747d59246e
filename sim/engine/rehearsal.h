/* SimGrid gives exact s^alpha only through a P-state for each speed, and P-states are fixed before
 * the run, whereas policies and caps choose speeds during it. So the dispatcher first runs against
 * hosts that only note the speeds asked of them. No result comes from that run. */
#ifndef DVFSIM_ENGINE_REHEARSAL_H
#define DVFSIM_ENGINE_REHEARSAL_H

#include "engine/execution.h"

/* The distinct speeds of one processor, rising. */
typedef struct {
    double *speeds;
    uint32_t count;
    uint32_t capacity;
} SpeedList;

typedef struct {
    SpeedList *lists;     /* by processor, for the life of the process */
    double last_activity; /* no exec ends later */
} Forecast;

/* Fails when the run is past the limits. */
bool rehearse(const Execution *execution, Forecast *forecast, GError **error);

#endif
