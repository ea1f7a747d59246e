#include "schedule/best/profile/evict.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"
#include "support/random.h"

typedef enum {
    TRIM_CHEAPEST, /* the victim is one that loses little, and it keeps what it can */
    REMOVE_ANY,
} eviction_rule;

/* The choice of a job to give way in an interval. */
typedef struct {
    eviction_rule rule;
    dvfs_slot slot;  /* that room is being made for */
    uint32_t excess; /* processors to find */
    size_t victim;
    double score;
    uint64_t seen;    /* summed sizes of the competitors so far */
    uint64_t movable; /* likewise, of those that could give way */
    size_t competitors;
} eviction;

static double likely_loss(const dvfs_profile *profile, const eviction *e, size_t job)
{
    const dvfs_job *competitor = dvfs_profile_job(profile, job);
    const double start = dvfs_profile_time(profile, job, DVFS_START);
    const double end = dvfs_profile_time(profile, job, DVFS_END);
    const double kept = dvfs_max(e->slot.start - start, end - e->slot.end);
    const double elsewhere =
        dvfs_max(e->slot.start - competitor->release, competitor->deadline - e->slot.end);
    const double least = dvfs_instance_least(profile->instance, job);
    if (least > 0 && elsewhere + profile->instance->rounding < least)
        return INFINITY;
    const double likely = dvfs_max(
        dvfs_max(kept, EVICTION_EXPECTED_LENGTH * dvfs_min(elsewhere, end - start)), least);
    const double cost = dvfs_instance_cost(profile->instance, job, likely);
    const double risk =
        least > 0 && kept < least ? EVICTION_RISK * fabs(cost) * least / elsewhere : 0;
    return cost + risk - dvfs_instance_cost(profile->instance, job, end - start);
}

static void consider(const dvfs_profile *profile, eviction *e, size_t job)
{
    const dvfs_job *competitor = dvfs_profile_job(profile, job);
    const double loss = e->rule == TRIM_CHEAPEST ? likely_loss(profile, e, job) : 1;
    const double noise = dvfs_random_unit(&profile->budget->random);
    const double score = loss * noise / (double)dvfs_min_size(competitor->size, e->excess);
    if (!e->competitors++ || score < e->score) {
        e->score = score;
        e->victim = job;
    }
    e->seen += competitor->size;
    e->movable += isfinite(loss) ? competitor->size : 0;
}

/* Jobs that end nearby are the likeliest victims, and the rest take long to find. */
static bool has_seen_enough(const dvfs_profile *profile, const eviction *e, size_t distance)
{
    const size_t few = profile->instance->strict ? EVICTION_FEW_STRICT : EVICTION_FEW_CHOICES;
    return e->competitors >= EVICTION_CHOICES ||
           (distance >= EVICTION_NEAR_EVENTS && e->movable >= e->excess && e->competitors >= few);
}

/* Look outward from interval `at` for the jobs that run in it, each met at its nearer end. */
static eviction choose_victim(const dvfs_profile *profile, dvfs_slot slot, size_t at,
                              eviction_rule rule)
{
    const uint32_t size = (uint32_t)dvfs_profile_job(profile, slot.job)->size;
    const dvfs_profile_event *events = profile->events;
    const size_t last = 2 * profile->instance->problem.job_count;
    eviction e = {
        .rule = rule, .slot = slot, .excess = events[at].usage - (profile->processors - size)};
    size_t distance = 0;
    for (; e.seen < events[at].usage && !has_seen_enough(profile, &e, distance); distance++) {
        if (distance < at && events[at - distance].id % 2 == 0) {
            const size_t job = events[at - distance].id / 2;
            if (profile->placements[job].at[1] > at + distance && profile->placements[job].held)
                consider(profile, &e, job);
        }
        if (at + 1 + distance <= last && events[at + 1 + distance].id % 2) {
            const size_t job = events[at + 1 + distance].id / 2;
            if (profile->placements[job].at[0] + distance < at && profile->placements[job].held)
                consider(profile, &e, job);
        }
    }
    profile->budget->steps += 8 * (double)distance + 30 * (double)e.competitors;
    return e;
}

static void evict(dvfs_profile *profile, size_t victim, dvfs_slot slot, bool may_remove)
{
    const dvfs_job *job = dvfs_profile_job(profile, victim);
    const double least =
        dvfs_instance_least(profile->instance, victim) - profile->instance->rounding;
    const double before = slot.start - job->release < least && may_remove
                              ? 0
                              : slot.start - dvfs_profile_time(profile, victim, DVFS_START);
    const double after = job->deadline - slot.end < least && may_remove
                             ? 0
                             : dvfs_profile_time(profile, victim, DVFS_END) - slot.end;
    if (before <= 0 && after <= 0)
        dvfs_profile_remove(profile, victim);
    else if (before >= after)
        dvfs_profile_move(profile, victim, DVFS_END, slot.start);
    else
        dvfs_profile_move(profile, victim, DVFS_START, slot.end);
}

double dvfs_eviction_cost(const dvfs_profile *profile, dvfs_slot slot)
{
    const uint32_t size = (uint32_t)dvfs_profile_job(profile, slot.job)->size;
    const size_t first =
        dvfs_profile_locate(profile, slot.start, profile->placements[slot.job].at[0]);
    size_t fullest = 0;
    size_t i = first;
    for (; profile->events[i].time < slot.end; i++)
        if (dvfs_profile_blocks(profile, i, size) &&
            profile->events[i].usage > profile->events[fullest].usage)
            fullest = i;
    profile->budget->steps += 40 + (double)(i - first);
    if (!fullest)
        return 0;
    const eviction e = choose_victim(profile, slot, fullest, TRIM_CHEAPEST);
    return e.score * e.excess;
}

static bool put_by_rule(dvfs_profile *profile, dvfs_slot slot, size_t most_changes,
                        eviction_rule rule)
{
    const uint32_t size = (uint32_t)dvfs_profile_job(profile, slot.job)->size;
    size_t i = dvfs_profile_locate(profile, slot.start, profile->placements[slot.job].at[0]);
    for (double scanned = 0; profile->events[i].time < slot.end; scanned++) {
        if (!dvfs_profile_blocks(profile, i, size)) {
            i++;
            continue;
        }
        if (profile->change_count >= most_changes)
            return false;
        const double time = dvfs_max(profile->events[i].time, slot.start);
        const eviction chosen = choose_victim(profile, slot, i, rule);
        const size_t victim = chosen.victim;
        /* A job that cannot give way may yet trim the newcomer in its turn, so the move is not
         * always given up. */
        if (isinf(chosen.score) && most_changes != SIZE_MAX &&
            !dvfs_random_chance(&profile->budget->random, EVICTION_PERSISTENCE))
            return false;
        if (rule == REMOVE_ANY)
            dvfs_profile_remove(profile, victim);
        else
            evict(profile, victim, slot, most_changes != SIZE_MAX);
        i = dvfs_profile_locate(profile, time, i);
        profile->budget->steps += 30 + scanned;
        scanned = 0;
    }
    dvfs_profile_put(profile, slot.job, slot.start, slot.end);
    return true;
}

bool dvfs_put_by_eviction(dvfs_profile *profile, dvfs_slot slot, size_t most_changes)
{
    return put_by_rule(profile, slot, most_changes, TRIM_CHEAPEST);
}

bool dvfs_put_by_removal(dvfs_profile *profile, dvfs_slot slot, size_t most_changes)
{
    return put_by_rule(profile, slot, most_changes, REMOVE_ANY);
}
