#include "schedule/retime/snap.h"

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/retimer.h"
#include "support/numeric.h"

static const double NEARLY = 1e-5; /* of a job's time: what it may gain */
static const double SPARE = 1e-3;  /* and what it may lose */

typedef struct {
    double length;     /* the least that the slot should have */
    double latest_end; /* that leaves as much to the slots after it */
} need;

/* The least that a job should keep, as a part of its time. */
static double part_to_keep(const dvfs_retimer *retimer, size_t job, double length)
{
    const dvfs_curve *curve = retimer->curve;
    const double work = retimer->problem->jobs[job].work;
    const double speed = work / dvfs_working_time(length, retimer->stall) * (1 - NEARLY);
    if (!(speed <= curve->top))
        return 1;
    const double corner =
        curve->hull_count ? curve->hull[dvfs_curve_state_for(curve, speed)].speed : curve->top;
    return dvfs_clamp((work / corner + retimer->stall) / length, 1 - SPARE, 1 + 2 * NEARLY);
}

static void start_at(dvfs_slot *slot, need own, double start)
{
    slot->start = start;
    slot->end = dvfs_max(dvfs_min(dvfs_max(slot->end, start + own.length), own.latest_end), start);
}

bool dvfs_snap_times(const dvfs_retimer *retimer, dvfs_slot *slots, size_t count,
                     const dvfs_arcs *arcs, const double *lengths)
{
    const dvfs_job *jobs = retimer->problem->jobs;
    need *needs = calloc(count, sizeof *needs);
    if (!needs)
        return false;
    for (size_t i = 0; i < count; i++) {
        const size_t job = slots[i].job;
        const double length = dvfs_max(slots[i].end - slots[i].start, 0);
        needs[i] = (need){length * part_to_keep(retimer, job, lengths[job]), jobs[job].deadline};
    }
    for (size_t i = arcs->count; i-- > 0;) {
        const need after = needs[arcs->items[i].to];
        need *before = &needs[arcs->items[i].from];
        before->latest_end = dvfs_min(before->latest_end, after.latest_end - after.length);
    }
    for (size_t i = 0; i < count; i++) {
        const double start = dvfs_min(slots[i].start, needs[i].latest_end - needs[i].length);
        start_at(&slots[i], needs[i], dvfs_max(start, jobs[slots[i].job].release));
    }
    for (size_t i = 0; i < arcs->count; i++) {
        const dvfs_arc arc = arcs->items[i];
        if (slots[arc.to].start < slots[arc.from].end)
            start_at(&slots[arc.to], needs[arc.to], slots[arc.from].end);
    }
    for (size_t i = 0; i < arcs->count; i++)
        assert(slots[arcs->items[i].from].end <= slots[arcs->items[i].to].start);
    free(needs);
    return true;
}
