/* A search on a very steep power curve finds an order with a low peak of speed. Bisection then
 * finds the least speed at which that order meets every deadline. */
#include "schedule/best/speeds/single_speed.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/candidates.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_instance *instance;
    const dvfs_problem *problem;
    dvfs_keyed *order; /* by start */
    dvfs_arcs arcs;
    dvfs_slot *slots;
} ordering;

/* Start each job as early as its place in the order allows. */
static bool meets_deadlines(const ordering *o, double speed)
{
    for (size_t i = 0, arc = 0; i < o->problem->job_count; i++) {
        const size_t j = o->order[i].index;
        const dvfs_job *job = &o->problem->jobs[j];
        double start = job->release;
        for (; arc < o->arcs.count && o->arcs.items[arc].to == j; arc++)
            start = dvfs_max(start, o->slots[o->arcs.items[arc].from].end);
        o->slots[j] = (dvfs_slot){j, start, start + dvfs_job_duration(job, speed)};
        if (o->slots[j].end > job->deadline)
            return false;
    }
    return true;
}

static double speed_for(const dvfs_problem *problem, size_t job, double length)
{
    return dvfs_job_speed_for_rate(&problem->jobs[job], problem->jobs[job].work / length);
}

static double peak_speed(const dvfs_problem *problem, const dvfs_slot *slots)
{
    double peak = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        peak = dvfs_max(peak, speed_for(problem, j, slots[j].end - slots[j].start));
    return peak;
}

static bool offer_in_order(ordering *o, double too_slow, dvfs_candidates *candidates)
{
    o->arcs.count = 0;
    dvfs_slots_order(o->slots, o->problem->job_count, o->order);
    if (!dvfs_arcs_of_slots(o->problem, o->slots, &o->arcs))
        return false;
    double enough = dvfs_min(2 * dvfs_max(peak_speed(o->problem, o->slots), too_slow),
                             dvfs_platform_top_speed(&o->problem->platform));
    for (int step = 0; step < SINGLE_SPEED_BISECTIONS; step++) {
        const double middle = sqrt(too_slow) * sqrt(enough);
        if (meets_deadlines(o, middle))
            enough = middle;
        else
            too_slow = middle;
    }
    return !isfinite(enough) || !meets_deadlines(o, enough) ||
           dvfs_candidates_offer_slots(candidates, o->instance, o->slots);
}

static bool lower_the_peak(const dvfs_instance *whole, const dvfs_solve_options *options,
                           dvfs_slot *slots, dvfs_arena *arena)
{
    dvfs_problem problem = whole->problem;
    problem.platform = dvfs_platform_default(problem.platform.processors);
    problem.platform.alpha = SINGLE_SPEED_ALPHA;
    if (dvfs_problem_memory_bound(&problem))
        problem.platform.max_speed = dvfs_platform_top_speed(&whole->problem.platform);
    double *ideal = DVFS_NEW(arena, double, problem.job_count);
    if (!ideal)
        return false;
    memcpy(ideal, whole->ideal, problem.job_count * sizeof *ideal);
    dvfs_instance steep;
    return dvfs_instance_init(&steep, &problem, ideal, arena) && dvfs_solve(&steep, options, slots);
}

/* No schedule has a lower peak than the fluid one. */
static double least_peak(const dvfs_instance *instance)
{
    double peak = 0;
    for (size_t j = 0; j < instance->problem.job_count; j++)
        peak = dvfs_max(peak, speed_for(&instance->problem, j, instance->ideal[j]));
    return peak;
}

/* No schedule costs less if all its jobs run at `speed` or faster. */
static double energy_at(const dvfs_instance *whole, const dvfs_problem *billed, double speed)
{
    const dvfs_span span = dvfs_problem_span(billed);
    const double horizon =
        billed->horizon == DVFS_HORIZON_DEADLINE ? span.deadline - span.release : 0;
    double energy = dvfs_platform_resting_power(&billed->platform) *
                    (double)billed->platform.processors * horizon;
    for (size_t j = 0; j < billed->job_count; j++) {
        const dvfs_job *job = &billed->jobs[j];
        energy +=
            dvfs_job_volume(job) * dvfs_curve_cost(whole->curves[j], dvfs_job_rate(job, speed));
    }
    return energy;
}

bool dvfs_offer_single_speed(const dvfs_instance *whole, const dvfs_slot *slots,
                             const dvfs_settings *settings, double share,
                             dvfs_candidates *candidates)
{
    const size_t count = whole->problem.job_count;
    const double peak = least_peak(whole);
    if (energy_at(whole, candidates->problem, peak) >= candidates->outcome.energy)
        return true;
    dvfs_arena arena = {0};
    ordering o = {.instance = whole,
                  .problem = &whole->problem,
                  .order = DVFS_NEW(&arena, dvfs_keyed, count),
                  .slots = DVFS_NEW(&arena, dvfs_slot, count)};
    const dvfs_solve_options options = {
        .settings = settings, .phase = "levelling", .share = share, .initial = slots};
    bool ok = !arena.failed;
    if (ok)
        memcpy(o.slots, slots, count * sizeof *slots);
    ok = ok && offer_in_order(&o, peak, candidates) &&
         lower_the_peak(whole, &options, o.slots, &arena) && offer_in_order(&o, peak, candidates);
    free(o.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}
