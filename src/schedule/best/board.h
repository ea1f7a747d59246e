/* Slots on a profile of the processors in use, with changes that can be taken back.
 *
 * Every start and end is an event in one array, in order of time, and moving one costs the number
 * that it passes. Interval i runs from event i to event i + 1. Where that is no time at all, its
 * usage means nothing. A job that is lifted off the board leaves its events where they were. */
#ifndef DVFS_BEST_BOARD_H
#define DVFS_BEST_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

typedef struct {
    double time;
    uint32_t usage; /* in the interval that it starts */
    uint32_t id;    /* 2j for the start of job j, 2j + 1 for its end */
} dvfs_event;

typedef struct {
    uint32_t at[2]; /* where its start and its end are among the events */
    uint32_t held;  /* its size, or 0 while it is lifted */
    bool changed;   /* since the last commit */
    double cost;    /* as of the last commit */
} dvfs_piece;

/* A job as it was at the last commit. */
typedef struct {
    dvfs_slot slot;
    uint32_t held;
} dvfs_change;

typedef struct {
    const dvfs_instance *instance;
    dvfs_effort_meter *meter;
    dvfs_event *events; /* 1 to 2n, between sentinels at minus and plus infinity */
    dvfs_piece *pieces;
    dvfs_change *changes;
    size_t change_count;
    uint32_t processors;
} dvfs_board;

/* False when out of memory. */
bool dvfs_board_init(dvfs_board *board, const dvfs_instance *instance, dvfs_effort_meter *meter,
                     dvfs_arena *arena);

/* Start afresh from the slots, with every job on the board or every job lifted. False when out of
 * memory. */
bool dvfs_board_load(dvfs_board *board, const dvfs_slot *slots, bool placed);

void dvfs_board_store(const dvfs_board *board, dvfs_slot *slots);

static inline const dvfs_job *dvfs_board_job(const dvfs_board *board, size_t job)
{
    return &board->instance->problem.jobs[job];
}

static inline double dvfs_board_time(const dvfs_board *board, size_t job, bool end)
{
    return board->events[board->pieces[job].at[end]].time;
}

static inline double dvfs_board_length(const dvfs_board *board, size_t job)
{
    return dvfs_board_time(board, job, true) - dvfs_board_time(board, job, false);
}

/* Whether interval i has no room for `size` more. */
static inline bool dvfs_board_blocks(const dvfs_board *board, size_t i, uint32_t size)
{
    const dvfs_event *event = &board->events[i];
    return event->usage > board->processors - size && event[1].time > event->time;
}

/* The interval that holds `time`, searching outward from interval `near`. */
size_t dvfs_board_locate(const dvfs_board *board, double time, size_t near);

/* None of these tests capacity. */
void dvfs_board_lift(dvfs_board *board, size_t job);
void dvfs_board_put(dvfs_board *board, size_t job, double start, double end);
void dvfs_board_move(dvfs_board *board, size_t job, bool end, double time);

/* What the changes since the last commit cost; INFINITY if they leave a job without a slot. */
double dvfs_board_change_cost(const dvfs_board *board);

void dvfs_board_commit(dvfs_board *board);
void dvfs_board_undo(dvfs_board *board);

#endif
