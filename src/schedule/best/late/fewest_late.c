#include "schedule/best/late/fewest_late.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "schedule/best/late/due_dates.h"
#include "schedule/best/late/eviction_moves.h"
#include "schedule/best/late/list_moves.h"
#include "schedule/best/late/overlap_search.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/parts.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_problem *problem;
    dvfs_late_options options;
    dvfs_instance relaxed; /* with the deadlines that no move passes */
    dvfs_job *jobs;        /* its own */
    dvfs_due_date *dates;
    dvfs_due_dates due;
    double *weights;            /* per job: whether it is late */
    const dvfs_late_pass *pass; /* the present one */
} late_search;

static void set_dates(late_search *s, double max_lateness)
{
    for (size_t j = 0; j < s->problem->job_count; j++) {
        const dvfs_job *job = &s->problem->jobs[j];
        const double latest = dvfs_min(job->deadline + max_lateness, s->options.last_end);
        s->dates[j] = (dvfs_due_date){job->deadline,
                                      job->deadline + dvfs_problem_time_tolerance(s->problem, job),
                                      latest + dvfs_time_rounding(latest, latest)};
    }
}

static double largest_lateness(const late_search *s, const dvfs_slot *slots)
{
    double largest = 0;
    for (size_t j = 0; j < s->problem->job_count; j++)
        largest = dvfs_max(largest, slots[j].end - s->dates[j].due);
    return largest;
}

/* Where the limit is broken, others may be as late as the worst, so that it can make way. */
static void set_deadlines(late_search *s, const dvfs_slot *slots)
{
    const double lateness = dvfs_max(largest_lateness(s, slots), s->options.max_lateness);
    for (size_t j = 0; j < s->problem->job_count; j++) {
        const double latest = dvfs_min(s->dates[j].due + lateness, s->options.last_end);
        s->jobs[j].deadline = dvfs_max(latest, slots[j].end);
        s->weights[j] = dvfs_is_late(&s->due, slots[j]);
    }
}

static bool search(const dvfs_late_pass *pass, const dvfs_due_dates *due, dvfs_budget *budget,
                   dvfs_slot *slots)
{
    if (pass->method == DVFS_BY_EVICTION)
        return dvfs_exchange_late(due, pass->annealing, budget, slots);
    if (pass->method == DVFS_BY_OVERLAPS)
        return dvfs_resolve_overlaps(due, budget, slots);
    return dvfs_reorder_late(due, budget, slots);
}

static bool improve_part(const dvfs_subset *part, dvfs_budget *budget, const void *context)
{
    const late_search *s = context;
    const size_t count = part->instance.problem.job_count;
    dvfs_due_date *dates = calloc(count, sizeof *dates);
    if (!dates)
        return false;
    for (size_t j = 0; j < count; j++)
        dates[j] = s->dates[part->members[j]];
    const dvfs_due_dates due = {&part->instance, dates, s->due.unit};

    budget->expected =
        dvfs_min(budget->expected, dvfs_effort_steps(budget->settings->effort, count));
    const bool ok =
        !dvfs_count_late(&due, part->slots) || search(s->pass, &due, budget, part->slots);
    free(dates);
    return ok;
}

/* Each pass cuts the schedule at other places. */
static bool run_passes(late_search *s, dvfs_slot *slots)
{
    const size_t passes = sizeof LATE_PASSES / sizeof *LATE_PASSES;
    for (size_t i = 0; i < passes && dvfs_count_late(&s->due, slots); i++) {
        /* A limit that could not be kept gives way, in the last pass, to what was reached. */
        if (i + 1 == passes)
            set_dates(s, dvfs_max(largest_lateness(s, slots), s->options.max_lateness));
        set_deadlines(s, slots);
        s->pass = &LATE_PASSES[i];
        if (s->pass->method == DVFS_BY_OVERLAPS && s->options.infeasible)
            continue;
        const dvfs_pass pass = {.settings = s->options.settings,
                                .phase = "meeting deadlines",
                                .steps = LATE_PASSES[i].effort * s->options.steps,
                                .seed = s->options.settings->seed + i,
                                .weights = s->weights,
                                .improve = improve_part,
                                .context = s};
        if (!dvfs_improve_stretches(&s->relaxed, &pass, s->pass->stretch, slots))
            return false;
    }
    return true;
}

bool dvfs_fewest_late(const dvfs_instance *whole, dvfs_late_options options, dvfs_slot *slots)
{
    const size_t count = whole->problem.job_count;
    dvfs_arena arena = {0};
    late_search s = {.problem = &whole->problem,
                     .options = options,
                     .relaxed = *whole,
                     .jobs = DVFS_NEW(&arena, dvfs_job, count),
                     .dates = DVFS_NEW(&arena, dvfs_due_date, count),
                     .weights = DVFS_NEW(&arena, double, count)};
    s.relaxed.problem.jobs = s.jobs;
    s.due = (dvfs_due_dates){&s.relaxed, s.dates, 0};
    bool ok = !arena.failed;
    for (size_t j = 0; ok && j < count; j++) {
        const double shortest = dvfs_instance_shortest(whole, j);
        s.jobs[j] = whole->problem.jobs[j];
        s.due.unit += shortest / (double)count;
        slots[j].end = dvfs_min(slots[j].end, dvfs_slot_at(j, slots[j].start, shortest).end);
    }
    if (ok)
        set_dates(&s, options.max_lateness);
    ok = ok && (!options.other || dvfs_keep_less_late(&s.due, slots, options.other)) &&
         run_passes(&s, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
