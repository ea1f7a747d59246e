/* Maximum flow of processor-time from blocks of time to the jobs whose windows hold them. */
#ifndef DVFS_BOUND_FLOW_H
#define DVFS_BOUND_FLOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/blocks.h"
#include "support/arena.h"

/* A job, within one part of the fluid program. */
typedef struct {
    size_t job;
    double size;
    double work;
    double release;
    double deadline;
    double granted; /* time that it has outside the part's blocks */
    double room;    /* time that it could have inside them */
    double demand;  /* processor-time that it asks of them */
    uint32_t first; /* its blocks, within the part */
    uint32_t end;
} dvfs_claim;

typedef struct {
    dvfs_claim *claims; /* by rising release */
    size_t claim_count;
    dvfs_time_block *blocks;
    size_t block_count;
} dvfs_part;

/* Room for any part of one program, and the flow of the part last solved. */
typedef struct {
    double *amounts;   /* claim by claim, block by block */
    uint32_t *members; /* block by block, the claims on it */
    struct dvfs_flow_claim *claims;
    struct dvfs_flow_block *blocks;
    uint32_t *queue;
} dvfs_flow;

/* False when out of memory. */
bool dvfs_flow_init(dvfs_flow *flow, size_t claims, const dvfs_time_blocks *blocks,
                    dvfs_arena *arena);

typedef enum {
    DVFS_FLOW_MET,     /* every demand is met */
    DVFS_FLOW_CUT,     /* some claims, but not all, are starved */
    DVFS_FLOW_STOPPED, /* `steps` ran out */
} dvfs_flow_outcome;

/* The demands must add up to the blocks' capacity. Takes what it spends from `steps`. */
dvfs_flow_outcome dvfs_flow_solve(dvfs_flow *flow, const dvfs_part *part, double *steps);

/* After a cut: whether the claim is among those that together have all they can get. */
bool dvfs_flow_starved(const dvfs_flow *flow, size_t claim);

#endif
