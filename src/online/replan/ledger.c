#include "online/replan/ledger.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "online/replan/job_tree.h"
#include "online/replan/tuning.h"
#include "schedule/backfill/backlog.h"
#include "support/arena.h"
#include "support/numeric.h"

dvfs_job_key dvfs_ledger_key(const dvfs_ledger *ledger, size_t job, double time)
{
    return (dvfs_job_key){time, ledger->entries[job].rank, job};
}

static void put(dvfs_ledger *ledger, dvfs_job_tree *tree, size_t job, double time)
{
    ledger->failed |=
        !dvfs_job_tree_put(tree, dvfs_ledger_key(ledger, job, time), &ledger->entries[job].left);
}

static dvfs_waiting waiting_of(const dvfs_ledger *ledger, size_t job)
{
    const dvfs_ledger_entry *own = &ledger->entries[job];
    const double memory = own->left.work * own->left.memory_bound;
    const dvfs_demand demand = {
        .size = own->left.size, .shortest = own->left.work - memory, .longest = memory};
    return (dvfs_waiting){job, own->left.work, own->rank, demand};
}

void dvfs_ledger_admit(dvfs_ledger *ledger, size_t job, const dvfs_job *left)
{
    dvfs_ledger_entry *entries =
        dvfs_grow(ledger->entries, &ledger->capacity, job + 1, sizeof *entries);
    ledger->failed |= !entries;
    if (!entries)
        return;
    ledger->entries = entries;
    const size_t rank = ledger->arrived++;
    const double window = left->deadline - left->release;
    ledger->mean_window += (window - ledger->mean_window) / (double)ledger->arrived;
    const double patience = PATIENCE * dvfs_max(window, ledger->mean_window);
    entries[job] = (dvfs_ledger_entry){.left = *left,
                                       .rank = rank,
                                       .due = left->deadline,
                                       .promise = left->deadline + patience,
                                       .planned_start = NAN,
                                       .planned_end = NAN};
    dvfs_ledger_enqueue(ledger, job, left->work);
}

void dvfs_ledger_enqueue(dvfs_ledger *ledger, size_t job, double work)
{
    dvfs_ledger_entry *own = &ledger->entries[job];
    own->left.work = work;
    put(ledger, &ledger->timely, job, own->due);
    if (own->due != own->left.deadline)
        put(ledger, &ledger->late, job, own->promise);
    const dvfs_waiting waiting = waiting_of(ledger, job);
    ledger->failed |= !dvfs_backlog_put(&ledger->waiting, &waiting);
    ledger->waiting_count++;
    ledger->waiting_width += own->left.size;
}

void dvfs_ledger_dequeue(dvfs_ledger *ledger, size_t job)
{
    const dvfs_ledger_entry *own = &ledger->entries[job];
    dvfs_job_tree_remove(&ledger->timely, dvfs_ledger_key(ledger, job, own->due));
    dvfs_job_tree_remove(&ledger->late, dvfs_ledger_key(ledger, job, own->promise));
    const dvfs_waiting waiting = waiting_of(ledger, job);
    dvfs_backlog_remove(&ledger->waiting, &waiting);
    ledger->waiting_count--;
    ledger->waiting_width -= own->left.size;
}

void dvfs_ledger_give_up(dvfs_ledger *ledger, size_t job)
{
    const dvfs_ledger_entry *own = &ledger->entries[job];
    dvfs_job_tree_remove(&ledger->timely, dvfs_ledger_key(ledger, job, own->due));
    put(ledger, &ledger->late, job, own->promise);
}

void dvfs_ledger_postpone(dvfs_ledger *ledger, size_t job, double due)
{
    dvfs_ledger_give_up(ledger, job);
    ledger->entries[job].due = due;
    put(ledger, &ledger->timely, job, due);
}

void dvfs_ledger_run(dvfs_ledger *ledger, size_t job, double review)
{
    dvfs_ledger_stop(ledger, job);
    ledger->entries[job].review = review;
    put(ledger, &ledger->running, job, review);
}

void dvfs_ledger_stop(dvfs_ledger *ledger, size_t job)
{
    dvfs_job_tree_remove(&ledger->running,
                         dvfs_ledger_key(ledger, job, ledger->entries[job].review));
}

void dvfs_ledger_clear(dvfs_ledger *ledger)
{
    dvfs_job_tree_clear(&ledger->timely);
    dvfs_job_tree_clear(&ledger->late);
    dvfs_job_tree_clear(&ledger->running);
    dvfs_backlog_clear(&ledger->waiting);
    free(ledger->entries);
}
