/* The work of a cell, in two steps: the plan that it may share with others, and its own run. */
#ifndef DVFSIM_SWEEP_WORKERS_CELL_H
#define DVFSIM_SWEEP_WORKERS_CELL_H

#include "study/run.h"
#include "sweep/design/identity.h"
#include "sweep/storage/store.h"

/* An experiment that is under way in a folder. */
typedef struct {
    const Experiment *experiment;
    const Identity *identity;
    const Store *store;
    size_t threads;       /* for each cell */
    const char *activity; /* what the progress bar says */
} Sweep;

/* It lasts until its process ends, so nothing frees it. */
typedef struct {
    Results *results;
    GError *error; /* why there is no plan */
} SharedPlan;

SharedPlan cell_plan(const Sweep *sweep, size_t cell);

/* Execute the plan and store the cell's row; this uses the plan up. What goes wrong with the cell
 * is its row. Failure is the whole sweep's: the row could not be stored, or the input changed. */
bool cell_run(const Sweep *sweep, const SharedPlan *plan, size_t cell, GError **error);

/* Store the row of a cell whose process ended, with `wait_status`, before its work did. */
bool cell_store_crash(const Sweep *sweep, size_t cell, int wait_status, GError **error);

#endif
