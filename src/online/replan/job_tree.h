/* Jobs in the order of a time, such as their deadlines, with the work that each subtree holds. */
#ifndef DVFS_ONLINE_REPLAN_JOB_TREE_H
#define DVFS_ONLINE_REPLAN_JOB_TREE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/backfill/treap.h"

/* Ordered by `time`, and then by `rank`, which no two jobs share. */
typedef struct {
    double time;
    size_t rank;
    size_t job;
} dvfs_job_key;

/* All zeros is empty. */
typedef struct {
    dvfs_treap jobs;
} dvfs_job_tree;

/* False when out of memory. */
bool dvfs_job_tree_put(dvfs_job_tree *tree, dvfs_job_key key, const dvfs_job *job);

void dvfs_job_tree_remove(dvfs_job_tree *tree, dvfs_job_key key);

/* A key that comes before all others. */
dvfs_job_key dvfs_job_key_least(void);

/* Move `key` on to the next job of at most `size` processors. False when there is none. */
bool dvfs_job_tree_next(const dvfs_job_tree *tree, size_t size, dvfs_job_key *key);

/* The speed at which `processors`, kept busy from `now`, do all the work that is due by each time
 * from `from` on. It is the highest found in bounded effort, and may be INFINITY. */
double dvfs_job_tree_needed_speed(const dvfs_job_tree *tree, double from, double now,
                                  size_t processors);

void dvfs_job_tree_clear(dvfs_job_tree *tree);

#endif
