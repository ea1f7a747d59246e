/* A scenario's checked, typed values. */
#ifndef DVFSIM_MODEL_SCENARIO_H
#define DVFSIM_MODEL_SCENARIO_H

#include <glib.h>

#include "model/execution_spec.h"
#include "model/machine.h"
#include "model/node.h"
#include "model/scheduler_spec.h"
#include "model/workload_spec.h"

/* What only the command line can say. They start as zeros, and no file sets them. */
typedef struct {
    const char *scheduler_command; /* an outside scheduler, in place of the algorithm; borrowed */
    double scheduler_timeout; /* wall-clock seconds for one of its answers; 0 for the default */
    size_t threads;           /* cores that the run may use; 0 counts as 1 */
    bool in_sweep; /* a key that this cell's scheduler does not use draws a warning, not an error */
} RunOptions;

typedef struct {
    Node *tree;       /* a copy, which the specs point into */
    Machine *planned; /* what the planner is told */
    Machine *actual;  /* the machine as it turns out to be */
    WorkloadSpec workload;
    SchedulerSpec scheduler;
    ExecutionSpec execution;
    RunOptions options;
    GPtrArray *input_files; /* of every file that the scenario reads, the path */
    GPtrArray *warnings;
} Scenario;

/* Whether jobs are scheduled as they arrive, by an online algorithm or an outside scheduler. */
bool scenario_is_online(const Scenario *scenario);

/* As users write it, or "external" for an outside scheduler. */
const char *scenario_algorithm_name(const Scenario *scenario);

void scenario_destroy(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_destroy)

#endif
