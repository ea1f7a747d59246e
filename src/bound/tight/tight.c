/* The tight bound: the sum of the bounds of stretches whose jobs do not compete with each other. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/bounds.h"
#include "bound/fluid_bound.h"
#include "bound/tight/stretch.h"
#include "dvfsched/bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "model/grid.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/numeric.h"
#include "support/parallel.h"

/* A stretch of this many jobs gets all the threads. Smaller ones get one each. */
enum {
    LARGE_STRETCH = 300
};

typedef struct {
    const dvfs_problem *problem;
    const dvfs_settings *settings;
    dvfs_curves curves;
    dvfs_stretch *stretches;
    double *bounds; /* per stretch */
    size_t count;
} division;

/* For each time of the grid, the end of the last congested interval before it; 0 if there is none.
 */
static void find_congestion(const dvfs_grid *grid, size_t processors, size_t *ends)
{
    for (size_t k = 0; k < grid->interval_count; k++)
        ends[k + 1] = grid->load[k] > processors ? k + 1 : ends[k];
}

static void add_stretch(division *d, const dvfs_job *jobs)
{
    dvfs_stretch *stretch = &d->stretches[d->count++];
    *stretch = (dvfs_stretch){.problem = *d->problem,
                              .curves = &d->curves,
                              .settings = d->settings,
                              .whole_jobs = d->problem->job_count};
    stretch->problem.jobs = jobs;
    stretch->problem.job_count = 0;
}

/* A stretch ends where no job so far has a congested interval after the next job's release. */
static bool divide(division *d, dvfs_arena *arena)
{
    const size_t count = d->problem->job_count;
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, count);
    size_t *congestion_ends = DVFS_NEW(arena, size_t, 2 * count);
    d->stretches = DVFS_NEW(arena, dvfs_stretch, count);
    d->bounds = DVFS_NEW(arena, double, count);
    dvfs_grid grid;
    if (!dvfs_grid_init(&grid, d->problem, arena))
        return false;
    find_congestion(&grid, d->problem->platform.processors, congestion_ends);
    double volume = 0;
    for (size_t j = 0; j < count; j++)
        volume += dvfs_job_volume(&d->problem->jobs[j]);
    for (size_t i = 0, reach = 0; i < count; i++) {
        const size_t j = grid.by_release[i];
        jobs[i] = d->problem->jobs[j];
        if (reach <= grid.first[j])
            add_stretch(d, &jobs[i]);
        reach = dvfs_max_size(reach, congestion_ends[grid.end[j]]);
        dvfs_stretch *stretch = &d->stretches[d->count - 1];
        stretch->problem.job_count++;
        stretch->job_share = (double)stretch->problem.job_count / (double)count;
        stretch->volume_share += dvfs_job_volume(&jobs[i]) / volume;
    }
    return true;
}

typedef struct {
    const division *whole;
    size_t first; /* stretch */
    size_t threads;
} batch;

static bool bound_stretch(void *context, size_t index, bool on_caller)
{
    const batch *b = context;
    const division *d = b->whole;
    dvfs_stretch stretch = d->stretches[b->first + index];
    const ptrdiff_t before = stretch.problem.jobs - d->stretches->problem.jobs;
    stretch.threads = b->threads;
    stretch.progress_from = on_caller ? (double)before / (double)stretch.whole_jobs : NAN;
    return dvfs_stretch_bound(&stretch, &d->bounds[b->first + index]);
}

static bool bound_stretches(const division *d)
{
    const size_t threads = d->settings->threads;
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < d->count; first = ++end) {
        while (end < d->count && d->stretches[end].problem.job_count < LARGE_STRETCH)
            end++;
        ok = dvfs_run_tasks(end - first, threads, bound_stretch, &(batch){d, first, 1}) &&
             (end == d->count || bound_stretch(&(batch){d, end, threads}, 0, true));
    }
    return ok;
}

static bool bound_above_resting(const dvfs_problem *problem, const dvfs_settings *settings,
                                double *bound)
{
    division d = {.problem = problem, .settings = settings};
    dvfs_arena arena = {0};
    const bool ok =
        dvfs_curves_init(&d.curves, problem, &arena) && divide(&d, &arena) && bound_stretches(&d);
    long double sum = 0;
    for (size_t i = 0; ok && i < d.count; i++)
        sum += d.bounds[i];
    *bound = (double)sum;
    dvfs_arena_clear(&arena);
    return ok;
}

dvfs_status dvfs_tight_bound_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                                     double *bound, dvfs_error *error)
{
    *bound = NAN;
    const dvfs_status status = dvfs_bounds_validate(problem, settings, error);
    if (status != DVFS_OK)
        return status;
    if (!problem->job_count) {
        *bound = 0;
        return DVFS_OK;
    }
    dvfs_bound_parts parts;
    if (!dvfs_bound_parts_compute(problem, settings, DVFS_FLUID_IF_FEASIBLE, &parts, NULL))
        return dvfs_fail_memory(error);
    if (parts.bounds.infeasible)
        return DVFS_OK;
    if (!isfinite(parts.bounds.lower))
        return dvfs_fail_overflow(error);
    double above_resting;
    if (!bound_above_resting(problem, settings, &above_resting))
        return dvfs_fail_memory(error);
    if (above_resting != INFINITY)
        *bound = fmax(parts.bounds.lower, parts.without_jobs + above_resting);
    return DVFS_OK;
}
