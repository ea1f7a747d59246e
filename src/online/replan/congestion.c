#include "online/replan/congestion.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "online/replan/tuning.h"
#include "support/numeric.h"

static size_t reserve_size(const dvfs_congestion *c)
{
    return (size_t)(RESERVE_SHARE * (double)c->processors);
}

static bool is_urgent(const dvfs_congestion *c, const dvfs_job *job)
{
    return (job->deadline - job->release) * c->jobs < RESERVE_URGENT_WINDOW * c->windows;
}

void dvfs_congestion_note_arrival(dvfs_congestion *congestion, const dvfs_job *job)
{
    dvfs_congestion *c = congestion;
    const double kept = 1 - 1.0 / CONGESTION_MEMORY;
    const double gap = c->instants > 0 ? job->release - c->latest : 0;
    const bool is_small = job->size <= reserve_size(c) && is_urgent(c, job);
    c->instants += c->instants == 0 || gap > 0;
    c->latest = job->release;
    c->alert -= c->alert > 0;
    c->jobs = kept * c->jobs + 1;
    c->small_jobs = kept * c->small_jobs + is_small;
    c->windows = kept * c->windows + (job->deadline - job->release);
    c->volume = kept * c->volume + (double)job->size * job->work;
    c->time = kept * c->time + gap;
}

void dvfs_congestion_note_late(dvfs_congestion *congestion)
{
    congestion->alert = CONGESTION_MEMORY;
}

static bool is_congested(const dvfs_congestion *c)
{
    return c->curve && c->alert > 0 && c->instants >= CONGESTION_LEAST_INSTANTS;
}

/* It is the price at which a job chooses a speed somewhat above the one that just keeps up with the
 * arrivals. That speed moves in steps, lest every arrival change the speed of every job. */
double dvfs_congestion_price(const dvfs_congestion *congestion)
{
    const dvfs_congestion *c = congestion;
    if (!is_congested(c))
        return 0;
    const double highest = CONGESTION_MOST_SPEED * c->curve->top;
    const double wanted = CONGESTION_HEADROOM * c->volume / (c->time * (double)c->processors);
    const double steps = dvfs_max(round(log(highest / wanted) / log(CONGESTION_SPEED_STEP)), 0);
    const double speed = highest / pow(CONGESTION_SPEED_STEP, steps);
    /* Between two P-states the price is that of a tie, and a little less chooses the slower. */
    return speed > c->curve->cheapest ? 0.999 * dvfs_curve_price(c->curve, speed) : 0;
}

size_t dvfs_congestion_reserve(const dvfs_congestion *congestion, const dvfs_job *job)
{
    const dvfs_congestion *c = congestion;
    const bool pays = is_congested(c) && c->small_jobs >= RESERVE_LEAST_SMALL_JOBS * c->jobs;
    return pays && !is_urgent(c, job) && 2 * job->size <= c->processors ? reserve_size(c) : 0;
}
