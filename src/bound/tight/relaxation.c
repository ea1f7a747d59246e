#include "bound/tight/relaxation.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/grid.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/numeric.h"

/* Within an interval the relaxation does not see which part a job has. So a congested one is cut
 * until a typical job of it lasts PARTS_PER_JOB parts, but into no more than that many. */
enum {
    PARTS_PER_JOB = 8
};

double dvfs_priced_job_duration(const dvfs_priced_job *job, double price)
{
    const double speed = dvfs_curve_speed_at_price(job->curve, price / (double)job->job->size);
    return speed < job->curve->top ? job->job->work / speed : job->shortest;
}

static size_t end_of(const dvfs_priced_job *job)
{
    return job->first + job->interval_count;
}

static void describe_jobs(dvfs_relaxation *r, const dvfs_relaxation_source *source)
{
    double volume = 0;
    double mean_price = 0;
    for (size_t j = 0; j < r->job_count; j++) {
        const dvfs_job *job = &source->problem->jobs[j];
        const dvfs_curve *curve = dvfs_curve_of(source->curves, job);
        const double fastest = dvfs_min(job->work / curve->top, dvfs_job_window(job));
        const double duration =
            dvfs_clamp(source->fluid->durations[j], fastest, job->work / curve->cheapest);
        const double tolerance = 2 * dvfs_problem_time_tolerance(source->problem, job);
        r->jobs[j] = (dvfs_priced_job){.job = job,
                                       .curve = curve,
                                       .shortest = fastest - dvfs_min(tolerance, fastest / 2),
                                       .fluid_duration = duration,
                                       .duration = duration};
        r->jobs[j].price_unit = dvfs_curve_nearby_price(curve, job->work / duration);
        volume += dvfs_job_volume(job);
        mean_price += dvfs_job_volume(job) / volume * (r->jobs[j].price_unit - mean_price);
    }
    /* A job that is in the way of others must be able to reach their prices. */
    for (dvfs_priced_job *job = r->jobs; job < r->jobs + r->job_count; job++)
        job->price_unit = (double)job->job->size * (job->price_unit + 0.1 * mean_price);
}

/* `turnover` is the sum of size over duration for the jobs of interval `k`. */
static void cut_interval(dvfs_relaxation *r, const dvfs_grid *grid, size_t k, double turnover,
                         size_t most_parts)
{
    const double length = grid->times[k + 1] - grid->times[k];
    size_t parts = 1;
    if (grid->load[k] > r->processors) {
        const double wanted = PARTS_PER_JOB * length * turnover / (double)grid->load[k];
        parts = (size_t)dvfs_clamp(ceil(wanted), 1, (double)most_parts);
    }
    r->times[r->interval_count++] = grid->times[k];
    for (size_t i = 1; i < parts; i++) {
        const double time = grid->times[k] + length * (double)i / (double)parts;
        if (time > r->times[r->interval_count - 1] && time < grid->times[k + 1])
            r->times[r->interval_count++] = time;
    }
}

static bool lay_out_intervals(dvfs_relaxation *r, const dvfs_grid *grid, size_t most_parts,
                              dvfs_arena *arena)
{
    double *turnovers = DVFS_NEW(arena, double, grid->interval_count);
    size_t *places = DVFS_NEW(arena, size_t, grid->interval_count + 1);
    r->times = DVFS_NEW(arena, double, grid->interval_count *most_parts + 1);
    if (arena->failed)
        return false;
    for (size_t j = 0; j < r->job_count; j++)
        for (size_t k = grid->first[j]; k < grid->end[j]; k++)
            turnovers[k] += (double)r->jobs[j].job->size / r->jobs[j].fluid_duration;
    for (size_t k = 0; k < grid->interval_count; k++) {
        cut_interval(r, grid, k, turnovers[k], most_parts);
        places[k + 1] = r->interval_count;
    }
    r->times[r->interval_count] = grid->times[grid->interval_count];
    for (size_t j = 0; j < r->job_count; j++) {
        dvfs_priced_job *job = &r->jobs[j];
        job->first = places[grid->first[j]];
        job->interval_count = places[grid->end[j]] - job->first;
        for (dvfs_slot_side side = 0; side < DVFS_SLOT_SIDES; side++)
            job->edges[side].allowed.end = (uint32_t)job->interval_count;
    }
    return true;
}

static bool lies_strictly_within(size_t first, size_t end, const dvfs_priced_job *job)
{
    return first > job->first && end < end_of(job);
}

/* A window is no span if all the jobs around it fit beside its own, or if a job at least as wide
 * has a window inside it. `around` is zeroed room for a number per job. */
static void add_spans(dvfs_relaxation *r, size_t *around)
{
    const dvfs_priced_job *jobs = r->jobs;
    for (size_t j = 0; j < r->job_count; j++) {
        const size_t size = jobs[j].job->size;
        bool implied = false;
        for (size_t i = j + 1; i < r->job_count && jobs[i].first < end_of(&jobs[j]); i++) {
            implied |= end_of(&jobs[i]) <= end_of(&jobs[j]) && jobs[i].job->size >= size;
            around[i] += lies_strictly_within(jobs[i].first, end_of(&jobs[i]), &jobs[j]) ? size : 0;
        }
        if (!implied && around[j] + size > r->processors)
            r->constraints[r->constraint_count++] = (dvfs_constraint){.first = jobs[j].first,
                                                                      .end = end_of(&jobs[j]),
                                                                      .room = r->processors - size,
                                                                      .weight = 1};
    }
}

static bool list_constraints(dvfs_relaxation *r, dvfs_arena *arena)
{
    size_t *around = DVFS_NEW(arena, size_t, r->job_count);
    r->constraints = DVFS_NEW(arena, dvfs_constraint, r->interval_count + r->job_count);
    if (arena->failed)
        return false;
    for (size_t k = 0; k < r->interval_count; k++)
        r->constraints[r->constraint_count++] =
            (dvfs_constraint){.first = k,
                              .end = k + 1,
                              .room = r->processors,
                              .weight = r->times[k + 1] - r->times[k]};
    add_spans(r, around);
    return true;
}

/* Count a multiplier, and fill it in if the arrays exist yet. */
static void add_multiplier(dvfs_relaxation *r, dvfs_constraint *constraint, const dvfs_job *job)
{
    if (r->members) {
        r->members[constraint->first_member + constraint->member_count] =
            (uint32_t)r->multiplier_count;
        r->multipliers[r->multiplier_count].size = job->size & INT32_MAX;
    }
    constraint->member_count++;
    r->multiplier_count++;
}

static void add_multipliers(dvfs_relaxation *r)
{
    const dvfs_constraint *end = r->constraints + r->constraint_count;
    dvfs_constraint *later = r->constraints + r->interval_count;
    for (dvfs_priced_job *job = r->jobs; job < r->jobs + r->job_count; job++) {
        for (size_t k = job->first; k < end_of(job); k++)
            add_multiplier(r, &r->constraints[k], job->job);
        while (later < end && later->first <= job->first)
            later++;
        job->span_count = 0;
        for (dvfs_constraint *span = later; span < end && span->first < end_of(job); span++) {
            if (!lies_strictly_within(span->first, span->end, job))
                continue;
            add_multiplier(r, span, job->job);
            if (job->spans)
                job->spans[job->span_count] = (dvfs_interval_range){
                    (uint32_t)(span->first - job->first), (uint32_t)(span->end - job->first)};
            job->span_count++;
        }
    }
}

/* Make room for the multipliers that have been counted, and set the counts back. */
static bool allocate_multipliers(dvfs_relaxation *r, dvfs_arena *arena)
{
    size_t span_count = 0;
    for (size_t j = 0; j < r->job_count; j++)
        span_count += r->jobs[j].span_count;
    dvfs_interval_range *spans = DVFS_NEW(arena, dvfs_interval_range, span_count);
    r->multipliers = DVFS_NEW(arena, dvfs_multiplier, r->multiplier_count);
    r->members = DVFS_NEW(arena, uint32_t, r->multiplier_count);
    if (arena->failed)
        return false;
    dvfs_multiplier *multipliers = r->multipliers;
    for (dvfs_priced_job *job = r->jobs; job < r->jobs + r->job_count; job++) {
        job->multipliers = multipliers;
        job->spans = spans;
        multipliers += job->interval_count + job->span_count;
        spans += job->span_count;
        r->most_intervals = dvfs_max_size(r->most_intervals, job->interval_count);
        r->most_spans = dvfs_max_size(r->most_spans, job->span_count);
    }
    for (size_t c = 0, listed = 0; c < r->constraint_count; c++) {
        dvfs_constraint *constraint = &r->constraints[c];
        constraint->first_member = listed;
        listed += constraint->member_count;
        r->most_members = dvfs_max_size(r->most_members, constraint->member_count);
        constraint->member_count = 0;
    }
    r->multiplier_count = 0;
    return true;
}

static void set_fluid_prices(dvfs_relaxation *r, const double *prices)
{
    for (size_t j = 0; j < r->job_count; j++)
        for (size_t k = 0; k < r->jobs[j].interval_count; k++)
            r->jobs[j].multipliers[k].price = prices[j] * (double)r->jobs[j].job->size;
}

static size_t count_pairs(const dvfs_grid *grid)
{
    size_t pairs = 0;
    for (size_t k = 0; k < grid->interval_count; k++)
        pairs += grid->crowd[k];
    return pairs;
}

bool dvfs_relaxation_init(dvfs_relaxation *relaxation, const dvfs_relaxation_source *source,
                          dvfs_arena *arena)
{
    const dvfs_problem *problem = source->problem;
    *relaxation = (dvfs_relaxation){.jobs = DVFS_NEW(arena, dvfs_priced_job, problem->job_count),
                                    .job_count = problem->job_count,
                                    .processors = problem->platform.processors};
    dvfs_grid grid;
    if (!dvfs_grid_init(&grid, problem, arena))
        return false;
    const size_t pairs = dvfs_max_size(count_pairs(&grid), 1);
    const size_t most_parts = dvfs_min_size(source->pair_limit / pairs, PARTS_PER_JOB);
    if (!most_parts)
        return true;
    describe_jobs(relaxation, source);
    if (!lay_out_intervals(relaxation, &grid, most_parts, arena) ||
        !list_constraints(relaxation, arena))
        return false;
    add_multipliers(relaxation);
    if (!allocate_multipliers(relaxation, arena))
        return false;
    add_multipliers(relaxation);
    set_fluid_prices(relaxation, source->fluid->prices);
    return true;
}
