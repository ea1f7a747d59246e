/* The keys of a scenario, but for the workload's. A new key is a row in scenario_keys.c and a field
 * in its struct. */
#ifndef DVFSIM_INPUT_KEYS_SCENARIO_KEYS_H
#define DVFSIM_INPUT_KEYS_SCENARIO_KEYS_H

#include "input/keys/keys.h"
#include "model/spec.h"

typedef struct {
    const Node *platform;
    const Node *workload;
    const Node *scheduler;
    const Node *execution;
    const Node *sweep;
} Sections;

/* One layer of a platform. What it leaves open is NULL, 0 or NAN. */
typedef struct {
    const Node *from;
    uint64_t processors;
    double alpha;
    double coefficient;
    double static_power;
    double idle_power;
    double off_power;
    double min_speed;
    double max_speed;
    const Node *pstates;
    double switch_time;
    double switch_energy;
} PlatformSpec;

extern const Key section_keys[];   /* Sections */
extern const Key platform_keys[];  /* PlatformSpec */
extern const Key pstate_keys[];    /* dvfs_pstate */
extern const Key scheduler_keys[]; /* dvfs_settings */
extern const Key execution_keys[]; /* ExecutionSpec */
extern const Key event_keys[];     /* PlatformEvent */

#endif
