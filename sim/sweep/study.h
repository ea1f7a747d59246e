/* A study: a scenario, and the keys that vary over it. */
#ifndef DVFSIM_SWEEP_STUDY_H
#define DVFSIM_SWEEP_STUDY_H

#include "model/node.h"
#include "sweep/grid.h"

typedef struct {
    Node *base; /* the scenario, less its `sweep` section */
    Grid grid;
    Node *values[MAX_SWEEP_AXES]; /* by axis, a list */
} Study;

/* The axes are those of the tree's `sweep` section, then `varied`, a NULL-terminated array of
 * KEY=VALUES or NULL. The tree has had `settings`, the nodes of Options, applied: a key that they
 * set is no longer varied by the file. Fails when no cell is a valid scenario. */
Study *study_create(const Node *tree, char *const *varied, const GPtrArray *settings,
                    GError **error);
void study_destroy(Study *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_destroy)

/* The axes that the planner does not see. */
AxisSet study_execution_axes(const Study *study);

/* The cell's scenario tree. */
Node *study_cell_tree(const Study *study, size_t cell, GError **error);

/* The same with no `execution` section: what the cells that share its plan have in common. */
Node *study_plan_tree(const Study *study, size_t cell, GError **error);

#endif
