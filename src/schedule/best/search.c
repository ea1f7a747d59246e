#include "schedule/best/search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/anneal.h"
#include "schedule/best/construct.h"
#include "schedule/best/instance.h"
#include "schedule/best/searcher.h"
#include "schedule/best/subset.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

static const double NO_GAP = 2e-6; /* nothing is left to find */

static const double FULL_HEAT_GAP = 0.1; /* with less, heat would mostly spoil the schedule */

static const double MINOR = 0.02;          /* of the energy, that the skeleton leaves out */
static const double WIDE = 0.25;           /* of the machine */
static const double SKELETON_EFFORT = 0.4; /* of the steps */
static const double SKELETON_WARMTH = 0.3; /* for the rest of them */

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

/* Slots first, to mend the worst of a construction, and last, for what no order expresses. */
static bool anneal_both_ways(dvfs_searcher *s, double steps, double warmth)
{
    warmth *= dvfs_min(dvfs_searcher_gap(s) / FULL_HEAT_GAP, 1);
    return dvfs_anneal_slots(s, 0.05 * steps, 0.3 * warmth) &&
           dvfs_anneal_order(s, 0.75 * steps, warmth) &&
           dvfs_anneal_slots(s, 0.2 * steps, 0.02 * warmth);
}

/* A few jobs are better served by many short runs than by one long one. */
static bool anneal(dvfs_searcher *s, double steps, double warmth)
{
    const double count = (double)s->count;
    const bool reordering = suits_reordering(s->instance);
    const double enough = reordering ? 5e4 * count * count : 6e3 * count * dvfs_min(count, 50);
    const int runs = (int)dvfs_clamp(steps / enough, 1, 1000);
    const double each = steps / runs;
    bool ok = true;
    for (int run = 0; ok && run < runs && !(dvfs_searcher_gap(s) <= NO_GAP); run++)
        ok = (reordering ? anneal_both_ways : dvfs_anneal_slots)(s, each, warmth);
    return ok;
}

/* The jobs that cost most, and the wide ones, which get in their way. Returns how many. */
static size_t list_skeleton(const dvfs_searcher *s, dvfs_keyed *order, size_t *members)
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
         cheapest + 1 < s->count && left_out + order[cheapest].key < MINOR * total; cheapest++)
        left_out += order[cheapest].key;
    size_t count = 0;
    for (size_t j = 0; j < s->count; j++) {
        const double cost = fabs(dvfs_instance_cost(s->instance, j, s->instance->ideal[j]));
        if (cost >= order[cheapest].key ||
            (double)problem->jobs[j].size >= WIDE * (double)problem->platform.processors)
            members[count++] = j;
    }
    return count;
}

/* In a log most jobs are tiny. Without them moves are quick, and are not turned down for a clash
 * that a later move would mend. So the rest are planned first, and the tiny ones fitted in. */
static bool search_skeleton(dvfs_searcher *s, double *steps, double *warmth, dvfs_arena *arena)
{
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, s->count);
    size_t *members = DVFS_NEW(arena, size_t, s->count);
    dvfs_slot *wishes = DVFS_NEW(arena, dvfs_slot, s->count);
    if (arena->failed)
        return false;
    const size_t count = list_skeleton(s, order, members);
    if (count < 10 || (double)count > 0.6 * (double)s->count || suits_reordering(s->instance))
        return true;
    dvfs_subset skeleton;
    dvfs_searcher inner;
    if (!dvfs_subset_init(&skeleton, s->instance, members, count, s->best, arena) ||
        !dvfs_searcher_init(&inner, &skeleton.instance, s->meter, arena))
        return false;
    memcpy(inner.best, skeleton.slots, count * sizeof *inner.best);
    if (!dvfs_construct_mend(&inner.board, inner.best) ||
        !anneal(&inner, SKELETON_EFFORT * *steps, 1))
        return false;
    for (size_t j = 0; j < s->count; j++)
        wishes[j] = (dvfs_slot){j, s->best[j].start, s->best[j].start};
    skeleton.slots = inner.best;
    dvfs_subset_store(&skeleton, wishes);
    *steps *= 1 - SKELETON_EFFORT;
    *warmth = SKELETON_WARMTH;
    return dvfs_searcher_offer(s, wishes);
}

bool dvfs_search(const dvfs_instance *instance, bool wished, double steps, dvfs_effort_meter *meter,
                 dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    dvfs_searcher s;
    double warmth = 1;
    const bool ok = dvfs_searcher_init(&s, instance, meter, &arena) &&
                    dvfs_searcher_construct(&s) && (!wished || dvfs_searcher_offer(&s, slots)) &&
                    search_skeleton(&s, &steps, &warmth, &arena) && anneal(&s, steps, warmth);
    if (ok)
        memcpy(slots, s.best, s.count * sizeof *slots);
    dvfs_arena_clear(&arena);
    return ok;
}
