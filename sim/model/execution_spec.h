/* The typed values of a scenario's `execution` section. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_EXECUTION_SPEC_H
#define DVFSIM_MODEL_EXECUTION_SPEC_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "dvfsched/execute.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/interval.h"
#include "model/node.h"

/* Processors are down, or capped, over [at, until). */
typedef struct {
    double at;
    double until; /* INFINITY for good */
    bool down;
    double max_speed;   /* INFINITY for no cap */
    GArray *processors; /* of dvfs_range; empty for all */
    const Node *processor_text;
    Location location;
} PlatformEvent;

/* The processors that the event names; none when it is for all. */
static inline dvfs_processor_set platform_event_processors(const PlatformEvent *event)
{
    return (dvfs_processor_set){(const dvfs_range *)event->processors->data,
                                event->processors->len};
}

typedef struct {
    const Node *platform;
    dvfs_plan_policy policy;
    dvfs_rounding rounding;
    double work_factor;
    double work_noise;
    uint64_t seed;
    dvfs_failure_rule on_failure;
    dvfs_overrun_rule on_overrun;
    dvfs_horizon horizon;
    double bill_until; /* the horizon lasts at least until this time of the input's; NAN for none */
    const Node *event_list;
    GArray *events; /* of PlatformEvent */
} ExecutionSpec;

#endif
