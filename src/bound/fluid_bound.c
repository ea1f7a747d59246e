#include "bound/fluid_bound.h"

#include <stdbool.h>
#include <stddef.h>

#include "bound/blocks.h"
#include "bound/dual.h"
#include "bound/fluid.h"
#include "bound/price_levels.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/grid.h"
#include "support/arena.h"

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

static const double CLEARLY_TOO_FAST = 0.99; /* of the level of the top speed */

static bool find_levels(const dvfs_problem *problem, dvfs_fluid_options options, dvfs_fluid *fluid,
                        dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    const effort_budget *budget = &BUDGETS[options.settings->effort];
    const size_t pairs = budget->pairs + budget->pairs_per_job * count;
    options.steps = budget->steps + budget->steps_per_job * (double)count;
    dvfs_grid grid;
    return dvfs_grid_init(&grid, problem, arena) &&
           dvfs_time_blocks_init(&fluid->blocks, problem, &grid, pairs, arena) &&
           dvfs_fluid_solve(fluid, problem, &grid, &options, arena);
}

static bool prove(const dvfs_problem *problem, const dvfs_curves *curves, const dvfs_fluid *fluid,
                  dvfs_fluid_bound *bound, dvfs_arena *arena)
{
    const dvfs_dual_prices prices = {bound->prices, DVFS_NEW(arena, double, fluid->blocks.count)};
    if (!prices.of_blocks)
        return false;
    bound->above_resting = dvfs_dual_value(problem, curves, fluid, prices);
    bound->infeasible = dvfs_dual_refutes(problem, curves, fluid);
    bound->pairs = fluid->blocks.pairs;
    for (size_t j = 0; j < problem->job_count; j++)
        bound->durations[j] = fluid->job_levels[j] * problem->jobs[j].work;
    return true;
}

static bool solve(const dvfs_problem *problem, const dvfs_curves *curves,
                  dvfs_fluid_options options, dvfs_fluid_bound *bound)
{
    dvfs_arena arena = {0};
    dvfs_price_levels by_price;
    dvfs_fluid fluid = {.by_price = curves->count > 1 ? &by_price : NULL};
    const bool ok =
        (!fluid.by_price || dvfs_price_levels_init(&by_price, problem, curves, &arena)) &&
        find_levels(problem, options, &fluid, &arena) &&
        prove(problem, curves, &fluid, bound, &arena);
    bound->gave_up = ok && fluid.gave_up;
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_fluid_bound_solve(const dvfs_problem *problem, const dvfs_curves *curves,
                            const dvfs_settings *settings, dvfs_fluid_goal goal,
                            dvfs_fluid_bound *bound, dvfs_arena *arena)
{
    *bound = (dvfs_fluid_bound){.durations = DVFS_NEW(arena, double, problem->job_count),
                                .prices = DVFS_NEW(arena, double, problem->job_count)};
    const dvfs_curve *only = curves->count == 1 ? curves->curves : NULL;
    dvfs_fluid_options options = {.settings = settings,
                                  .priced_curve = goal == DVFS_FLUID_PRICES ? only : NULL};
    if (goal == DVFS_FLUID_IF_FEASIBLE)
        options.least_level = CLEARLY_TOO_FAST * (only ? 1 / only->top : DVFS_LEVEL_TOP_SPEED);
    if (arena->failed || !solve(problem, curves, options, bound))
        return false;
    /* The tolerances of very short jobs can defeat the proof. */
    options.least_level = 0;
    return !bound->gave_up || bound->infeasible || solve(problem, curves, options, bound);
}
