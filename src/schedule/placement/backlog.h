/* Waiting jobs by rank, to find the first that is both narrow enough and short enough without
 * walking the queue: a Fenwick tree over sizes, with a first-fit list of durations in each node. */
#ifndef DVFS_SCHEDULE_PLACEMENT_BACKLOG_H
#define DVFS_SCHEDULE_PLACEMENT_BACKLOG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct {
    double *sizes; /* those that occur, rising */
    size_t size_count;
    size_t *classes;     /* per rank: its size's place in `sizes`, from 1 */
    size_t *first_place; /* per rank: where `places` lists its place in each of its nodes */
    uint32_t *places;
    struct dvfs_backlog_node *nodes;
} dvfs_backlog;

/* `sizes` has one for each rank. No job waits at first. False when out of memory. */
bool dvfs_backlog_init(dvfs_backlog *backlog, const size_t *sizes, size_t count, dvfs_arena *arena);

/* A job waits with a finite duration, and leaves with INFINITY. */
void dvfs_backlog_set(dvfs_backlog *backlog, size_t rank, double duration);

/* The lowest waiting rank within both limits, or SIZE_MAX. `duration` must be finite. */
size_t dvfs_backlog_find(const dvfs_backlog *backlog, size_t size, double duration);

#endif
