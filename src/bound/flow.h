/* Maximum flow of processor-time from blocks of time to the jobs whose windows hold them. */
#ifndef DVFS_BOUND_FLOW_H
#define DVFS_BOUND_FLOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/blocks.h"
#include "support/arena.h"

/* A job, within one subproblem of the fluid program. */
typedef struct {
    size_t index; /* among the problem's jobs */
    double size;
    double work;
    double release;
    double deadline;
    double time_outside; /* time that it has outside the subproblem's blocks */
    double time_inside;  /* time that it could have inside them */
    double demand;       /* processor-time that it asks of them */
    uint32_t first;      /* its blocks, within the subproblem */
    uint32_t end;
} dvfs_subproblem_job;

typedef struct {
    dvfs_subproblem_job *jobs; /* by rising release */
    size_t job_count;
    dvfs_time_block *blocks;
    size_t block_count;
} dvfs_subproblem;

/* Room for any subproblem, and the flow of the one last solved. */
typedef struct {
    double *amounts;   /* job by job, block by block */
    uint32_t *members; /* block by block, the jobs on it */
    struct dvfs_flow_job *jobs;
    struct dvfs_flow_block *blocks;
    uint32_t *queue;
} dvfs_flow;

/* False when out of memory. */
bool dvfs_flow_init(dvfs_flow *flow, size_t jobs, const dvfs_time_blocks *blocks,
                    dvfs_arena *arena);

typedef enum {
    DVFS_FLOW_MET,     /* every demand is met */
    DVFS_FLOW_CUT,     /* some jobs, but not all, are in the bottleneck */
    DVFS_FLOW_STOPPED, /* `steps` ran out */
} dvfs_flow_outcome;

/* The demands must add up to the blocks' capacity. Takes what it spends from `steps`. */
dvfs_flow_outcome dvfs_flow_solve(dvfs_flow *flow, const dvfs_subproblem *sub, double *steps);

/* After a cut: whether the job is in the bottleneck, the jobs that together have all they can get.
 */
bool dvfs_flow_in_bottleneck(const dvfs_flow *flow, size_t job);

#endif
