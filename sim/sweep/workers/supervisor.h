/* Running a sweep's cells in parallel.
 *
 * This process forks a worker for each plan, and a worker forks a process for each of its cells,
 * which so inherits the workload and the plan. This process alone says what starts when, so cores
 * stay busy whether the cells share one plan or none, and no crash loses a core. */
#ifndef DVFSIM_SWEEP_WORKERS_SUPERVISOR_H
#define DVFSIM_SWEEP_WORKERS_SUPERVISOR_H

#include "sweep/workers/cell.h"

#define MAX_SWEEP_JOBS 512

typedef enum {
    SUPERVISOR_FINISHED,
    SUPERVISOR_INTERRUPTED, /* by SIGINT or SIGTERM */
    SUPERVISOR_FAILED,
} SupervisorOutcome;

/* Give each of `cells`, ordered as by shard_cells(), its row in the store, with at most `jobs`
 * plans and cells at work. */
SupervisorOutcome supervisor_run(const Sweep *sweep, const GArray *cells, size_t jobs,
                                 GError **error);

#endif
