#include "schedule/best/late/eviction_moves.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/random.h"
#include "model/problem.h"
#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/admit.h"
#include "schedule/best/profile/evict.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    const dvfs_due_dates *due;
    dvfs_profile profile;
    double weight; /* of lateness, beside the number of late jobs */
    size_t *late;  /* as of the last commit */
    size_t late_count;
} annealer;

static double cost_of(const annealer *a, dvfs_slot slot)
{
    return dvfs_lateness_cost(a->due, slot, a->weight);
}

/* What the changes cost so far. A removed job counts as on time. */
static double change_cost(const annealer *a)
{
    double cost = 0;
    for (size_t i = 0; i < a->profile.change_count; i++) {
        const dvfs_slot old = a->profile.changes[i].slot;
        if (a->profile.placements[old.job].held)
            cost += cost_of(a, dvfs_profile_slot(&a->profile, old.job));
        cost -= cost_of(a, old);
    }
    a->profile.budget->steps += 4 * (double)a->profile.change_count;
    return cost;
}

static dvfs_slot on_time_range(const annealer *a, size_t job)
{
    dvfs_slot range = dvfs_reachable_window(&a->profile, job);
    range.end = dvfs_min(range.end, a->due->dates[job].due);
    return range;
}

static bool has_length(const annealer *a, dvfs_slot range)
{
    return dvfs_slot_suffices(range, dvfs_instance_shortest(a->profile.instance, range.job));
}

/* Put a removed job somewhere in `range`, whatever is there. */
static bool force(annealer *a, dvfs_slot range)
{
    const double length = dvfs_instance_shortest(a->profile.instance, range.job);
    const dvfs_slot slot = dvfs_random_slot_in(&a->profile, range, length);
    return has_length(a, slot) && dvfs_put_by_removal(&a->profile, slot, EXCHANGE_MOST_CHANGES);
}

/* On time, or else anywhere that is not much later than the job was. */
static dvfs_slot range_to_force(const annealer *a, size_t job, double on_time_chance)
{
    dvfs_random *random = &a->profile.budget->random;
    dvfs_slot range = on_time_range(a, job);
    if (has_length(a, range) && dvfs_random_chance(random, on_time_chance))
        return range;
    range = dvfs_reachable_window(&a->profile, job);
    const double end = dvfs_profile_time(&a->profile, job, DVFS_END);
    const double part = dvfs_random_unit(random);
    range.end = dvfs_min(range.end, end + part * (range.end - end));
    return range;
}

/* The largest of the removed jobs, which is the hardest to place; SIZE_MAX if there is none. */
static size_t next_victim(const dvfs_profile *profile)
{
    size_t largest = SIZE_MAX;
    double volume = 0;
    for (size_t i = 0; i < profile->change_count; i++) {
        const size_t job = profile->changes[i].slot.job;
        if (!profile->placements[job].held &&
            dvfs_job_volume(dvfs_profile_job(profile, job)) > volume) {
            largest = job;
            volume = dvfs_job_volume(dvfs_profile_job(profile, job));
        }
    }
    return largest;
}

static bool reinsert(annealer *a, size_t job, size_t *forcings)
{
    dvfs_profile *profile = &a->profile;
    if (dvfs_admit(profile, on_time_range(a, job), dvfs_random_edge(profile)))
        return true;
    const bool was_late = dvfs_is_late(a->due, dvfs_profile_slot(profile, job));
    const bool insists = *forcings > 0 && !was_late &&
                         dvfs_random_chance(&profile->budget->random, EXCHANGE_INSISTING);
    if (!insists && dvfs_admit(profile, dvfs_reachable_window(profile, job), DVFS_START))
        return true;
    if (*forcings == 0)
        return false;
    --*forcings;
    return force(a, range_to_force(a, job, insists ? 1 : EXCHANGE_VICTIMS_ON_TIME));
}

static bool could_use_vacated(const annealer *a, size_t job, size_t changes)
{
    const double release = dvfs_profile_job(&a->profile, job)->release;
    for (size_t i = 0; i < changes; i++) {
        const dvfs_slot old = a->profile.changes[i].slot;
        if (old.end > release && old.start < a->due->dates[job].due)
            return true;
    }
    return false;
}

/* Late jobs that now fit on time go there. */
static void fill_vacated(annealer *a)
{
    dvfs_profile *profile = &a->profile;
    const size_t changes = profile->change_count;
    profile->budget->steps += (double)(a->late_count * changes);
    for (size_t i = 0; i < a->late_count; i++) {
        const size_t job = a->late[i];
        if (!profile->placements[job].changed && could_use_vacated(a, job, changes))
            dvfs_admit(profile, on_time_range(a, job), DVFS_START);
    }
}

static void commit(annealer *a)
{
    dvfs_profile *profile = &a->profile;
    for (size_t i = 0; i < profile->change_count; i++) {
        const dvfs_slot old = profile->changes[i].slot;
        const bool late = dvfs_is_late(a->due, dvfs_profile_slot(profile, old.job));
        if (late && !dvfs_is_late(a->due, old))
            a->late[a->late_count++] = old.job;
        if (late || !dvfs_is_late(a->due, old))
            continue;
        size_t at = 0;
        while (a->late[at] != old.job)
            at++;
        a->late[at] = a->late[--a->late_count];
    }
    dvfs_profile_commit(profile);
}

static void try_move(annealer *a, double temperature)
{
    dvfs_profile *profile = &a->profile;
    dvfs_random *random = &profile->budget->random;
    const size_t job = dvfs_random_chance(random, EXCHANGE_LATE_MOVERS)
                           ? a->late[dvfs_random_below(random, a->late_count)]
                           : dvfs_random_below(random, profile->instance->problem.job_count);
    const double allowance = -temperature * log(dvfs_random_unit(random));
    size_t forcings = dvfs_random_below(random, EXCHANGE_MOST_CHAINED + 1);
    profile->budget->steps += 150;
    dvfs_profile_remove(profile, job);
    bool ok = force(a, range_to_force(a, job, EXCHANGE_MOVERS_ON_TIME));
    for (size_t victim = next_victim(profile); ok && victim != SIZE_MAX;
         victim = next_victim(profile))
        ok = reinsert(a, victim, &forcings) && change_cost(a) < allowance + EXCHANGE_UNSEEN_GAIN;
    if (ok && profile->change_count > 1)
        fill_vacated(a);
    if (ok && change_cost(a) < allowance)
        commit(a);
    else
        dvfs_profile_undo(profile);
}

bool dvfs_exchange_late(const dvfs_due_dates *due, dvfs_late_annealing how, dvfs_budget *budget,
                        dvfs_slot *slots)
{
    const size_t count = due->instance->problem.job_count;
    dvfs_arena arena = {0};
    annealer a = {.due = due, .weight = how.weight, .late = DVFS_NEW(&arena, size_t, count)};
    dvfs_slot *current = DVFS_NEW(&arena, dvfs_slot, count);
    bool ok = dvfs_profile_init(&a.profile, due->instance, budget, &arena) &&
              dvfs_profile_load(&a.profile, slots);
    for (size_t j = 0; ok && j < count; j++)
        if (dvfs_is_late(due, slots[j]))
            a.late[a.late_count++] = j;
    for (int round = 0; ok && a.late_count && round < EXCHANGE_ROUNDS; round++) {
        const double temperature =
            how.first * pow(how.last / how.first, round / (EXCHANGE_ROUNDS - 1.0));
        while (a.late_count && budget->steps < budget->expected * (round + 1) / EXCHANGE_ROUNDS)
            try_move(&a, temperature);
        dvfs_profile_store(&a.profile, current);
        ok = dvfs_keep_less_late(due, slots, current);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
