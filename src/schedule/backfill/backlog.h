/* Waiting jobs in an order of priority. It finds the first that is narrow and short enough without
 * walking the queue: jobs are kept by size, and each subtree knows the least that any of its jobs
 * needs. */
#ifndef DVFS_SCHEDULE_BACKFILL_BACKLOG_H
#define DVFS_SCHEDULE_BACKFILL_BACKLOG_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/backfill/treap.h"

/* What a job needs. Its duration is between `shortest` and `longest`, and within those limits such
 * that it ends at `target`. At a fixed speed the two limits are equal. */
typedef struct {
    size_t size;
    double shortest;
    double longest;
    double target;
} dvfs_demand;

/* Priority goes to the lower `key`, and then to the lower `rank`, which no two jobs share. */
typedef struct {
    size_t job;
    double key;
    size_t rank;
    dvfs_demand demand;
} dvfs_waiting;

/* All zeros is an empty backlog. */
typedef struct {
    dvfs_treap jobs;
} dvfs_backlog;

typedef struct {
    /* Whether a demand may do. It must never turn true when any of the demand's fields rises. */
    bool (*may_fit)(const void *context, const dvfs_demand *demand);
    /* The last word on a job whose demand may do. NULL accepts all those. */
    bool (*fits)(const void *context, const dvfs_waiting *waiting);
    const void *context;
} dvfs_backlog_filter;

/* Add a job, or change its durations. False when out of memory. */
bool dvfs_backlog_put(dvfs_backlog *backlog, const dvfs_waiting *waiting);

void dvfs_backlog_remove(dvfs_backlog *backlog, const dvfs_waiting *waiting);

/* The first job that passes the filter, or the first of at most `size` processors; else NULL. The
 * result is valid until the backlog changes. */
const dvfs_waiting *dvfs_backlog_find(const dvfs_backlog *backlog,
                                      const dvfs_backlog_filter *filter);
const dvfs_waiting *dvfs_backlog_first(const dvfs_backlog *backlog, size_t size);

static inline bool dvfs_backlog_is_empty(const dvfs_backlog *backlog)
{
    return backlog->jobs.root == 0;
}

void dvfs_backlog_clear(dvfs_backlog *backlog);

#endif
