/* A late job's deadline is its present end, so any move within the windows is a gain or neutral. */
#include "schedule/best/late/reduce_lateness.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/admit.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    const dvfs_job *original;
    dvfs_job *extended; /* the profile's */
    dvfs_profile profile;
    dvfs_keyed *order;
    size_t *late; /* at the outset */
    size_t late_count;
} reducer;

/* Keep the profile's changes and tighten the deadlines to them, or take them back. */
static void conclude(reducer *r, bool keep)
{
    dvfs_profile *profile = &r->profile;
    for (size_t i = 0; keep && i < profile->change_count; i++) {
        const size_t job = profile->changes[i].slot.job;
        r->extended[job].deadline =
            dvfs_max(r->original[job].deadline, dvfs_profile_time(profile, job, DVFS_END));
    }
    if (keep)
        dvfs_profile_commit(profile);
    else
        dvfs_profile_undo(profile);
}

static void close_gaps(reducer *r)
{
    dvfs_profile *profile = &r->profile;
    const size_t count = profile->instance->problem.job_count;
    for (size_t j = 0; j < count; j++)
        r->order[j] = (dvfs_keyed){dvfs_profile_time(profile, j, DVFS_START), j};
    dvfs_keyed_sort(r->order, count);
    for (size_t i = 0; i < count; i++) {
        const size_t job = r->order[i].index;
        dvfs_profile_remove(profile, job);
        conclude(r, dvfs_admit(profile, dvfs_reachable_window(profile, job), DVFS_START));
    }
}

static void overtake(reducer *r, double steps)
{
    dvfs_budget *budget = r->profile.budget;
    for (const double end = budget->steps + steps; budget->steps < end; budget->steps += 200) {
        const size_t job = r->late[dvfs_random_below(&budget->random, r->late_count)];
        size_t ejected;
        dvfs_profile_remove(&r->profile, job);
        conclude(r, dvfs_admit_by_eviction(&r->profile, job, &ejected) == 0);
    }
}

bool dvfs_reduce_lateness(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                          dvfs_slot *slots, dvfs_job *extended)
{
    const size_t count = instance->problem.job_count;
    dvfs_instance relaxed = *instance;
    relaxed.problem.jobs = extended;
    dvfs_arena arena = {0};
    reducer r = {.original = instance->problem.jobs,
                 .extended = extended,
                 .order = DVFS_NEW(&arena, dvfs_keyed, count),
                 .late = DVFS_NEW(&arena, size_t, count)};
    for (size_t j = 0; !arena.failed && j < count; j++) {
        extended[j] = r.original[j];
        extended[j].deadline = dvfs_max(extended[j].deadline, slots[j].end);
        if (extended[j].deadline > r.original[j].deadline)
            r.late[r.late_count++] = j;
    }
    const bool ok = dvfs_profile_init(&r.profile, &relaxed, budget, &arena) &&
                    dvfs_profile_load(&r.profile, slots);
    for (int round = 0; ok && r.late_count && round < LATE_ROUNDS; round++) {
        overtake(&r, steps / LATE_ROUNDS);
        close_gaps(&r);
    }
    if (ok)
        dvfs_profile_store(&r.profile, slots);
    for (size_t i = 0; ok && i < r.late_count; i++)
        if (slots[r.late[i]].end > r.original[r.late[i]].deadline)
            extended[r.late[i]].release = slots[r.late[i]].start;
    dvfs_arena_clear(&arena);
    return ok;
}
