#include "bound/dual.h"

#include <stdbool.h>
#include <stddef.h>

#include "bound/blocks.h"
#include "bound/fluid.h"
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

double dvfs_dual_value(const dvfs_problem *problem, const dvfs_curve *curve,
                       const dvfs_fluid *fluid, double *prices)
{
    long double value = 0;
    for (size_t k = 0; k < fluid->blocks.count; k++) {
        prices[k] = dvfs_curve_price(curve, 1 / fluid->block_levels[k]);
        value -= prices[k] * fluid->blocks.items[k].capacity;
    }
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const double speed = dvfs_clamp(1 / fluid->job_levels[j], curve->cheapest, curve->top);
        const double price = dvfs_curve_price(curve, speed);
        const double net_price =
            price * job->work / speed - weighted_time(job, price, &fluid->blocks, prices);
        value += (double)job->size * (job->work * dvfs_curve_cost(curve, speed) + net_price);
    }
    return (double)value;
}

bool dvfs_dual_refutes(const dvfs_problem *problem, double top_speed, const dvfs_fluid *fluid)
{
    const dvfs_time_blocks *blocks = &fluid->blocks;
    const double least_level = (1 - 1e-7) / top_speed;
    double available = 0;
    for (size_t k = 0; k < blocks->count; k++)
        if (fluid->block_levels[k] < least_level)
            available += blocks->items[k].capacity;
    double needed = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        if (fluid->job_levels[j] >= least_level)
            continue;
        double elsewhere = dvfs_job_window(job) + dvfs_problem_time_tolerance(problem, job);
        for (size_t k = dvfs_time_blocks_after(blocks->items, blocks->count, job->release);
             k < blocks->count && blocks->items[k].start < job->deadline; k++)
            if (fluid->block_levels[k] < least_level)
                elsewhere -=
                    dvfs_time_block_overlap(&blocks->items[k], job->release, job->deadline);
        needed += (double)job->size * dvfs_max(job->work / top_speed - elsewhere, 0);
    }
    return needed > available * (1 + 1e-9);
}
