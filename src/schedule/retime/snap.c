#include "schedule/retime/snap.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retimer.h"
#include "support/numeric.h"

static const double NEARLY = 1e-5; /* of a job's time: what it may gain */
static const double SPARE = 1e-3;  /* and what it may lose */

/* Relatively, for 1. For p / q it is p * q times less, so that few speeds are near one by chance.
 */
static const double NEAR_FRACTION = 4e-6;
static const double LARGEST_TERM = 1000; /* of such a fraction */

typedef struct {
    double length;     /* the least that the slot should have */
    double latest_end; /* that leaves as much to the slots after it */
} need;

double dvfs_simple_speed(double speed)
{
    /* The convergents of its continued fraction: the latest, and the one before. */
    double numerators[2] = {1, 0};
    double denominators[2] = {0, 1};
    for (double rest = speed;;) {
        const double whole = floor(rest);
        const double p = whole * numerators[0] + numerators[1];
        const double q = whole * denominators[0] + denominators[1];
        if (!(p <= LARGEST_TERM && q <= LARGEST_TERM))
            return speed;
        if (fabs(speed - p / q) * p * q <= NEAR_FRACTION * speed && p > 0)
            return p / q;
        numerators[1] = numerators[0];
        numerators[0] = p;
        denominators[1] = denominators[0];
        denominators[0] = q;
        rest = 1 / (rest - whole);
    }
}

/* The rate that a job at about `rate` should not have to exceed. */
static double corner_above(const dvfs_curve *curve, const dvfs_job *job, double rate)
{
    if (curve->hull_count)
        return curve->hull[dvfs_curve_state_for(curve, rate * (1 - NEARLY))].speed;
    const double speed = dvfs_job_speed_for_rate(job, rate);
    const double simple = dvfs_simple_speed(speed);
    const bool is_simple = simple != speed || dvfs_simple_speed(nextafter(speed, 0)) == speed;
    return is_simple ? dvfs_min(dvfs_job_rate(job, simple), curve->top) : curve->top;
}

/* The least that a job should keep, as a part of its time. */
static double part_to_keep(const dvfs_retimer *retimer, size_t job, double length)
{
    const dvfs_curve *curve = retimer->curves[job];
    const dvfs_job *own = &retimer->problem->jobs[job];
    const double rate = own->work / dvfs_working_time(length, retimer->stall);
    if (!(rate * (1 - NEARLY) <= curve->top))
        return 1;
    const double time = own->work / corner_above(curve, own, rate) + retimer->stall;
    return dvfs_clamp(time / length, 1 - SPARE, 1 + 2 * NEARLY);
}

static void start_at(dvfs_slot *slot, need own, double start)
{
    slot->start = start;
    slot->end = dvfs_max(dvfs_min(dvfs_max(slot->end, start + own.length), own.latest_end), start);
}

/* Move the slots as little as gives each the length that it needs, where windows and arcs allow. */
static void meet_needs(const dvfs_job *jobs, dvfs_slot *slots, size_t count, const dvfs_arcs *arcs,
                       need *needs)
{
    for (size_t i = 0; i < count; i++)
        needs[i].latest_end = jobs[slots[i].job].deadline;
    for (size_t i = arcs->count; i-- > 0;) {
        const dvfs_arc arc = arcs->items[i];
        const double latest = needs[arc.to].latest_end - needs[arc.to].length - arc.lag;
        needs[arc.from].latest_end = dvfs_min(needs[arc.from].latest_end, latest);
    }
    for (size_t i = 0; i < count; i++) {
        const double start = dvfs_min(slots[i].start, needs[i].latest_end - needs[i].length);
        start_at(&slots[i], needs[i], dvfs_max(start, jobs[slots[i].job].release));
    }
    for (size_t i = 0; i < arcs->count; i++) {
        const dvfs_arc arc = arcs->items[i];
        if (slots[arc.to].start < slots[arc.from].end + arc.lag)
            start_at(&slots[arc.to], needs[arc.to], slots[arc.from].end + arc.lag);
    }
    for (size_t i = 0; i < arcs->count; i++)
        assert(slots[arcs->items[i].from].end <= slots[arcs->items[i].to].start);
}

bool dvfs_snap_times(const dvfs_retimer *retimer, dvfs_slot *slots, size_t count,
                     const dvfs_arcs *arcs, const double *lengths)
{
    const dvfs_job *jobs = retimer->problem->jobs;
    need *needs = calloc(count, sizeof *needs);
    if (!needs)
        return false;
    for (size_t i = 0; i < count; i++)
        needs[i].length = dvfs_max(slots[i].end - slots[i].start, 0) *
                          part_to_keep(retimer, slots[i].job, lengths[slots[i].job]);
    meet_needs(jobs, slots, count, arcs, needs);
    /* Those needs may have conflicted, but the times at the top speed are known to fit. */
    for (size_t i = 0; retimer->strict && i < count; i++)
        needs[i].length = jobs[slots[i].job].work / retimer->curves[slots[i].job]->top;
    if (retimer->strict)
        meet_needs(jobs, slots, count, arcs, needs);
    free(needs);
    return true;
}
