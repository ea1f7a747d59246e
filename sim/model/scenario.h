/* A scenario's checked, typed values. */
#ifndef DVFSIM_MODEL_SCENARIO_H
#define DVFSIM_MODEL_SCENARIO_H

#include <glib.h>

#include "dvfsched/settings.h"
#include "model/machine.h"
#include "model/node.h"
#include "model/spec.h"
#include "model/workload_spec.h"

typedef struct {
    Node *tree;       /* a copy, which the specs point into */
    Machine *planned; /* what the planner is told */
    Machine *actual;  /* the machine as it turns out to be */
    WorkloadSpec workload;
    dvfs_settings scheduler;
    ExecutionSpec execution;
    GPtrArray *input_files; /* of every file that the scenario reads, the path */
    GPtrArray *warnings;
} Scenario;

void scenario_destroy(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_destroy)

#endif
