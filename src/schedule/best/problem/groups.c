#include "schedule/best/problem/groups.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/numeric.h"

/* Windows that overlap by a few ulps were meant to touch, and placing the slots parts them. */
static bool is_congested(const dvfs_problem *problem, const dvfs_grid *grid, size_t k)
{
    return grid->load[k] > problem->platform.processors &&
           grid->times[k + 1] - grid->times[k] > 4 * DBL_EPSILON * fabs(grid->times[k]);
}

bool dvfs_groups_find(dvfs_groups *groups, const dvfs_problem *problem, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    *groups = (dvfs_groups){DVFS_NEW(arena, size_t, count), DVFS_NEW(arena, size_t, count + 1), 0};
    dvfs_arena scratch = {0};
    size_t *congested_before = DVFS_NEW(&scratch, size_t, 2 * count + 1);
    dvfs_grid grid;
    const bool ok = dvfs_grid_init(&grid, problem, &scratch) && !arena->failed;
    for (size_t k = 0; ok && k < grid.interval_count; k++)
        congested_before[k + 1] = congested_before[k] + is_congested(problem, &grid, k);
    for (size_t i = 0, reach = 0, listed = 0; ok && i < count; i++) {
        const size_t job = grid.by_release[i];
        const size_t first = congested_before[grid.first[job]];
        const size_t end = congested_before[grid.end[job]];
        if (first == end)
            continue;
        groups->count += first >= reach;
        reach = dvfs_max_size(reach, end);
        groups->jobs[listed++] = job;
        groups->starts[groups->count] = listed;
    }
    dvfs_arena_clear(&scratch);
    return ok;
}
