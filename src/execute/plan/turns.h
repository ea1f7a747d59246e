/* Whose turn it is. Every processor and every job takes its segments in one common order, that of
 * their planned starts, so no circle of waiting can form. */
#ifndef DVFS_EXECUTE_PLAN_TURNS_H
#define DVFS_EXECUTE_PLAN_TURNS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/schedule.h"
#include "support/arena.h"

#define DVFS_NO_SEGMENT UINT32_MAX

/* A segment that has come first on all its processors, and for its job. */
typedef struct {
    uint32_t segment;
    size_t after_job; /* the job that was the last in its way */
} dvfs_turn;

typedef struct {
    const dvfs_schedule *plan;
    uint32_t *entries; /* the processors' queues of segments, one after another */
    size_t *head;      /* by processor, into entries */
    size_t *end;
    uint32_t *obstacles; /* by segment: queues, its job's included, where it is not yet first */
    uint32_t *next;      /* by segment: its job's next one, or DVFS_NO_SEGMENT */
    bool *retired;       /* by segment */
    uint32_t *current;   /* by job: its first segment that is not retired, or DVFS_NO_SEGMENT */
    size_t remaining;    /* segments that are not retired */
    dvfs_turn *fresh;    /* turns that have come, for the caller to take */
    size_t fresh_count;
} dvfs_turns;

/* False when out of memory. */
bool dvfs_turns_init(dvfs_turns *turns, const dvfs_problem *problem, const dvfs_schedule *plan,
                     dvfs_arena *arena);

/* Retire the job's current segment. */
void dvfs_turns_advance(dvfs_turns *turns, size_t job);

/* Retire all the segments that the job has left. */
void dvfs_turns_drop(dvfs_turns *turns, size_t job);

#endif
