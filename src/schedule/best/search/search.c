#include "schedule/best/search/search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/search/anneal.h"
#include "schedule/best/search/construct.h"
#include "schedule/best/search/incumbent.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* Reordering suits jobs that need little of their windows, when few windows are short beside a
 * typical job, and not so many jobs run at once that any order packs well. */
static bool suits_reordering(const dvfs_instance *instance)
{
    const dvfs_problem *problem = &instance->problem;
    const double count = (double)problem->job_count;
    double area = 0;
    double used = 0;
    double length = 0;
    double time = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const double own = (double)problem->jobs[j].size * instance->ideal[j];
        area += own;
        used += own * instance->ideal[j] / dvfs_job_window(&problem->jobs[j]);
        length += own * instance->ideal[j];
        time += instance->ideal[j];
    }
    double short_windows = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        short_windows += dvfs_job_window(&problem->jobs[j]) < length / area;
    const double at_once = (double)problem->platform.processors * time / area;
    return used < 0.4 * area && short_windows < 0.15 * count && at_once < 24;
}

/* Slots first, to repair the worst of a construction, and last, for what no order expresses. */
static bool anneal_both_ways(dvfs_incumbent *s, double steps, double reheat)
{
    reheat *= dvfs_min(dvfs_incumbent_gap(s) / ANNEAL_FULL_GAP, 1);
    return dvfs_anneal_slots(s, 0.05 * steps, 0.3 * reheat) &&
           dvfs_anneal_order(s, 0.75 * steps, reheat) &&
           dvfs_anneal_slots(s, 0.2 * steps, 0.02 * reheat);
}

/* A few jobs are better served by many short runs than by one long one. */
static bool anneal(dvfs_incumbent *s, double steps, double reheat)
{
    const double count = (double)s->count;
    const bool reordering = suits_reordering(s->instance);
    const double enough =
        reordering ? 5e4 * count * count : SLOT_RUN_STEPS * count * dvfs_min(count, 50);
    const int runs = (int)dvfs_clamp(steps / enough, 1, 1000);
    const double each = steps / runs;
    bool ok = true;
    for (int run = 0; ok && run < runs && !(dvfs_incumbent_gap(s) <= SEARCH_DONE_GAP); run++)
        ok = reordering ? anneal_both_ways(s, each, reheat) : dvfs_anneal_slots(s, each, reheat);
    return ok;
}

/* The jobs that cost most, and the wide ones, which get in their way. Returns how many. */
static size_t list_major_jobs(const dvfs_incumbent *s, dvfs_keyed *order, size_t *members)
{
    const dvfs_problem *problem = &s->instance->problem;
    double total = 0;
    for (size_t j = 0; j < s->count; j++) {
        order[j] = (dvfs_keyed){fabs(dvfs_instance_cost(s->instance, j, s->instance->ideal[j])), j};
        total += order[j].key;
    }
    dvfs_keyed_sort(order, s->count);
    size_t cheapest = 0;
    for (double left_out = 0;
         cheapest + 1 < s->count && left_out + order[cheapest].key < MAJOR_ENERGY_LEFT_OUT * total;
         cheapest++)
        left_out += order[cheapest].key;
    size_t count = 0;
    for (size_t j = 0; j < s->count; j++) {
        const double cost = fabs(dvfs_instance_cost(s->instance, j, s->instance->ideal[j]));
        if (cost >= order[cheapest].key ||
            (double)problem->jobs[j].size >= MAJOR_WIDTH * (double)problem->platform.processors)
            members[count++] = j;
    }
    return count;
}

/* In a log most jobs are tiny. Without them moves are quick, and are not turned down for a clash
 * that a later move would resolve. So the rest are planned first, and the tiny ones fitted in. */
static bool search_major_jobs(dvfs_incumbent *s, double *steps, double *reheat, dvfs_arena *arena)
{
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, s->count);
    size_t *members = DVFS_NEW(arena, size_t, s->count);
    dvfs_slot *initial = DVFS_NEW(arena, dvfs_slot, s->count);
    if (arena->failed)
        return false;
    const size_t count = list_major_jobs(s, order, members);
    if (s->instance->strict || count < 10 || (double)count > 0.6 * (double)s->count ||
        suits_reordering(s->instance))
        return true;
    dvfs_subset major;
    dvfs_incumbent inner;
    if (!dvfs_subset_init(&major, s->instance, members, count, s->best, arena) ||
        !dvfs_incumbent_init(&inner, &major.instance, s->budget, arena))
        return false;
    memcpy(inner.best, major.slots, count * sizeof *inner.best);
    if (!dvfs_construct_repair(&inner.profile, inner.best) ||
        !anneal(&inner, MAJOR_EFFORT * *steps, MAJOR_HEAT))
        return false;
    for (size_t j = 0; j < s->count; j++)
        initial[j] = (dvfs_slot){j, s->best[j].start, s->best[j].start};
    major.slots = inner.best;
    dvfs_subset_store(&major, initial);
    *steps *= 1 - MAJOR_EFFORT;
    *reheat = MAJOR_REHEAT;
    return dvfs_incumbent_offer(s, initial);
}

static bool start(dvfs_incumbent *s, dvfs_search_options options, const dvfs_slot *initial)
{
    if (options.reheat == 1)
        return dvfs_incumbent_construct(s) &&
               (!options.has_initial || dvfs_incumbent_offer(s, initial));
    memcpy(s->best, initial, s->count * sizeof *initial);
    return dvfs_construct_repair(&s->profile, s->best);
}

bool dvfs_search(const dvfs_instance *instance, dvfs_search_options options, dvfs_budget *budget,
                 dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    dvfs_incumbent s;
    bool ok = dvfs_incumbent_init(&s, instance, budget, &arena) && start(&s, options, slots);
    if (ok && options.steps > 0)
        ok = (options.reheat < 1 ||
              search_major_jobs(&s, &options.steps, &options.reheat, &arena)) &&
             anneal(&s, options.steps, options.reheat);
    if (ok)
        memcpy(slots, s.best, s.count * sizeof *slots);
    dvfs_arena_clear(&arena);
    return ok;
}
