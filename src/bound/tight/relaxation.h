/* The Lagrangian relaxation behind the tight bound; docs/bounds.md has the proof. Each job chooses
 * its time at prices of its own, and each constraint chooses the most valuable jobs that it admits.
 * What the jobs pay, less what the constraints take, is a bound at any prices. */
#ifndef DVFS_BOUND_TIGHT_RELAXATION_H
#define DVFS_BOUND_TIGHT_RELAXATION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/fluid_bound.h"
#include "dvfsched/model.h"
#include "model/curve.h"
#include "support/arena.h"

/* What one job pays for its part in one constraint. */
typedef struct {
    double price;       /* not negative */
    float demand;       /* from 0 to 1: how much the job last chose */
    float supply;       /* likewise, how much the constraint gave it */
    float direction;    /* a running mean of demand less supply */
    uint32_t size : 31; /* the job's */
    uint32_t moves : 1; /* its constraint is among those whose prices are being searched for */
} dvfs_multiplier;

/* Jobs that run together must fit in `room`. A constraint is an interval, which has the whole
 * machine, or a span. That is the window of some job, which must run at some moment in it, so the
 * jobs that run throughout the span have only the rest of the machine. */
typedef struct {
    size_t first; /* interval */
    size_t end;
    size_t room;
    double weight;       /* of its prices: the length of an interval, or 1 for a span */
    size_t first_member; /* where its multipliers are listed in the relaxation's `members` */
    size_t member_count;
    double value; /* what it last took */
} dvfs_constraint;

/* Intervals from `first` to before `end`, counted from a job's first. */
typedef struct {
    uint32_t first;
    uint32_t end;
} dvfs_interval_range;

typedef enum {
    DVFS_SLOT_START,
    DVFS_SLOT_END,
    DVFS_SLOT_SIDES,
} dvfs_slot_side;

/* Where one side of a job's slot may lie, and where it has lately been put. */
typedef struct {
    dvfs_interval_range allowed;
    uint32_t chosen; /* interval */
    double mean;     /* running figures of the time at which the chosen interval starts */
    double variance;
} dvfs_slot_edge;

typedef struct {
    const dvfs_job *job;
    const dvfs_curve *curve;
    size_t first; /* interval */
    size_t interval_count;
    size_t span_count;            /* that lie strictly within its window */
    dvfs_multiplier *multipliers; /* one per interval, and then one per span */
    dvfs_interval_range *spans;
    dvfs_slot_edge edges[DVFS_SLOT_SIDES];
    double shortest;       /* its time at the top speed, less the tolerance */
    double fluid_duration; /* its time in the fluid solution, within the speed range */
    double price_unit;     /* the order of its prices per second */
    double duration;       /* that it last chose */
    double value;          /* its energy and payments then */
    double magnitude;      /* of the largest sums that went into `value` */
    double usual_excess;   /* in pieces: a running mean of how far supply has been from demand */
} dvfs_priced_job;

typedef struct {
    dvfs_priced_job *jobs; /* by release */
    size_t job_count;
    size_t processors;
    double *times; /* interval k runs from times[k] to times[k + 1] */
    size_t interval_count;
    dvfs_constraint *constraints; /* the intervals, and then the spans by their start */
    size_t constraint_count;
    dvfs_multiplier *multipliers;
    size_t multiplier_count;
    uint32_t *members;
    size_t most_intervals; /* of one job */
    size_t most_spans;     /* of one job */
    size_t most_members;   /* of one constraint */
} dvfs_relaxation;

typedef struct {
    const dvfs_problem *problem; /* with jobs by release */
    const dvfs_curves *curves;
    const dvfs_fluid_bound *fluid; /* the problem's; it gives the first prices */
    size_t pair_limit;             /* of a job and an interval; less than 2^28 */
} dvfs_relaxation_source;

/* Over the limit, the relaxation is left with no multipliers. False when out of memory. */
bool dvfs_relaxation_init(dvfs_relaxation *relaxation, const dvfs_relaxation_source *source,
                          dvfs_arena *arena);

/* The job's energy above the resting power when it has `duration` to run in. */
static inline double dvfs_priced_job_energy(const dvfs_priced_job *job, double duration)
{
    const dvfs_curve *curve = job->curve;
    const double volume = (double)job->job->size * job->job->work;
    const double speed = job->job->work / duration;
    /* The usual curve is worth sparing the call of pow(). */
    if (curve->alpha == 3 && !curve->hull_count && curve->memory_bound == 0 &&
        curve->surplus == 0 && speed >= curve->cheapest && speed <= curve->top)
        return volume * curve->coefficient * speed * speed;
    return volume * dvfs_curve_cost(curve, speed);
}

/* The duration at which it costs least when each second has that price. It may be INFINITY. */
double dvfs_priced_job_duration(const dvfs_priced_job *job, double price);

#endif
