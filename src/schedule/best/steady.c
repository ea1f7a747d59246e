/* A search on a very steep power curve finds an order with a low peak of speed. Bisection then
 * finds the least speed at which that order meets every deadline. */
#include "schedule/best/steady.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/contest.h"
#include "schedule/best/instance.h"
#include "schedule/best/solve.h"
#include "schedule/best/tariff.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double STEEP_ALPHA = 8;

enum {
    BISECTIONS = 60
};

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

static bool offer_in_order(ordering *o, double too_slow, dvfs_contest *contest)
{
    o->arcs.count = 0;
    dvfs_slots_order(o->slots, o->problem->job_count, o->order);
    if (!dvfs_arcs_of_slots(o->problem, o->slots, &o->arcs))
        return false;
    double enough = 2 * dvfs_max(peak_speed(o->problem, o->slots), too_slow);
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = sqrt(too_slow) * sqrt(enough);
        *(meets_deadlines(o, middle) ? &enough : &too_slow) = middle;
    }
    return !isfinite(enough) || !meets_deadlines(o, enough) ||
           dvfs_contest_offer_slots(contest, o->slots);
}

static bool lower_the_peak(const dvfs_instance *whole, double peak,
                           const dvfs_solve_options *options, dvfs_slot *slots, dvfs_arena *arena)
{
    dvfs_curve curve;
    dvfs_tariff tariff;
    dvfs_instance steep = {whole->problem, whole->ideal, &curve, &tariff, 0};
    steep.problem.platform = dvfs_platform_default(whole->problem.platform.processors);
    steep.problem.platform.alpha = STEEP_ALPHA;
    return dvfs_curve_init(&curve, &steep.problem.platform, arena) &&
           dvfs_tariff_init(&tariff, &curve, peak, INFINITY, arena) &&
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

bool dvfs_steady(const dvfs_instance *whole, const dvfs_slot *slots, const dvfs_settings *settings,
                 double share, dvfs_contest *contest)
{
    const size_t count = whole->problem.job_count;
    const double peak = least_peak(whole);
    if (energy_at(whole, peak) >= contest->winner->energy)
        return true;
    dvfs_arena arena = {0};
    ordering o = {.problem = &whole->problem,
                  .order = DVFS_NEW(&arena, dvfs_keyed, count),
                  .slots = DVFS_NEW(&arena, dvfs_slot, count)};
    const dvfs_solve_options options = {settings, "levelling", share, slots, false, false};
    bool ok = !arena.failed;
    if (ok)
        memcpy(o.slots, slots, count * sizeof *slots);
    ok = ok && offer_in_order(&o, peak, contest) &&
         lower_the_peak(whole, peak, &options, o.slots, &arena) &&
         offer_in_order(&o, peak, contest);
    free(o.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}
