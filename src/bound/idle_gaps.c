/* Count the awake processors in layers: layer i is on while at least i are awake. It must be on at
 * some moment in the window of each job of size i or more, and it has no work while the open
 * windows hold jobs of fewer than i processors in all. Such a job's window has no time of the
 * second kind, so these jobs' releases cut that time into gaps. In each gap the layer either stays
 * on and idles, or goes off and comes back.
 *
 * From one layer to the next, intervals join the gaps and gaps merge, so a union-find structure
 * follows all the layers in O(n log n). */
#include "bound/idle_gaps.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/grid.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* Gap g ends at the release of the job in place g by release. The last ends with the horizon. */
typedef struct {
    size_t *merged_into; /* per gap: itself, or a later gap */
    double *lengths;
    size_t last;
    double idle_power; /* these three are above the resting power */
    double down_energy;
    double up_energy;
    long double energy; /* of the present layer; long, since it is kept by subtraction */
} layer;

static size_t find_gap(layer *l, size_t gap)
{
    while (l->merged_into[gap] != gap)
        gap = l->merged_into[gap] = l->merged_into[l->merged_into[gap]];
    return gap;
}

static double gap_energy(const layer *l, size_t gap)
{
    return dvfs_min(l->idle_power * l->lengths[gap],
                    l->down_energy + (gap == l->last ? 0 : l->up_energy));
}

static void lengthen(layer *l, size_t gap, double length)
{
    const size_t own = find_gap(l, gap);
    l->energy -= gap_energy(l, own);
    l->lengths[own] += length;
    l->energy += gap_energy(l, own);
}

static void merge_with_next(layer *l, size_t gap)
{
    l->energy -= gap_energy(l, gap);
    l->merged_into[gap] = gap + 1;
    lengthen(l, gap, l->lengths[gap]);
}

static layer first_layer(const dvfs_problem *problem, dvfs_arena *arena)
{
    const dvfs_platform *platform = &problem->platform;
    const dvfs_sleep *sleep = platform->sleep;
    const double resting = dvfs_platform_resting_power(platform);
    /* The horizon may end while a processor goes down, which then counts as idling. */
    const double idle_power = sleep->down_time > 0
                                  ? dvfs_min(platform->idle_power, sleep->down_power)
                                  : platform->idle_power;
    layer l = {.merged_into = DVFS_NEW(arena, size_t, problem->job_count + 1),
               .lengths = DVFS_NEW(arena, double, problem->job_count + 1),
               .last = problem->job_count,
               .idle_power = idle_power - resting,
               .down_energy = sleep->down_time * (sleep->down_power - resting),
               .up_energy = sleep->up_time * (sleep->up_power - resting)};
    for (size_t gap = 0; l.merged_into && gap <= l.last; gap++)
        l.merged_into[gap] = gap;
    return l;
}

/* What changes above each layer: first the jobs by release, and then the intervals. `gaps` gets the
 * gap that each interval lies in. */
static void list_changes(const dvfs_problem *problem, const dvfs_grid *grid, dvfs_keyed *changes,
                         size_t *gaps)
{
    const size_t count = problem->job_count;
    for (size_t i = 0; i < count; i++)
        changes[i] = (dvfs_keyed){(double)problem->jobs[grid->by_release[i]].size, i};
    for (size_t k = 0, released = 0; k < grid->interval_count; k++) {
        while (released < count && grid->first[grid->by_release[released]] <= k)
            released++;
        gaps[k] = released;
        const size_t load = dvfs_min_size(grid->load[k], problem->platform.processors);
        changes[count + k] = (dvfs_keyed){(double)load, count + k};
    }
    dvfs_keyed_sort(changes, count + grid->interval_count);
}

static bool sum_layers(const dvfs_problem *problem, const dvfs_grid *grid, double end,
                       double *energy, dvfs_arena *arena)
{
    const size_t change_count = problem->job_count + grid->interval_count;
    dvfs_keyed *changes = DVFS_NEW(arena, dvfs_keyed, change_count);
    size_t *gaps = DVFS_NEW(arena, size_t, grid->interval_count);
    layer l = first_layer(problem, arena);
    if (arena->failed)
        return false;
    list_changes(problem, grid, changes, gaps);
    for (size_t i = 0; i < change_count; i++) {
        if (changes[i].index < problem->job_count) {
            merge_with_next(&l, changes[i].index);
        } else {
            const size_t k = changes[i].index - problem->job_count;
            lengthen(&l, gaps[k], dvfs_max(dvfs_min(grid->times[k + 1], end) - grid->times[k], 0));
        }
        const double next =
            i + 1 < change_count ? changes[i + 1].key : (double)problem->platform.processors;
        *energy += (next - changes[i].key) * dvfs_max((double)l.energy, 0);
    }
    return true;
}

bool dvfs_idle_gaps_bound(const dvfs_problem *problem, double end, double *energy)
{
    *energy = 0;
    if (!problem->platform.sleep)
        return true;
    dvfs_arena arena = {0};
    dvfs_grid grid;
    const bool ok =
        dvfs_grid_init(&grid, problem, &arena) && sum_layers(problem, &grid, end, energy, &arena);
    dvfs_arena_clear(&arena);
    return ok;
}
