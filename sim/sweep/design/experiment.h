/* An experiment: a scenario, and the keys that vary over it. A sweep's folder records it in
 * study.json. */
#ifndef DVFSIM_SWEEP_DESIGN_EXPERIMENT_H
#define DVFSIM_SWEEP_DESIGN_EXPERIMENT_H

#include "model/node.h"
#include "sweep/design/space.h"

typedef struct {
    Node *base; /* the scenario, less its `sweep` section */
    Space space;
    Node *values[MAX_SWEEP_AXES]; /* by axis, a list */
} Experiment;

/* The axes are those of the tree's `sweep` section, then `varied`, a NULL-terminated array of
 * KEY=VALUES or NULL. The tree has had `settings`, the nodes of Options, applied: a key that they
 * set is no longer varied by the file. Fails when no cell is a valid scenario. */
Experiment *experiment_create(const Node *tree, char *const *varied, const GPtrArray *settings,
                              GError **error);
void experiment_destroy(Experiment *experiment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Experiment, experiment_destroy)

/* The axes that the planner does not see. */
AxisSet experiment_execution_axes(const Experiment *experiment);

/* The cell's scenario tree. */
Node *experiment_cell_tree(const Experiment *experiment, size_t cell, GError **error);

/* The same with no `execution` section: what the cells that share its plan have in common. */
Node *experiment_plan_tree(const Experiment *experiment, size_t cell, GError **error);

#endif
