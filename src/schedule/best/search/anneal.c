#include "schedule/best/search/anneal.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/incumbent.h"
#include "schedule/best/search/order_moves.h"
#include "schedule/best/search/slot_moves.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

static dvfs_cooling afford(dvfs_cooling c, double reheat, double steps_per_job)
{
    c.first *= reheat * dvfs_clamp(pow(steps_per_job / c.ample, 0.7), 1e-6, 1);
    c.last = dvfs_min(c.last, c.first / 10);
    return c;
}

static double temperature_at(dvfs_cooling c, double part)
{
    return c.first * pow(c.last / c.first, part);
}

bool dvfs_anneal_slots(dvfs_incumbent *s, double steps, double reheat)
{
    const double per_job = steps / (double)s->count;
    const int rounds = (int)dvfs_clamp(per_job / SLOT_ROUND_STEPS, 3, 30);
    const dvfs_cooling c = afford(SLOT_COOLING, reheat, per_job);
    const double begun = s->budget->steps;
    if (!dvfs_profile_load(&s->profile, s->best))
        return false;
    for (int round = 0; round < rounds; round++) {
        const double left = begun + steps * (round + 1) / rounds - s->budget->steps;
        if (!dvfs_move_slots(&s->profile, left, temperature_at(c, round / (rounds - 1.0))))
            return false;
        dvfs_profile_store(&s->profile, s->current);
        if (!dvfs_incumbent_keep(s))
            return false;
    }
    return per_job < ANNEAL_RETIMING_STEPS || dvfs_incumbent_keep_retimed(s);
}

/* The members are all the jobs that run during `span`. */
static bool reorder_members(dvfs_incumbent *s, const size_t *members, size_t count, dvfs_slot span,
                            dvfs_reorder_options options)
{
    dvfs_arena arena = {0};
    dvfs_subset part;
    bool ok = dvfs_subset_init(&part, s->instance, members, count, s->current, &arena);
    if (ok)
        dvfs_subset_narrow(&part, span.start, span.end);
    ok = ok && dvfs_reorder(&part.instance, options, s->budget, part.slots);
    if (ok)
        dvfs_subset_store(&part, s->current);
    dvfs_arena_clear(&arena);
    return ok;
}

static size_t keep_running(const dvfs_slot *slots, size_t *members, size_t count, double time)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (slots[members[i]].end > time)
            members[kept++] = members[i];
    return kept;
}

/* One pass over the schedule, in stretches of starts, the first of them `first` long. */
static bool reorder_pass(dvfs_incumbent *s, size_t first, dvfs_reorder_options options)
{
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, s->count);
    size_t *members = DVFS_NEW(&arena, size_t, s->count);
    bool ok = !arena.failed;
    if (ok)
        dvfs_slots_order(s->current, s->count, order);
    const double steps_per_job = options.steps / (double)s->count;
    for (size_t begin = 0, end = first, held = 0; ok && begin < s->count;
         begin = end, end += ORDER_STRETCH) {
        end = end + (ORDER_LONGEST_STRETCH - ORDER_STRETCH) < s->count ? end : s->count;
        const dvfs_slot span = {0, begin ? order[begin].key : -INFINITY,
                                end < s->count ? order[end].key : INFINITY};
        held = keep_running(s->current, members, held, span.start);
        const bool crowded = held > ORDER_STRETCH;
        for (size_t i = begin; i < end; i++)
            members[held++] = order[i].index;
        options.steps = steps_per_job * (double)(end - begin);
        ok = crowded || reorder_members(s, members, held, span, options);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

/* Stretches start elsewhere in each pass, and a retiming of the whole evens out their speeds. */
bool dvfs_anneal_order(dvfs_incumbent *s, double steps, double reheat)
{
    const double per_job = steps / (double)s->count;
    const bool whole = s->count <= ORDER_LONGEST_STRETCH;
    const int passes = whole ? 1 : (int)dvfs_clamp(per_job / ANNEAL_RETIMING_STEPS, 1, 8);
    const dvfs_cooling c = afford(ORDER_COOLING, reheat, per_job);
    memcpy(s->current, s->best, s->count * sizeof *s->best);
    for (int pass = 0; pass < passes; pass++) {
        const dvfs_reorder_options options = {steps / passes,
                                              temperature_at(c, (double)pass / passes),
                                              temperature_at(c, (pass + 1.0) / passes)};
        const size_t shorter =
            whole ? 0 : dvfs_random_below(&s->budget->random, ORDER_STRETCH * 2 / 3);
        if (!reorder_pass(s, ORDER_STRETCH - shorter, options) || !dvfs_incumbent_keep_retimed(s))
            return false;
    }
    return true;
}
