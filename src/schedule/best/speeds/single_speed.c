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
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/solve.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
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
        o->slots[j] = (dvfs_slot){j, start, start + job->work / speed};
        if (o->slots[j].end > job->deadline)
            return false;
    }
    return true;
}

static double peak_speed(const dvfs_problem *problem, const dvfs_slot *slots)
{
    double peak = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        peak = dvfs_max(peak, problem->jobs[j].work / (slots[j].end - slots[j].start));
    return peak;
}

static bool offer_in_order(ordering *o, double too_slow, dvfs_candidates *candidates)
{
    o->arcs.count = 0;
    dvfs_slots_order(o->slots, o->problem->job_count, o->order);
    if (!dvfs_arcs_of_slots(o->problem, o->slots, &o->arcs))
        return false;
    double enough = 2 * dvfs_max(peak_speed(o->problem, o->slots), too_slow);
    for (int step = 0; step < SINGLE_SPEED_BISECTIONS; step++) {
        const double middle = sqrt(too_slow) * sqrt(enough);
        if (meets_deadlines(o, middle))
            enough = middle;
        else
            too_slow = middle;
    }
    return !isfinite(enough) || !meets_deadlines(o, enough) ||
           dvfs_candidates_offer_slots(candidates, o->slots);
}

static bool lower_the_peak(const dvfs_instance *whole, double peak,
                           const dvfs_solve_options *options, dvfs_slot *slots, dvfs_arena *arena)
{
    dvfs_curve curve;
    dvfs_cost_table costs;
    dvfs_instance steep = {whole->problem, whole->ideal, &curve, &costs, 0};
    steep.problem.platform = dvfs_platform_default(whole->problem.platform.processors);
    steep.problem.platform.alpha = SINGLE_SPEED_ALPHA;
    return dvfs_curve_init(&curve, &steep.problem.platform, arena) &&
           dvfs_cost_table_init(&costs, &curve, peak, INFINITY, arena) &&
           dvfs_solve(&steep, options, slots);
}

/* No schedule has a lower peak than the fluid one. */
static double least_peak(const dvfs_instance *instance)
{
    double peak = 0;
    for (size_t j = 0; j < instance->problem.job_count; j++)
        peak = dvfs_max(peak, instance->problem.jobs[j].work / instance->ideal[j]);
    return peak;
}

static double energy_at(const dvfs_instance *whole, double speed)
{
    const dvfs_problem *problem = &whole->problem;
    const dvfs_span span = dvfs_problem_span(problem);
    double volume = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        volume += dvfs_job_volume(&problem->jobs[j]);
    return volume * dvfs_curve_cost(whole->curve, speed) +
           problem->platform.idle_power * (double)problem->platform.processors *
               (span.deadline - span.release);
}

bool dvfs_offer_single_speed(const dvfs_instance *whole, const dvfs_slot *slots,
                             const dvfs_settings *settings, double share,
                             dvfs_candidates *candidates)
{
    const size_t count = whole->problem.job_count;
    const double peak = least_peak(whole);
    if (energy_at(whole, peak) >= candidates->chosen->energy)
        return true;
    dvfs_arena arena = {0};
    ordering o = {.problem = &whole->problem,
                  .order = DVFS_NEW(&arena, dvfs_keyed, count),
                  .slots = DVFS_NEW(&arena, dvfs_slot, count)};
    const dvfs_solve_options options = {
        .settings = settings, .phase = "levelling", .share = share, .initial = slots};
    bool ok = !arena.failed;
    if (ok)
        memcpy(o.slots, slots, count * sizeof *slots);
    ok = ok && offer_in_order(&o, peak, candidates) &&
         lower_the_peak(whole, peak, &options, o.slots, &arena) &&
         offer_in_order(&o, peak, candidates);
    free(o.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}
