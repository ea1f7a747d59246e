/* Jobs that are on time are on the profile, and the others are removed. Several greedy fillings are
 * tried; then late jobs evict others wherever that makes no more of others late. */
#include "schedule/best/late/choose_late.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/admit.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/backfill.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    const dvfs_instance *instance;
    dvfs_profile profile;
    dvfs_keyed *order;
    size_t *late; /* the removed jobs */
    size_t late_count;
} chooser;

typedef struct {
    const dvfs_slot *initial; /* placed first, unless NULL */
    bool by_deadline;         /* else smallest first */
    dvfs_edge against;        /* which end of its window each job goes to */
} filling;

static const dvfs_job *job_of(const chooser *c, size_t job)
{
    return &c->instance->problem.jobs[job];
}

static void list_late(chooser *c)
{
    c->late_count = 0;
    for (size_t j = 0; j < c->instance->problem.job_count; j++)
        if (!c->profile.placements[j].held)
            c->late[c->late_count++] = j;
}

static bool fill(chooser *c, const dvfs_slot *positions, filling how)
{
    const size_t count = c->instance->problem.job_count;
    if (!dvfs_profile_load_removed(&c->profile, how.initial ? how.initial : positions))
        return false;
    for (size_t j = 0; j < count; j++) {
        const dvfs_job *job = job_of(c, j);
        c->order[j] = (dvfs_keyed){how.by_deadline ? job->deadline : dvfs_job_volume(job), j};
    }
    dvfs_keyed_sort(c->order, count);
    for (size_t i = 0; how.initial && i < count; i++) {
        dvfs_slot slot = how.initial[c->order[i].index];
        slot.start = dvfs_max(slot.start, job_of(c, slot.job)->release);
        slot.end = dvfs_min(slot.end, job_of(c, slot.job)->deadline);
        dvfs_admit(&c->profile, slot, how.against);
    }
    for (size_t i = 0; i < count; i++)
        if (!c->profile.placements[c->order[i].index].held)
            dvfs_admit(&c->profile, dvfs_reachable_window(&c->profile, c->order[i].index),
                       how.against);
    dvfs_profile_commit(&c->profile);
    list_late(c);
    return true;
}

static bool fill_best(chooser *c, const dvfs_slot *searched)
{
    const filling ways[] = {{.initial = searched},
                            {.initial = searched, .against = DVFS_END},
                            {.against = DVFS_START},
                            {.against = DVFS_END},
                            {.by_deadline = true}};
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        if (!fill(c, searched, ways[i]))
            return false;
        best = c->late_count < fewest ? i : best;
        fewest = dvfs_min_size(fewest, c->late_count);
    }
    return fill(c, searched, ways[best]);
}

/* An even exchange tends to leave the larger job late, which makes room. */
static void exchange(chooser *c, double steps)
{
    dvfs_budget *budget = c->profile.budget;
    for (const double end = budget->steps + steps; c->late_count && budget->steps < end;) {
        size_t *job = &c->late[dvfs_random_below(&budget->random, c->late_count)];
        size_t ejected = *job;
        const size_t left_out = dvfs_admit_by_eviction(&c->profile, *job, &ejected);
        const double odds = dvfs_job_volume(job_of(c, ejected)) / dvfs_job_volume(job_of(c, *job));
        budget->steps += 200;
        if (left_out > 1 || !dvfs_random_chance(&budget->random, odds * odds)) {
            dvfs_profile_undo(&c->profile);
            continue;
        }
        dvfs_profile_commit(&c->profile);
        *job = left_out ? ejected : c->late[--c->late_count];
    }
}

/* Each late job takes the first gap that it finds nearby. Those that find none stay listed. */
static void admit_late(chooser *c)
{
    const dvfs_profile *profile = &c->profile;
    const size_t last = 2 * c->instance->problem.job_count;
    for (size_t i = 0; i < c->late_count; i++)
        c->order[i] = (dvfs_keyed){job_of(c, c->late[i])->deadline, c->late[i]};
    dvfs_keyed_sort(c->order, c->late_count);
    for (size_t i = 0; i < c->late_count; i++) {
        dvfs_slot range = dvfs_reachable_window(profile, c->order[i].index);
        const size_t furthest = profile->placements[range.job].at[1] + (size_t)LATE_SCAN_EVENTS;
        range.end = profile->events[dvfs_min_size(furthest, last)].time +
                    2 * dvfs_instance_shortest(c->instance, range.job);
        dvfs_admit(&c->profile, range, DVFS_START);
    }
    list_late(c);
}

static bool append_late(chooser *c, dvfs_slot *slots, dvfs_arena *arena)
{
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, c->late_count);
    double *durations = DVFS_NEW(arena, double, c->late_count);
    dvfs_slot *tail = DVFS_NEW(arena, dvfs_slot, c->late_count);
    if (arena->failed)
        return false;
    const double end = c->profile.events[2 * c->instance->problem.job_count].time;
    for (size_t i = 0; i < c->late_count; i++) {
        jobs[i] = *job_of(c, c->late[i]);
        jobs[i].release = dvfs_max(jobs[i].release, end);
        durations[i] = dvfs_instance_shortest(c->instance, c->late[i]);
        c->order[i] = (dvfs_keyed){jobs[i].deadline, i};
    }
    dvfs_keyed_sort(c->order, c->late_count);
    dvfs_problem rest = c->instance->problem;
    rest.jobs = jobs;
    rest.job_count = c->late_count;
    if (!dvfs_backfill(&rest, c->order, durations, tail))
        return false;
    for (size_t i = 0; i < c->late_count; i++)
        slots[c->late[i]] = (dvfs_slot){c->late[i], tail[i].start, tail[i].end};
    return true;
}

bool dvfs_choose_late(const dvfs_instance *instance, double steps, dvfs_budget *budget,
                      dvfs_slot *slots)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    chooser c = {.instance = instance,
                 .order = DVFS_NEW(&arena, dvfs_keyed, count),
                 .late = DVFS_NEW(&arena, size_t, count)};
    bool ok = dvfs_profile_init(&c.profile, instance, budget, &arena) && fill_best(&c, slots);
    if (ok) {
        exchange(&c, steps);
        admit_late(&c);
        dvfs_profile_store(&c.profile, slots);
        ok = !c.late_count || append_late(&c, slots, &arena);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
