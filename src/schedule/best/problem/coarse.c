#include "schedule/best/problem/coarse.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

/* Irrational, so that no round number of the input falls where rounding could tip it. */
static const double UNITS_PER_SPAN = 1.3247179572447460;
static const double SKEW = 1.0000000414213562;

double dvfs_coarsen(double value, int bits)
{
    int exponent;
    const double mantissa = frexp(value * SKEW, &exponent);
    return ldexp(round(ldexp(mantissa, bits)), exponent - bits);
}

static dvfs_slot round_inward(const dvfs_coarse *coarse, dvfs_slot slot)
{
    const double window = dvfs_job_window(&coarse->exact->problem.jobs[slot.job]);
    const double quantum =
        ldexp(1, ilogb(dvfs_max(window / coarse->unit, 1e-100)) - COARSE_TIME_BITS);
    const double start = (slot.start - coarse->first_release) / coarse->unit;
    const double end = (slot.end - coarse->first_release) / coarse->unit;
    return (dvfs_slot){slot.job, ceil(start / quantum) * quantum, floor(end / quantum) * quantum};
}

bool dvfs_coarse_init(dvfs_coarse *coarse, const dvfs_instance *exact, dvfs_arena *arena)
{
    const size_t count = exact->problem.job_count;
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, count);
    double *ideal = DVFS_NEW(arena, double, count);
    dvfs_cost_table *tables = DVFS_NEW(arena, dvfs_cost_table, count);
    if (arena->failed)
        return false;
    const dvfs_span span = dvfs_problem_span(&exact->problem);
    const double unit = (span.deadline - span.release) / UNITS_PER_SPAN;
    *coarse = (dvfs_coarse){*exact, exact, span.release, unit};
    coarse->instance.tables = tables;
    coarse->instance.problem.jobs = jobs;
    coarse->instance.ideal = ideal;
    coarse->instance.stall = dvfs_coarsen(exact->stall / unit, COARSE_WORK_BITS);
    for (size_t j = 0; j < count; j++) {
        const dvfs_job *job = &exact->problem.jobs[j];
        const dvfs_slot window = round_inward(coarse, (dvfs_slot){j, job->release, job->deadline});
        tables[j] = exact->tables[j];
        tables[j].reference *= dvfs_instance_has_top_speed(exact) ? 1 + COARSE_SPEED_MARGIN : 1;
        jobs[j] = *job;
        jobs[j].work = dvfs_coarsen(job->work / unit, COARSE_WORK_BITS);
        jobs[j].release = window.start;
        jobs[j].deadline = dvfs_max(window.end, nextafter(window.start, INFINITY));
        const double level = dvfs_coarsen(exact->ideal[j] / job->work, COARSE_WORK_BITS);
        ideal[j] = dvfs_min(level * jobs[j].work, dvfs_job_window(&jobs[j]));
    }
    return true;
}

dvfs_slot dvfs_coarse_enter(const dvfs_coarse *coarse, dvfs_slot slot)
{
    return dvfs_slot_within(round_inward(coarse, slot), &coarse->instance.problem.jobs[slot.job]);
}

dvfs_slot dvfs_coarse_leave(const dvfs_coarse *coarse, dvfs_slot slot)
{
    slot.start = coarse->first_release + coarse->unit * slot.start;
    slot.end = coarse->first_release + coarse->unit * slot.end;
    return dvfs_slot_within(slot, &coarse->exact->problem.jobs[slot.job]);
}
