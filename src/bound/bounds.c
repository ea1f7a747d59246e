#include "bound/bounds.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/fluid_bound.h"
#include "bound/idle_gaps.h"
#include "bound/last_finish.h"
#include "bound/prefix.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_problem *problem;
    const dvfs_settings *settings;
    dvfs_fluid_goal goal;
    dvfs_span span;
    dvfs_curves curves;
    dvfs_bounds *bounds;
    double *durations;
    double above_resting; /* the best bound so far on the energy above a resting machine's */
} bound_state;

static bool needs_more_than(const bound_state *b, const dvfs_job *job, double time)
{
    const dvfs_curve *curve = dvfs_curve_of(&b->curves, job);
    /* With no top speed, a job still takes longer than it waits for memory. */
    if (isinf(curve->top_speed))
        return job->memory_bound > 0 && job->work / time >= curve->top;
    return job->work / curve->top > time + 2 * dvfs_problem_time_tolerance(b->problem, job);
}

/* Take in the bound from the exact optimum of some relaxation, given job by job. */
static void bound_by_durations(bound_state *b, const double *durations)
{
    double energy = 0;
    for (size_t j = 0; j < b->problem->job_count; j++) {
        const dvfs_job *job = &b->problem->jobs[j];
        const double time = durations ? durations[j] : dvfs_job_window(job);
        energy += dvfs_job_volume(job) *
                  dvfs_curve_cost(dvfs_curve_of(&b->curves, job), job->work / time);
        b->bounds->infeasible |= needs_more_than(b, job, time);
        if (b->durations)
            b->durations[j] = time;
    }
    b->above_resting = fmax(b->above_resting, energy);
}

/* Whether every job costs at least what it does in the paper's model. */
static bool obeys_formula(const bound_state *b)
{
    const dvfs_platform *platform = &b->problem->platform;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate pstate = platform->pstates[i];
        if (pstate.power < platform->coefficient * pow(pstate.speed, platform->alpha) * (1 - 1e-13))
            return false;
    }
    return b->curves.curves[b->curves.count - 1].memory_bound == 0;
}

/* Its durations are the cheapest only when all jobs have one curve. */
static bool prefix_applies(const bound_state *b)
{
    return (b->span.common_release || b->span.common_deadline) && b->curves.count == 1;
}

/* In a common window the two programs are one. Where half a million windows share an end, the fluid
 * one would be merged so coarsely that it added next to nothing. */
static bool prefix_will_do(const bound_state *b)
{
    const bool vast = b->problem->job_count >= 500000 && b->settings->effort != DVFS_THOROUGH;
    return prefix_applies(b) && (vast || (b->span.common_release && b->span.common_deadline));
}

/* Whether nothing more is wanted. Only the relaxed bound uses the value of an infeasible problem.
 */
static bool is_refuted(const bound_state *b)
{
    return b->bounds->infeasible && b->goal == DVFS_FLUID_IF_FEASIBLE;
}

static bool bound_by_prefix(bound_state *b)
{
    dvfs_arena arena = {0};
    dvfs_prefix prefix;
    const bool solved = dvfs_prefix_solve(b->problem, &prefix, &arena);
    if (solved)
        bound_by_durations(b, prefix.durations);
    if (solved && obeys_formula(b))
        b->bounds->prefix = dvfs_prefix_energy(b->problem, &prefix);
    dvfs_arena_clear(&arena);
    return solved;
}

static bool bound_by_fluid(bound_state *b)
{
    dvfs_arena arena = {0};
    dvfs_fluid_bound fluid;
    const bool solved =
        dvfs_fluid_bound_solve(b->problem, &b->curves, b->settings, b->goal, &fluid, &arena);
    if (solved) {
        b->above_resting = fmax(b->above_resting, fluid.above_resting);
        b->bounds->infeasible |= fluid.infeasible;
        for (size_t j = 0; b->durations && j < b->problem->job_count; j++)
            b->durations[j] = fluid.durations[j];
    }
    dvfs_arena_clear(&arena);
    return solved;
}

/* Where memory-bound jobs overfill a machine with no top speed, the relaxation leaves the others
 * next to no time, which is of no use to a planner. */
static void lengthen_vanishing_durations(bound_state *b)
{
    if (!b->durations || !b->bounds->infeasible || isfinite(b->curves.curves->top_speed))
        return;
    for (size_t j = 0; j < b->problem->job_count; j++) {
        const dvfs_job *job = &b->problem->jobs[j];
        const double least = 1e-2 * dvfs_min(job->work, dvfs_job_window(job));
        b->durations[j] = dvfs_max(b->durations[j], least);
    }
}

/* Add what the machine draws whatever the jobs' speeds are. */
static bool add_horizon(bound_state *b, dvfs_bound_parts *parts)
{
    const dvfs_problem *problem = b->problem;
    dvfs_last_finish end = {.earliest = b->span.deadline, .energy = -INFINITY};
    double gaps;
    if (problem->horizon == DVFS_HORIZON_LAST_FINISH &&
        !dvfs_last_finish_bound(problem, &b->curves, b->settings, &end))
        return false;
    if (!dvfs_idle_gaps_bound(problem, end.earliest, &gaps))
        return false;
    parts->without_jobs = gaps + dvfs_platform_resting_power(&problem->platform) *
                                     (double)problem->platform.processors *
                                     (end.earliest - b->span.release);
    parts->bounds.lower =
        fmax(fmax(parts->without_jobs + b->above_resting, gaps + end.energy), parts->bounds.prefix);
    return true;
}

bool dvfs_bound_parts_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                              dvfs_fluid_goal goal, dvfs_bound_parts *parts, double *durations)
{
    *parts = (dvfs_bound_parts){.bounds = {.prefix = NAN, .lower = NAN}};
    bound_state b = {.problem = problem,
                     .settings = settings,
                     .goal = goal,
                     .span = dvfs_problem_span(problem),
                     .bounds = &parts->bounds,
                     .above_resting = -INFINITY};
    b.durations = durations;
    dvfs_arena arena = {0};
    bool ok = dvfs_curves_init(&b.curves, problem, &arena);
    if (ok)
        bound_by_durations(&b, NULL);
    ok = ok && (!prefix_applies(&b) || bound_by_prefix(&b));
    ok = ok && (prefix_will_do(&b) || is_refuted(&b) || bound_by_fluid(&b));
    ok = ok && (is_refuted(&b) || add_horizon(&b, parts));
    if (ok)
        lengthen_vanishing_durations(&b);
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_bounds_with_durations(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, double *durations)
{
    dvfs_bound_parts parts;
    const dvfs_fluid_goal goal = durations ? DVFS_FLUID_DURATIONS : DVFS_FLUID_IF_FEASIBLE;
    const bool ok = dvfs_bound_parts_compute(problem, settings, goal, &parts, durations);
    *bounds = parts.bounds;
    if (bounds->infeasible)
        bounds->lower = NAN;
    return ok;
}

dvfs_status dvfs_bounds_validate(const dvfs_problem *problem, const dvfs_settings *settings,
                                 dvfs_error *error)
{
    const dvfs_status status = dvfs_problem_validate(problem, error);
    if (status == DVFS_OK && (size_t)settings->effort > DVFS_THOROUGH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such effort");
    return status;
}

dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error)
{
    *bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
    const dvfs_status status = dvfs_bounds_validate(problem, settings, error);
    if (status != DVFS_OK)
        return status;
    if (!problem->job_count) {
        *bounds = (dvfs_bounds){0};
        return DVFS_OK;
    }
    if (!dvfs_bounds_with_durations(problem, settings, bounds, NULL))
        return dvfs_fail_memory(error);
    return isinf(bounds->lower) ? dvfs_fail_overflow(error) : DVFS_OK;
}
