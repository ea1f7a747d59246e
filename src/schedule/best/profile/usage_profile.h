/* Slots on a profile of the processors in use, with changes that can be taken back.
 *
 * Every start and end is an event in one array, in order of time, and moving one costs the number
 * that it passes. Interval i runs from event i to event i + 1. Where that is no time at all, its
 * usage means nothing. A job that is removed from the profile leaves its events where they were. */
#ifndef DVFS_SCHEDULE_BEST_PROFILE_USAGE_PROFILE_H
#define DVFS_SCHEDULE_BEST_PROFILE_USAGE_PROFILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/random.h"

/* One end of a slot or of a gap. */
typedef enum {
    DVFS_START,
    DVFS_END,
} dvfs_edge;

typedef struct {
    double time;
    uint32_t usage; /* in the interval that it starts */
    uint32_t id;    /* 2j for the start of job j, 2j + 1 for its end */
} dvfs_profile_event;

typedef struct {
    uint32_t at[2]; /* where its start and its end are among the events */
    uint32_t held;  /* its size, or 0 while it is removed */
    bool changed;   /* since the last commit */
    double cost;    /* as of the last commit */
} dvfs_placement;

/* A job as it was at the last commit. */
typedef struct {
    dvfs_slot slot;
    uint32_t held;
} dvfs_change;

typedef struct {
    const dvfs_instance *instance;
    dvfs_budget *budget;
    dvfs_profile_event *events; /* 1 to 2n, between sentinels at minus and plus infinity */
    dvfs_placement *placements;
    dvfs_change *changes;
    size_t change_count;
    uint32_t processors;
} dvfs_profile;

/* False when out of memory. */
bool dvfs_profile_init(dvfs_profile *profile, const dvfs_instance *instance, dvfs_budget *budget,
                       dvfs_arena *arena);

/* Start afresh from the slots, with every job on the profile, or with every job removed. False when
 * out of memory. */
bool dvfs_profile_load(dvfs_profile *profile, const dvfs_slot *slots);
bool dvfs_profile_load_removed(dvfs_profile *profile, const dvfs_slot *slots);

void dvfs_profile_store(const dvfs_profile *profile, dvfs_slot *slots);

static inline const dvfs_job *dvfs_profile_job(const dvfs_profile *profile, size_t job)
{
    return &profile->instance->problem.jobs[job];
}

static inline double dvfs_profile_time(const dvfs_profile *profile, size_t job, dvfs_edge end)
{
    return profile->events[profile->placements[job].at[end]].time;
}

static inline dvfs_slot dvfs_profile_slot(const dvfs_profile *profile, size_t job)
{
    return (dvfs_slot){job, dvfs_profile_time(profile, job, DVFS_START),
                       dvfs_profile_time(profile, job, DVFS_END)};
}

static inline double dvfs_profile_length(const dvfs_profile *profile, size_t job)
{
    return dvfs_profile_time(profile, job, DVFS_END) - dvfs_profile_time(profile, job, DVFS_START);
}

/* Whether interval i has no room for `size` more. */
static inline bool dvfs_profile_blocks(const dvfs_profile *profile, size_t i, uint32_t size)
{
    const dvfs_profile_event *event = &profile->events[i];
    return event->usage > profile->processors - size && event[1].time > event->time;
}

/* Either end, with equal chances. */
static inline dvfs_edge dvfs_random_edge(const dvfs_profile *profile)
{
    return dvfs_random_chance(&profile->budget->random, 0.5) ? DVFS_END : DVFS_START;
}

/* The interval that holds `time`, searching outward from interval `near`. */
size_t dvfs_profile_locate(const dvfs_profile *profile, double time, size_t near);

/* None of these tests capacity. */
void dvfs_profile_remove(dvfs_profile *profile, size_t job);
void dvfs_profile_put(dvfs_profile *profile, size_t job, double start, double end);
void dvfs_profile_move(dvfs_profile *profile, size_t job, dvfs_edge end, double time);

/* What the changes since the last commit cost; INFINITY if they leave a job without a slot, or in a
 * strict instance with too short a one. */
double dvfs_profile_change_cost(const dvfs_profile *profile);

void dvfs_profile_commit(dvfs_profile *profile);
void dvfs_profile_undo(dvfs_profile *profile);

#endif
