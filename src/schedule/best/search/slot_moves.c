#include "schedule/best/search/slot_moves.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/random.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/balance.h"
#include "schedule/best/profile/evict.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

/* A slot of up to `length` at one end of the room between two wide jobs, which are the hard ones to
 * move. The job must be removed. */
static dvfs_slot between_wide_jobs(const dvfs_profile *profile, size_t job, double length)
{
    dvfs_random *random = &profile->budget->random;
    const dvfs_slot reach = dvfs_reachable_window(profile, job);
    const double time = reach.start + dvfs_random_unit(random) * (reach.end - reach.start);
    const double fitting =
        (double)(profile->processors - profile->instance->problem.jobs[job].size);
    const size_t width = 1 + (size_t)(fitting * dvfs_min(0.5 + 1.2 * dvfs_random_unit(random), 1));
    const dvfs_slot around = {job, dvfs_max(time - length, reach.start),
                              dvfs_min(time + length, reach.end)};
    dvfs_slot slot = dvfs_gap_between_wide_jobs(profile, around, time, width);
    const bool open_before = slot.start == around.start && slot.start > reach.start;
    const bool open_after = slot.end == around.end && slot.end < reach.end;
    if (open_before || (!open_after && dvfs_random_chance(random, 0.5)))
        slot.start = dvfs_max(slot.start, slot.end - length);
    else
        slot.end = dvfs_min(slot.end, slot.start + length);
    return slot;
}

static bool is_allowed(const dvfs_profile *profile, dvfs_slot slot)
{
    return dvfs_slot_suffices(slot, dvfs_instance_least(profile->instance, slot.job));
}

static dvfs_slot random_slot(const dvfs_profile *profile, size_t job, double length)
{
    const double least = dvfs_instance_least(profile->instance, job);
    const dvfs_slot slot = dvfs_random_elastic_slot(profile, job, dvfs_max(length, least));
    return least == 0 || is_allowed(profile, slot) ? slot : dvfs_random_slot(profile, job, least);
}

static dvfs_slot propose(const dvfs_profile *profile, size_t job)
{
    dvfs_random *random = &profile->budget->random;
    const dvfs_slot reach = dvfs_reachable_window(profile, job);
    dvfs_slot slot = dvfs_profile_slot(profile, job);
    const double length = slot.end - slot.start;
    const double ideal = profile->instance->ideal[job];
    const double kind = dvfs_random_unit(random);
    const double part = dvfs_random_unit(random);
    if (kind < SLOT_EXTENSIONS) {
        const bool later =
            slot.start == reach.start || (slot.end < reach.end && dvfs_random_chance(random, 0.5));
        const double room = later ? reach.end - slot.end : slot.start - reach.start;
        const double added = 2 * part * part * dvfs_min(room, dvfs_max(ideal, length));
        if (later)
            slot.end = dvfs_min(slot.end + added, reach.end);
        else
            slot.start = dvfs_max(slot.start - added, reach.start);
        if (room > 0)
            return slot;
    }
    const double longest = dvfs_min(dvfs_max(ideal, length) * 1.2, reach.end - reach.start);
    const double least = dvfs_instance_least(profile->instance, job);
    const double shortest = least > 0 ? least : SLOT_SHORTEST_JUMP * dvfs_min(ideal, length);
    if (dvfs_random_chance(random, SLOT_JUMPS_TO_GAPS)) {
        slot = between_wide_jobs(profile, job, shortest + sqrt(part) * (longest - shortest));
        slot.end = slot.end - slot.start < 0.5 * shortest ? slot.start : slot.end;
        return slot;
    }
    return random_slot(profile, job, shortest + part * (longest - shortest));
}

/* The best of a few random slots for a removed job, each at most `length`. */
static dvfs_slot least_harmful(const dvfs_profile *profile, size_t job, double length)
{
    dvfs_slot best = {job, 0, 0};
    double least = INFINITY;
    for (int i = 0; i < SLOT_VICTIM_TRIES; i++) {
        const double part = SLOT_SHORTEST_VICTIM +
                            (1 - SLOT_SHORTEST_VICTIM) * dvfs_random_unit(&profile->budget->random);
        const dvfs_slot slot = random_slot(profile, job, part * length);
        const double cost =
            dvfs_instance_slot_cost(profile->instance, slot) + dvfs_eviction_cost(profile, slot);
        best = cost < least ? slot : best;
        least = dvfs_min(least, cost);
    }
    return best;
}

/* The victim has been trimmed at one end. This gives it back enough at the other. */
static dvfs_slot pushed_aside(const dvfs_profile *profile, dvfs_slot old)
{
    dvfs_slot slot = dvfs_profile_slot(profile, old.job);
    const double least = dvfs_max(dvfs_instance_least(profile->instance, old.job),
                                  SLOT_SHORTEST_JUMP * (old.end - old.start));
    if (slot.start > old.start)
        slot.end = dvfs_max(slot.end, slot.start + least);
    else
        slot.start = dvfs_min(slot.start, slot.end - least);
    return dvfs_slot_within(slot, dvfs_profile_job(profile, old.job));
}

/* Give a victim the best gap there is. Returns false if it has no slot even so. */
static bool reinsert(dvfs_profile *profile, size_t change, double tolerable, int *chained)
{
    const dvfs_instance *instance = profile->instance;
    const dvfs_slot old = profile->changes[change].slot;
    const size_t job = old.job;
    const dvfs_slot gap = dvfs_longest_gap(profile, job);
    const double loss =
        is_allowed(profile, gap)
            ? dvfs_instance_cost(instance, job, gap.end - gap.start) - profile->placements[job].cost
            : INFINITY;
    if (loss <= tolerable) {
        const double held = profile->placements[job].held ? dvfs_profile_length(profile, job) : 0;
        const double useful = dvfs_instance_longest(instance, job);
        if (dvfs_min(gap.end - gap.start, useful) > held)
            dvfs_put_in_gap(profile, gap, useful, dvfs_random_edge(profile));
        return true;
    }
    if (profile->placements[job].held &&
        dvfs_random_chance(&profile->budget->random, SLOT_PUSHES)) {
        const dvfs_slot pushed = pushed_aside(profile, old);
        if (is_allowed(profile, pushed)) {
            dvfs_profile_remove(profile, job);
            return dvfs_put_by_eviction(profile, pushed, SLOT_MOST_CHANGES);
        }
    }
    if (++*chained > SLOT_MOST_CHAINED)
        return false;
    dvfs_profile_remove(profile, job);
    const dvfs_slot slot = least_harmful(profile, job, old.end - old.start);
    return is_allowed(profile, slot) && dvfs_put_by_eviction(profile, slot, SLOT_MOST_CHANGES);
}

/* The dearest victim is the likeliest to find no room, and the move then ends early. */
static void take_largest_next(dvfs_profile *profile, size_t next)
{
    dvfs_change *changes = profile->changes;
    size_t largest = next;
    for (size_t i = next + 1; i < profile->change_count; i++)
        if (profile->placements[changes[i].slot.job].cost >
            profile->placements[changes[largest].slot.job].cost)
            largest = i;
    const dvfs_change passed = changes[next];
    changes[next] = changes[largest];
    changes[largest] = passed;
}

static bool displace(dvfs_profile *profile, size_t job, double allowance)
{
    dvfs_profile_remove(profile, job);
    const dvfs_slot slot = propose(profile, job);
    if (!is_allowed(profile, slot) || !dvfs_put_by_eviction(profile, slot, SLOT_MOST_EVICTED))
        return false;

    const double own = profile->placements[job].cost;
    const double gain = own - dvfs_instance_slot_cost(profile->instance, slot);
    const double tolerable = allowance + dvfs_max(gain, 0) + fabs(own);
    int chained = 0;
    for (size_t i = 1; i < profile->change_count; i++) {
        take_largest_next(profile, i);
        if (!reinsert(profile, i, tolerable, &chained))
            return false;
    }
    return true;
}

static void try_move(dvfs_profile *profile, size_t job, double temperature)
{
    const double allowance = -temperature * log(dvfs_random_unit(&profile->budget->random));
    profile->budget->steps += 200;
    if (!displace(profile, job, allowance)) {
        dvfs_profile_undo(profile);
        return;
    }
    const size_t moved = profile->change_count;
    dvfs_grow_slot(profile, job, DVFS_START);
    dvfs_grow_slot(profile, job, DVFS_END);
    dvfs_grow_into_vacated(profile, 0);
    for (size_t i = 0; i < moved; i++) {
        const dvfs_slot old = profile->changes[i].slot;
        if (dvfs_profile_time(profile, old.job, DVFS_START) != old.start)
            dvfs_balance(profile, old.job, DVFS_START);
        if (dvfs_profile_time(profile, old.job, DVFS_END) != old.end)
            dvfs_balance(profile, old.job, DVFS_END);
    }
    if (dvfs_profile_change_cost(profile) < allowance)
        dvfs_profile_commit(profile);
    else
        dvfs_profile_undo(profile);
}

static double ideal_cost(const dvfs_instance *instance, size_t job)
{
    return dvfs_instance_cost(instance, job, instance->ideal[job]);
}

/* Jobs get attention by their energy, and more by what they cost above their ideal. */
static double weight_of(const dvfs_profile *profile, size_t job)
{
    const double ideal = ideal_cost(profile->instance, job);
    const double excess = dvfs_max(profile->placements[job].cost - ideal, 0);
    return pow(dvfs_min(excess, 1e3 * fabs(ideal)) + 0.5 * fabs(ideal), 0.6);
}

bool dvfs_move_slots(dvfs_profile *profile, double steps, double temperature)
{
    const size_t count = profile->instance->problem.job_count;
    dvfs_budget *budget = profile->budget;
    const double end = budget->steps + steps;
    double *weights = calloc(count, sizeof *weights);
    if (!weights)
        return false;
    double total = 0;
    for (size_t j = 0; j < count; j++)
        weights[j] = total += weight_of(profile, j);
    budget->steps += 40 * (double)count;
    while (budget->steps < end) {
        const double drawn = total * dvfs_random_unit(&budget->random);
        const size_t job = total > 0 ? dvfs_count_up_to(weights, count - 1, drawn)
                                     : dvfs_random_below(&budget->random, count);
        try_move(profile, job, temperature * fabs(ideal_cost(profile->instance, job)));
    }
    free(weights);
    return true;
}
