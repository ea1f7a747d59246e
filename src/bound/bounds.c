#include "bound/bounds.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/blocks.h"
#include "bound/dual.h"
#include "bound/fluid.h"
#include "bound/prefix.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "model/grid.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/fail.h"

/* Pairs of a job and a block, and passes over them. No 2,000 jobs make over 4 million pairs. */
typedef struct {
    size_t pairs;
    size_t pairs_per_job;
    double steps;
    double steps_per_job;
} effort_budget;

static const effort_budget BUDGETS[] = {
    [DVFS_QUICK] = {2000000, 4, 2e8, 200},
    [DVFS_NORMAL] = {4000000, 6, 1e9, 400},
    [DVFS_THOROUGH] = {32000000, 32, 1e10, 4000},
};

typedef struct {
    const dvfs_problem *problem;
    dvfs_curve curve;
    dvfs_bounds *bounds;
    double *durations;
    double above_idle; /* the best bound so far on the energy above an idle machine's */
} bound_state;

/* Take in the bound from the exact optimum of some relaxation, given job by job. */
static void bound_by_durations(bound_state *b, const double *durations)
{
    double energy = 0;
    for (size_t j = 0; j < b->problem->job_count; j++) {
        const dvfs_job *job = &b->problem->jobs[j];
        const double time = durations ? durations[j] : dvfs_job_window(job);
        energy += dvfs_job_volume(job) * dvfs_curve_cost(&b->curve, job->work / time);
        b->bounds->infeasible |=
            job->work / b->curve.top > time + 2 * dvfs_problem_time_tolerance(b->problem, job);
        if (b->durations)
            b->durations[j] = time;
    }
    b->above_idle = fmax(b->above_idle, energy);
}

static bool obeys_formula(const dvfs_platform *platform)
{
    for (size_t i = 0; i < platform->pstate_count; i++) {
        const dvfs_pstate pstate = platform->pstates[i];
        if (pstate.power < platform->coefficient * pow(pstate.speed, platform->alpha) * (1 - 1e-13))
            return false;
    }
    return true;
}

static bool bound_by_prefix(bound_state *b)
{
    dvfs_arena arena = {0};
    dvfs_prefix prefix;
    const bool solved = dvfs_prefix_solve(b->problem, &prefix, &arena);
    if (solved)
        bound_by_durations(b, prefix.durations);
    if (solved && obeys_formula(&b->problem->platform))
        b->bounds->prefix = dvfs_prefix_energy(b->problem, &prefix);
    dvfs_arena_clear(&arena);
    return solved;
}

static bool bound_by_fluid(bound_state *b, const dvfs_settings *settings, dvfs_arena *arena)
{
    const dvfs_problem *problem = b->problem;
    const size_t count = problem->job_count;
    const effort_budget *budget = &BUDGETS[settings->effort];
    const size_t pairs = budget->pairs + budget->pairs_per_job * count;
    const dvfs_fluid_options options = {
        .steps = budget->steps + budget->steps_per_job * (double)count, .settings = settings};
    dvfs_grid grid;
    dvfs_fluid fluid;
    if (!dvfs_grid_init(&grid, problem, arena) ||
        !dvfs_time_blocks_init(&fluid.blocks, problem, &grid, pairs, arena) ||
        !dvfs_fluid_solve(&fluid, problem, &grid, &options, arena))
        return false;
    double *prices = DVFS_NEW(arena, double, fluid.blocks.count);
    if (!prices)
        return false;
    b->above_idle = fmax(b->above_idle, dvfs_dual_value(problem, &b->curve, &fluid, prices));
    b->bounds->infeasible |= dvfs_dual_refutes(problem, b->curve.top, &fluid);
    for (size_t j = 0; b->durations && j < count; j++)
        b->durations[j] = fluid.job_levels[j] * problem->jobs[j].work;
    return true;
}

/* In a common window the two programs are one. Where half a million windows share an end, the fluid
 * one would be merged so coarsely that it added next to nothing. */
static bool prefix_will_do(const dvfs_problem *problem, dvfs_span span, dvfs_effort effort)
{
    if (problem->job_count >= 500000 && effort != DVFS_THOROUGH)
        return span.common_release || span.common_deadline;
    return span.common_release && span.common_deadline;
}

bool dvfs_bounds_with_durations(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, double *durations)
{
    *bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
    const dvfs_platform *platform = &problem->platform;
    const dvfs_span span = dvfs_problem_span(problem);
    bound_state b = {.problem = problem, .bounds = bounds, .above_idle = -INFINITY};
    b.durations = durations;
    dvfs_arena arena = {0};
    bool ok = dvfs_curve_init(&b.curve, platform, &arena);
    if (ok)
        bound_by_durations(&b, NULL);
    if (ok && (span.common_release || span.common_deadline))
        ok = bound_by_prefix(&b);
    if (ok && !prefix_will_do(problem, span, settings->effort))
        ok = bound_by_fluid(&b, settings, &arena);
    dvfs_arena_clear(&arena);
    const double idle =
        platform->idle_power * (double)platform->processors * (span.deadline - span.release);
    if (ok && !bounds->infeasible)
        bounds->lower = fmax(idle + b.above_idle, bounds->prefix);
    return ok;
}

dvfs_status dvfs_bounds_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_bounds *bounds, dvfs_error *error)
{
    *bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
    const dvfs_status status = dvfs_problem_validate(problem, error);
    if (status != DVFS_OK)
        return status;
    if ((size_t)settings->effort > DVFS_THOROUGH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such effort");
    if (!problem->job_count) {
        *bounds = (dvfs_bounds){0};
        return DVFS_OK;
    }
    if (!dvfs_bounds_with_durations(problem, settings, bounds, NULL))
        return dvfs_fail_memory(error);
    return isinf(bounds->lower) ? dvfs_fail_overflow(error) : DVFS_OK;
}
