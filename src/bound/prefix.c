#include "bound/prefix.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* The jobs so far, in groups that share a level of duration per work. */
typedef struct {
    dvfs_heap highest; /* keyed by minus the level */
    double *volumes;   /* per group */
    long double area;  /* processor-time of all groups; long, since it is kept by subtraction */
} groups;

/* Lower the highest groups to one level, at which all fit `capacity`, and make them one group. */
static double lower_to_fit(groups *all, double capacity)
{
    size_t name;
    double volume = 0;
    double level;
    do {
        const dvfs_keyed top = dvfs_heap_pop(&all->highest);
        name = top.index;
        volume += all->volumes[name];
        all->area = all->highest.count ? all->area + (long double)top.key * all->volumes[name] : 0;
        level = (double)(capacity - all->area) / volume;
    } while (all->highest.count && level < -all->highest.items[0].key);
    all->volumes[name] = volume;
    all->area += (long double)level * volume;
    dvfs_heap_push(&all->highest, -level, name);
    return level;
}

static void find_levels(const dvfs_problem *problem, dvfs_prefix *prefix, groups *all)
{
    const size_t count = problem->job_count;
    for (size_t i = 0; i < count; i++) {
        const dvfs_job *job = &problem->jobs[prefix->order[i].index];
        const double window = prefix->order[i].key;
        const double capacity = (double)problem->platform.processors * window;
        const double own_level = window / job->work;
        all->volumes[i] = dvfs_job_volume(job);
        all->area += (long double)own_level * all->volumes[i];
        dvfs_heap_push(&all->highest, -own_level, i);
        const bool closes_window = i + 1 == count || prefix->order[i + 1].key > window;
        prefix->levels[i] =
            closes_window && all->area > capacity ? lower_to_fit(all, capacity) : INFINITY;
    }
    for (size_t i = count; i-- > 1;)
        prefix->levels[i - 1] = dvfs_min(prefix->levels[i - 1], prefix->levels[i]);
}

bool dvfs_prefix_solve(const dvfs_problem *problem, dvfs_prefix *prefix, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    prefix->order = DVFS_NEW(arena, dvfs_keyed, count);
    prefix->durations = DVFS_NEW(arena, double, count);
    prefix->levels = DVFS_NEW(arena, double, count);
    groups all = {.highest.items = DVFS_NEW(arena, dvfs_keyed, count),
                  .volumes = DVFS_NEW(arena, double, count)};
    if (arena->failed)
        return false;
    for (size_t j = 0; j < count; j++)
        prefix->order[j] = (dvfs_keyed){dvfs_job_window(&problem->jobs[j]), j};
    dvfs_keyed_sort(prefix->order, count);
    find_levels(problem, prefix, &all);
    for (size_t i = 0; i < count; i++) {
        const dvfs_keyed job = prefix->order[i];
        prefix->durations[job.index] =
            dvfs_min(job.key, prefix->levels[i] * problem->jobs[job.index].work);
    }
    return true;
}

double dvfs_prefix_energy(const dvfs_problem *problem, const dvfs_prefix *prefix)
{
    double energy = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const double speed = job->work / prefix->durations[j];
        energy += dvfs_job_volume(job) * pow(speed, problem->platform.alpha - 1);
    }
    return problem->platform.coefficient * energy;
}
