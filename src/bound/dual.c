#include "bound/dual.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/blocks.h"
#include "bound/fluid.h"
#include "bound/price_levels.h"
#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "support/numeric.h"

/* The job's time, each moment weighted by how far `own_price` exceeds the price then. */
static double weighted_time(const dvfs_job *job, double own_price, const dvfs_time_blocks *blocks,
                            const double *prices)
{
    double sum = 0;
    double from = job->release;
    for (size_t k = dvfs_time_blocks_after(blocks->items, blocks->count, job->release);
         k < blocks->count && blocks->items[k].start < job->deadline; k++) {
        const dvfs_time_block *block = &blocks->items[k];
        sum += own_price * dvfs_max(block->start - from, 0) +
               dvfs_max(own_price - prices[k], 0) *
                   dvfs_time_block_overlap(block, job->release, job->deadline);
        from = block->end;
    }
    return sum + own_price * dvfs_max(job->deadline - from, 0);
}

static double block_price(const dvfs_curves *curves, const dvfs_fluid *fluid, size_t block)
{
    const double level = fluid->block_levels[block];
    return fluid->by_price ? dvfs_price_levels_price(fluid->by_price, level)
                           : dvfs_curve_price(curves->curves, 1 / level);
}

/* A price at which `speed` is the job's cheapest. At a P-state and at the top speed many are, and
 * the one nearest to the price of the job's subproblem gives the highest bound. */
static double job_price(const dvfs_curve *curve, const dvfs_fluid *fluid, size_t job, double speed)
{
    if (!fluid->by_price)
        return dvfs_curve_price(curve, speed);
    const double shared =
        dvfs_price_levels_price(fluid->by_price, fluid->by_price->job_levels[job]);
    /* A job with time to spare is slower than its cheapest speed here, and its price is 0. */
    const double needed = dvfs_min(1 / fluid->job_levels[job], speed);
    const double faster = needed * (1 + 1e-12);
    return dvfs_clamp(shared, dvfs_curve_price(curve, needed * (1 - 1e-12)),
                      faster < curve->top ? dvfs_curve_price(curve, faster) : INFINITY);
}

double dvfs_dual_value(const dvfs_problem *problem, const dvfs_curves *curves,
                       const dvfs_fluid *fluid, dvfs_dual_prices prices)
{
    long double value = 0;
    for (size_t k = 0; k < fluid->blocks.count; k++) {
        prices.of_blocks[k] = block_price(curves, fluid, k);
        value -= prices.of_blocks[k] * fluid->blocks.items[k].capacity;
    }
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const dvfs_curve *curve = dvfs_curve_of(curves, job);
        const double speed = dvfs_clamp(1 / fluid->job_levels[j], curve->cheapest, curve->top);
        const double price = prices.of_jobs[j] = job_price(curve, fluid, j, speed);
        const double net_price =
            price * job->work / speed - weighted_time(job, price, &fluid->blocks, prices.of_blocks);
        value += (double)job->size * (job->work * dvfs_curve_cost(curve, speed) + net_price);
    }
    return (double)value;
}

bool dvfs_dual_refutes(const dvfs_problem *problem, const dvfs_curves *curves,
                       const dvfs_fluid *fluid)
{
    const dvfs_time_blocks *blocks = &fluid->blocks;
    const double clearly_below = 1 - 1e-7;
    const double least_level = fluid->by_price ? clearly_below * DVFS_LEVEL_TOP_SPEED
                                               : clearly_below / curves->curves->top;
    double available = 0;
    for (size_t k = 0; k < blocks->count; k++)
        if (fluid->block_levels[k] < least_level)
            available += blocks->items[k].capacity;
    double needed = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const double top = dvfs_curve_of(curves, job)->top;
        if (fluid->job_levels[j] >= clearly_below / top)
            continue;
        double elsewhere = dvfs_job_window(job) + dvfs_problem_time_tolerance(problem, job);
        for (size_t k = dvfs_time_blocks_after(blocks->items, blocks->count, job->release);
             k < blocks->count && blocks->items[k].start < job->deadline; k++)
            if (fluid->block_levels[k] < least_level)
                elsewhere -=
                    dvfs_time_block_overlap(&blocks->items[k], job->release, job->deadline);
        needed += (double)job->size * dvfs_max(job->work / top - elsewhere, 0);
    }
    return needed > available * (1 + 1e-9);
}
