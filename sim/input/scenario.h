/* A scenario: from its YAML tree to checked, typed values. */
#ifndef DVFSIM_INPUT_SCENARIO_H
#define DVFSIM_INPUT_SCENARIO_H

#include <glib.h>
#include <jansson.h>

#include "dvfsched/settings.h"
#include "input/machine.h"
#include "input/node.h"
#include "input/spec.h"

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

/* The tree of INPUT, which is a scenario file or a workload file by itself. */
Node *scenario_tree_load(const char *path, GError **error);

/* Fail, naming the nearest known key, unless `key` is the dotted path of a scenario key. */
bool scenario_key_check(const char *key, Origin origin, GError **error);

/* Check `tree` and load its platform files, but not its workload. Its `sweep` section is left to
 * the caller. The machines have 0 processors when only the workload's header can tell. */
Scenario *scenario_create(const Node *tree, GError **error);
void scenario_destroy(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_destroy)

/* The scenario with every default filled in. The caller owns the reference. */
json_t *scenario_settings(const Scenario *scenario);

#endif
