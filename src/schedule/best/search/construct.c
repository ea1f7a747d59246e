#include "schedule/best/search/construct.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/balance.h"
#include "schedule/best/profile/evict.h"
#include "schedule/best/profile/gaps.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/backfill.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

enum {
    CONSTRUCT_ROUNDS = sizeof CONSTRUCT_SHRINKING / sizeof *CONSTRUCT_SHRINKING
};

/* By deadline, then widest first, then longest first. */
static void rank_jobs(const dvfs_instance *instance, dvfs_keyed *priority)
{
    const dvfs_job *jobs = instance->problem.jobs;
    const size_t count = instance->problem.job_count;
    for (size_t j = 0; j < count; j++)
        priority[j] = (dvfs_keyed){jobs[j].deadline, j};
    dvfs_keyed_sort(priority, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (const double deadline = priority[first].key;
             end < count && priority[end].key == deadline; end++) {
            const size_t j = priority[end].index;
            priority[end].key =
                -(double)jobs[j].size - instance->ideal[j] / (2 * dvfs_job_window(&jobs[j]));
        }
        dvfs_keyed_sort(&priority[first], end - first);
    }
}

typedef struct {
    const dvfs_problem *problem;
    double *durations;
    dvfs_keyed *order;
    dvfs_heap overruns; /* keyed by minus the factor */
} shrinker;

/* Shrink each job, by `most` at most, by the worst overrun among the jobs that were waiting or
 * running when it ended, itself included. Returns the worst of all. */
static double shrink(shrinker *s, const dvfs_slot *slots, double most)
{
    const dvfs_job *jobs = s->problem->jobs;
    for (size_t j = 0; j < s->problem->job_count; j++)
        s->order[j] = (dvfs_keyed){-slots[j].end, j};
    dvfs_keyed_sort(s->order, s->problem->job_count);
    double worst = 1;
    s->overruns.count = 0;
    for (size_t i = 0; i < s->problem->job_count; i++) {
        const size_t j = s->order[i].index;
        dvfs_heap_push(&s->overruns, (jobs[j].release - slots[j].end) / dvfs_job_window(&jobs[j]),
                       j);
        while (s->overruns.count > 1 && jobs[s->overruns.items[0].index].release >= slots[j].end)
            dvfs_heap_pop(&s->overruns);
        const double overrun = -s->overruns.items[0].key;
        s->durations[j] /= dvfs_clamp(overrun, 1, most);
        worst = dvfs_max(worst, overrun);
    }
    return worst;
}

bool dvfs_construct_by_list(const dvfs_instance *instance, dvfs_budget *budget, dvfs_slot *slots)
{
    const dvfs_problem *problem = &instance->problem;
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *priority = DVFS_NEW(&arena, dvfs_keyed, count);
    shrinker s = {problem,
                  DVFS_NEW(&arena, double, count),
                  DVFS_NEW(&arena, dvfs_keyed, count),
                  {DVFS_NEW(&arena, dvfs_keyed, count), 0}};
    bool ok = !arena.failed;
    if (ok) {
        rank_jobs(instance, priority);
        memcpy(s.durations, instance->ideal, count * sizeof *s.durations);
    }
    for (int round = 0; ok && round < CONSTRUCT_ROUNDS; round++) {
        ok = dvfs_backfill(problem, priority, s.durations, slots);
        budget->steps += 1000 * (double)count;
        if (ok && shrink(&s, slots, CONSTRUCT_SHRINKING[round]) <= 1 + 1e-9)
            break;
    }
    for (size_t j = 0; ok && j < count; j++)
        slots[j] = dvfs_slot_within(slots[j], &problem->jobs[j]);
    dvfs_arena_clear(&arena);
    return ok;
}

/* A slot strictly inside one interval, so that every job cut for it keeps a part. */
static dvfs_slot slot_inside_an_interval(const dvfs_profile *profile, size_t job)
{
    const dvfs_slot reach = dvfs_reachable_window(profile, job);
    const dvfs_profile_event *events = profile->events;
    dvfs_slot widest = {job, reach.start, reach.start};
    for (size_t i = dvfs_profile_locate(profile, reach.start, profile->placements[job].at[0]);
         events[i].time < reach.end; i++) {
        const dvfs_slot slot = {job, dvfs_max(events[i].time, reach.start),
                                dvfs_min(events[i + 1].time, reach.end)};
        widest = slot.end - slot.start > widest.end - widest.start ? slot : widest;
    }
    const double length = dvfs_min((widest.end - widest.start) / 2, profile->instance->ideal[job]);
    return (dvfs_slot){
        job, dvfs_clamp(widest.end - length, widest.start, nextafter(widest.end, widest.start)),
        widest.end};
}

static void insert(dvfs_profile *profile, size_t job)
{
    const dvfs_slot gap = dvfs_longest_gap(profile, job);
    const dvfs_slot slot = slot_inside_an_interval(profile, job);
    if (gap.end - gap.start > 0.1 * (slot.end - slot.start)) {
        dvfs_put_in_gap(profile, gap, profile->instance->ideal[job], dvfs_random_edge(profile));
    } else {
        dvfs_put_by_eviction(profile, slot, SIZE_MAX);
        dvfs_balance(profile, job, DVFS_START);
        dvfs_balance(profile, job, DVFS_END);
    }
    dvfs_profile_commit(profile);
}

static void put_if_it_fits(dvfs_profile *profile, dvfs_slot slot)
{
    const dvfs_placement *placement = &profile->placements[slot.job];
    const uint32_t size = (uint32_t)profile->instance->problem.jobs[slot.job].size;
    for (size_t i = placement->at[0]; i < placement->at[1]; i++)
        if (dvfs_profile_blocks(profile, i, size))
            return;
    dvfs_profile_put(profile, slot.job, slot.start, slot.end);
    dvfs_profile_commit(profile);
}

static void grow_all(dvfs_profile *profile, dvfs_slot *slots)
{
    for (size_t j = 0; j < profile->instance->problem.job_count; j++) {
        dvfs_grow_slot(profile, j, DVFS_END);
        dvfs_grow_slot(profile, j, DVFS_START);
    }
    dvfs_profile_commit(profile);
    dvfs_profile_store(profile, slots);
}

typedef enum {
    FIND_ALL_SLOTS,
    KEEP_SLOTS_THAT_FIT,
} insertion;

static bool insert_all(dvfs_profile *profile, insertion how, dvfs_slot *slots)
{
    const dvfs_problem *problem = &profile->instance->problem;
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    bool *given = DVFS_NEW(&arena, bool, count);
    for (size_t j = 0; !arena.failed && j < count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        given[j] = how == KEEP_SLOTS_THAT_FIT && slots[j].end > slots[j].start;
        /* One that needs much of its window should have all of it within reach. */
        if (!given[j] && 4 * profile->instance->ideal[j] > dvfs_job_window(job))
            slots[j] = (dvfs_slot){j, job->release, job->deadline};
        order[j] = (dvfs_keyed){dvfs_job_window(job) / (double)job->size, j};
    }
    const bool ok = !arena.failed && dvfs_profile_load_removed(profile, slots);
    if (ok) {
        dvfs_keyed_sort(order, count);
        for (size_t i = 0; i < count; i++)
            if (given[order[i].index])
                put_if_it_fits(profile, slots[order[i].index]);
        for (size_t i = 0; i < count; i++)
            if (!profile->placements[order[i].index].held)
                insert(profile, order[i].index);
        grow_all(profile, slots);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_construct_by_insertion(dvfs_profile *profile, dvfs_slot *slots)
{
    return insert_all(profile, FIND_ALL_SLOTS, slots);
}

bool dvfs_construct_from(dvfs_profile *profile, dvfs_slot *slots)
{
    return insert_all(profile, KEEP_SLOTS_THAT_FIT, slots);
}

bool dvfs_construct_repair(dvfs_profile *profile, dvfs_slot *slots)
{
    if (isinf(dvfs_instance_energy(profile->instance, slots)))
        return dvfs_construct_from(profile, slots);
    if (!dvfs_profile_load(profile, slots))
        return false;
    grow_all(profile, slots);
    return true;
}
