#include "bound/blocks.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"

/* One block from congested interval `first`, over at most `reach` intervals. Returns its end. */
static size_t add_block(dvfs_time_blocks *blocks, const dvfs_grid *grid, size_t processors,
                        size_t first, size_t reach)
{
    size_t end = dvfs_min_size(first + reach, grid->interval_count);
    while (grid->load[end - 1] <= processors)
        end--;
    double capacity = 0;
    for (size_t k = first; k < end; k++)
        capacity += (double)dvfs_min_size(grid->load[k], processors) *
                    (grid->times[k + 1] - grid->times[k]);
    blocks->items[blocks->count] =
        (dvfs_time_block){grid->times[first], grid->times[end], capacity, blocks->count};
    blocks->count++;
    blocks->merged |= end > first + 1;
    return end;
}

/* A block takes an interval more for every `crowd_per_interval` jobs that share it. */
static void lay_out(dvfs_time_blocks *blocks, const dvfs_problem *problem, const dvfs_grid *grid,
                    size_t crowd_per_interval)
{
    *blocks = (dvfs_time_blocks){.items = blocks->items};
    const size_t processors = problem->platform.processors;
    size_t released = 0;
    for (size_t k = 0; k < grid->interval_count;) {
        const size_t first = k++;
        if (grid->load[first] > processors) {
            const size_t reach = 1 + grid->crowd[first] / crowd_per_interval;
            k = add_block(blocks, grid, processors, first, reach);
            blocks->pairs += grid->crowd[first];
        }
        for (; released < problem->job_count && grid->first[grid->by_release[released]] < k;
             released++)
            blocks->pairs += grid->first[grid->by_release[released]] > first;
    }
}

bool dvfs_time_blocks_init(dvfs_time_blocks *blocks, const dvfs_problem *problem,
                           const dvfs_grid *grid, size_t pair_limit, dvfs_arena *arena)
{
    blocks->items = DVFS_NEW(arena, dvfs_time_block, grid->interval_count);
    if (!blocks->items)
        return false;
    size_t crowd_per_interval = problem->job_count + 1;
    lay_out(blocks, problem, grid, crowd_per_interval);
    while (blocks->pairs > pair_limit && crowd_per_interval > 1) {
        crowd_per_interval =
            dvfs_min_size(crowd_per_interval * 3 / 4, 1 + 4 * pair_limit / grid->interval_count);
        lay_out(blocks, problem, grid, crowd_per_interval);
    }
    return true;
}

size_t dvfs_time_blocks_after(const dvfs_time_block *blocks, size_t count, double time)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (blocks[middle].end <= time)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

size_t dvfs_time_blocks_before(const dvfs_time_block *blocks, size_t count, double time)
{
    const size_t after = dvfs_time_blocks_after(blocks, count, time);
    return after + (after < count && blocks[after].start < time);
}
