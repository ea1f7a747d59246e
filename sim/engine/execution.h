/* What the engine is asked to execute, and on what. It borrows everything. */
#ifndef DVFSIM_ENGINE_EXECUTION_H
#define DVFSIM_ENGINE_EXECUTION_H

#include <stddef.h>

#include "dvfsched/model.h"
#include "model/execution_spec.h"
#include "model/machine.h"
#include "model/workload.h"

typedef struct {
    const Workload *workload;
    const Machine *machine; /* as it turns out to be */
    const ExecutionSpec *spec;
    /* What the scheduler is told, on the simulated clock. That shows 0 at the input's time
     * `problem.origin`. */
    dvfs_problem problem;
    size_t threads; /* the most SimGrid processes at once; 0 counts as 1 */
} Execution;

#endif
