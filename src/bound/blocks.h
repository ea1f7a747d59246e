/* The stretches of time in which the jobs could use more than the machine has. Elsewhere every job
 * can run all the time, and the fluid program has nothing to decide. */
#ifndef DVFS_BOUND_BLOCKS_H
#define DVFS_BOUND_BLOCKS_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct {
    double start;
    double end;
    double capacity; /* processor-time */
    size_t id;       /* its place among all the blocks */
} dvfs_time_block;

typedef struct {
    dvfs_time_block *items; /* in order of time */
    size_t count;
    size_t pairs; /* at least the number of (job, block) pairs that overlap */
    bool merged;  /* some block is several of the grid's intervals, which relaxes the program */
} dvfs_time_blocks;

/* A block per congested interval, or, where that gives over `pair_limit` pairs, longer blocks where
 * windows overlap most. False when out of memory. */
bool dvfs_time_blocks_init(dvfs_time_blocks *blocks, const dvfs_problem *problem,
                           const dvfs_grid *grid, size_t pair_limit, dvfs_arena *arena);

/* The first of `blocks` that ends after `time`. */
size_t dvfs_time_blocks_after(const dvfs_time_block *blocks, size_t count, double time);

/* How many of `blocks` start before `time`. */
size_t dvfs_time_blocks_before(const dvfs_time_block *blocks, size_t count, double time);

static inline double dvfs_time_block_overlap(const dvfs_time_block *block, double release,
                                             double deadline)
{
    return dvfs_min(block->end, deadline) - dvfs_max(block->start, release);
}

#endif
