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

static bool find_levels(const dvfs_problem *problem, const dvfs_settings *settings,
                        dvfs_fluid *fluid, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    const effort_budget *budget = &BUDGETS[settings->effort];
    const size_t pairs = budget->pairs + budget->pairs_per_job * count;
    const dvfs_fluid_options options = {
        .steps = budget->steps + budget->steps_per_job * (double)count, .settings = settings};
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

bool dvfs_fluid_bound_solve(const dvfs_problem *problem, const dvfs_curves *curves,
                            const dvfs_settings *settings, dvfs_fluid_bound *bound,
                            dvfs_arena *arena)
{
    *bound = (dvfs_fluid_bound){.durations = DVFS_NEW(arena, double, problem->job_count),
                                .prices = DVFS_NEW(arena, double, problem->job_count)};
    dvfs_arena scratch = {0};
    dvfs_price_levels by_price;
    dvfs_fluid fluid = {.by_price = curves->count > 1 ? &by_price : NULL};
    const bool ok =
        !arena->failed &&
        (!fluid.by_price || dvfs_price_levels_init(&by_price, problem, curves, &scratch)) &&
        find_levels(problem, settings, &fluid, &scratch) &&
        prove(problem, curves, &fluid, bound, &scratch);
    dvfs_arena_clear(&scratch);
    return ok;
}
