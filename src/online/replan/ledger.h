/* What `replan` remembers of the jobs, and the orders in which it finds them. */
#ifndef DVFS_ONLINE_REPLAN_LEDGER_H
#define DVFS_ONLINE_REPLAN_LEDGER_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "online/replan/job_tree.h"
#include "schedule/backfill/backlog.h"

typedef struct {
    dvfs_job left; /* while it waits, `work` is what is left of the estimate */
    size_t rank;   /* in order of arrival */
    double due;    /* its deadline, or with no top speed a new one once that has passed */
    double promise;
    double review; /* while it runs: when its speed needs another look */
    double planned_start;
    double planned_end; /* both are NAN when it is in no plan */
    size_t window;      /* the number of the latest window that held it */
} dvfs_ledger_entry;

/* All zeros is empty. After a lack of memory, `failed` is set and the contents mean nothing. */
typedef struct {
    dvfs_ledger_entry *entries; /* by job */
    size_t capacity;
    size_t arrived;
    double mean_window; /* of the jobs that have arrived */
    /* Of the waiting jobs. One with a new deadline is both timely and late. */
    dvfs_job_tree timely; /* by `due` */
    dvfs_job_tree late;   /* by `promise` */
    dvfs_backlog waiting; /* by work; a demand holds the work's compute and memory parts */
    size_t waiting_count;
    size_t waiting_width;
    dvfs_job_tree running; /* by `review` */
    bool failed;
} dvfs_ledger;

/* A job has arrived, and waits. */
void dvfs_ledger_admit(dvfs_ledger *ledger, size_t job, const dvfs_job *left);

/* A job that does not run any more waits again, with `work` left. */
void dvfs_ledger_enqueue(dvfs_ledger *ledger, size_t job, double work);

void dvfs_ledger_dequeue(dvfs_ledger *ledger, size_t job);

/* A waiting job cannot meet its deadline. It has none any more, or else is now due at `due`. */
void dvfs_ledger_give_up(dvfs_ledger *ledger, size_t job);
void dvfs_ledger_postpone(dvfs_ledger *ledger, size_t job, double due);

/* The job runs, and needs another look at `review`. */
void dvfs_ledger_run(dvfs_ledger *ledger, size_t job, double review);

/* It does not run any more. */
void dvfs_ledger_stop(dvfs_ledger *ledger, size_t job);

dvfs_job_key dvfs_ledger_key(const dvfs_ledger *ledger, size_t job, double time);

void dvfs_ledger_clear(dvfs_ledger *ledger);

#endif
