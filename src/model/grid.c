#include "model/grid.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "support/arena.h"
#include "support/keyed.h"

/* Event 2j is job j's release, and event 2j + 1 its deadline. */
static void sweep(dvfs_grid *grid, const dvfs_problem *problem, const dvfs_keyed *events)
{
    size_t interval = 0;
    size_t released = 0;
    size_t load = 0;
    size_t crowd = 0;
    for (size_t i = 0; i < 2 * problem->job_count; i++) {
        const size_t job = events[i].index / 2;
        interval += i > 0 && events[i].key > events[i - 1].key;
        if (events[i].index % 2) {
            grid->end[job] = interval;
            load -= problem->jobs[job].size;
            crowd--;
        } else {
            grid->first[job] = interval;
            grid->by_release[released++] = job;
            load += problem->jobs[job].size;
            crowd++;
        }
        grid->times[interval] = events[i].key;
        grid->load[interval] = load;
        grid->crowd[interval] = crowd;
    }
    grid->interval_count = interval;
}

bool dvfs_grid_init(dvfs_grid *grid, const dvfs_problem *problem, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    *grid = (dvfs_grid){.times = DVFS_NEW(arena, double, 2 * count),
                        .load = DVFS_NEW(arena, size_t, 2 * count),
                        .crowd = DVFS_NEW(arena, size_t, 2 * count),
                        .first = DVFS_NEW(arena, size_t, count),
                        .end = DVFS_NEW(arena, size_t, count),
                        .by_release = DVFS_NEW(arena, size_t, count)};
    dvfs_keyed *events = arena->failed ? NULL : calloc(2 * count, sizeof *events);
    if (!events)
        return false;
    for (size_t j = 0; j < count; j++) {
        events[2 * j] = (dvfs_keyed){problem->jobs[j].release, 2 * j};
        events[2 * j + 1] = (dvfs_keyed){problem->jobs[j].deadline, 2 * j + 1};
    }
    dvfs_keyed_sort(events, 2 * count);
    sweep(grid, problem, events);
    free(events);
    return true;
}
