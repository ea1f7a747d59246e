/* An experiment: a scenario, and the keys that vary over it. A sweep's folder records it in
 * study.json. */
#ifndef DVFSIM_SWEEP_DESIGN_EXPERIMENT_H
#define DVFSIM_SWEEP_DESIGN_EXPERIMENT_H

#include "model/node.h"
#include "model/scenario.h"
#include "sweep/design/space.h"

typedef struct {
    Node *base; /* the scenario, less its `sweep` section; NULL when the cells are listed */
    Space space;
    Node *values[MAX_SWEEP_AXES]; /* by axis, a list */
    GArray *run_options;          /* of RunOptions: by cell, or one for all the cells */
} Experiment;

/* The axes are those of the tree's `sweep` section, then `varied`, a NULL-terminated array of
 * KEY=VALUES or NULL. The tree has had `settings`, the nodes of Options, applied: a key that they
 * set is no longer varied by the file. Fails when no cell is a valid scenario. */
Experiment *experiment_create(const Node *tree, char *const *varied, const GPtrArray *settings,
                              RunOptions options, GError **error);

/* An experiment that lists its cells, with none so far. Their scenarios need nothing in common. */
Experiment *experiment_create_listed(void);

/* Append a cell to such an experiment. Takes `tree`, which is the cell's whole scenario. */
void experiment_append(Experiment *experiment, const char *name, Node *tree, RunOptions options);

void experiment_destroy(Experiment *experiment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Experiment, experiment_destroy)

/* The axes that the planner does not see. */
AxisSet experiment_execution_axes(const Experiment *experiment);

Scenario *experiment_cell_scenario(const Experiment *experiment, size_t cell, GError **error);

/* The same with no `execution` section: what the cells that share its plan have in common. */
Scenario *experiment_plan_scenario(const Experiment *experiment, size_t cell, GError **error);

#endif
