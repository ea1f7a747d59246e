/* The typed values of a scenario's `execution` section. docs/scenario.md says what each means. */
#ifndef DVFSIM_MODEL_EXECUTION_SPEC_H
#define DVFSIM_MODEL_EXECUTION_SPEC_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "model/interval.h"
#include "model/node.h"

typedef enum {
    POLICY_TIMETABLE,
    POLICY_ADAPTIVE,
    POLICY_EAGER,
} Policy;

typedef enum {
    ROUNDING_SPLIT,
    ROUNDING_UP,
} Rounding;

typedef enum {
    FAILURE_RESUME,
    FAILURE_RESTART,
} FailureRule;

typedef enum {
    OVERRUN_FINISH,
    OVERRUN_KILL,
} OverrunRule;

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

typedef struct {
    const Node *platform;
    Policy policy;
    Rounding rounding;
    double work_factor;
    double work_noise;
    uint64_t seed;
    FailureRule on_failure;
    OverrunRule on_overrun;
    dvfs_horizon horizon;
    double bill_until; /* the horizon lasts at least until this time of the input's; NAN for none */
    const Node *event_list;
    GArray *events; /* of PlatformEvent */
} ExecutionSpec;

#endif
