/* The keys of a scenario's top level, scheduler and execution. A new key is a field in its struct
 * and a row in scenario_keys.c. */
#ifndef DVFSIM_INPUT_KEYS_SCENARIO_KEYS_H
#define DVFSIM_INPUT_KEYS_SCENARIO_KEYS_H

#include "input/keys/keys.h"
#include "model/execution_spec.h"
#include "model/scheduler_spec.h"

typedef struct {
    const Node *platform;
    const Node *workload;
    const Node *scheduler;
    const Node *execution;
    const Node *sweep;
} Sections;

extern const Key section_keys[];   /* Sections */
extern const Key scheduler_keys[]; /* SchedulerSpec */
extern const Key execution_keys[]; /* ExecutionSpec */
extern const Key event_keys[];     /* PlatformEvent */

#endif
