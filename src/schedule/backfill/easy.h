/* One decision of EASY backfilling, for planners and online policies alike. Jobs start from the
 * head of the queue while they fit. A later job may then go first if it does not delay the head. */
#ifndef DVFS_SCHEDULE_BACKFILL_EASY_H
#define DVFS_SCHEDULE_BACKFILL_EASY_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"

/* The last time that counts as the same moment as `time`, so that no choice hangs on rounding.
 * `origin` is the first release. */
static inline double dvfs_moment_of(double time, double origin)
{
    return time + 1e-13 * (time - origin);
}

typedef struct {
    const dvfs_backlog *queue;
    const dvfs_backlog *candidates; /* the same jobs in the order of backfilling; NULL for none */
    const dvfs_availability *ends;  /* `initial` are free now; running jobs free more */
    size_t processors;              /* that are up; wider jobs are passed over */
    double origin;
    double now;
    /* Whether a job that has this demand, and fits now, may end by `time`. A filter's rule holds.
     */
    bool (*may_end_by)(const void *context, const dvfs_demand *demand, double time);
    /* The last word on such a job. May be NULL. */
    bool (*ends_by)(const void *context, size_t job, double time);
    /* Start the job: take it out of the backlogs, and enter it in `ends`. False on failure. */
    bool (*start)(void *context, dvfs_waiting waiting);
    void *context;
} dvfs_easy;

/* False when a start failed. */
bool dvfs_easy_decide(const dvfs_easy *easy);

#endif
