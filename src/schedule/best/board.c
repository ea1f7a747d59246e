#include "schedule/best/board.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"

bool dvfs_board_init(dvfs_board *board, const dvfs_instance *instance, dvfs_effort_meter *meter,
                     dvfs_arena *arena)
{
    const size_t count = instance->problem.job_count;
    *board = (dvfs_board){.instance = instance,
                          .meter = meter,
                          .events = DVFS_NEW(arena, dvfs_event, 2 * count + 2),
                          .pieces = DVFS_NEW(arena, dvfs_piece, count),
                          .changes = DVFS_NEW(arena, dvfs_change, count),
                          .processors = (uint32_t)instance->problem.platform.processors};
    return !arena->failed;
}

/* What an event adds to the usage, modulo 2^32. */
static uint32_t delta_of(const dvfs_board *board, uint32_t id)
{
    const uint32_t held = board->pieces[id / 2].held;
    return id % 2 ? 0 - held : held;
}

bool dvfs_board_load(dvfs_board *board, const dvfs_slot *slots, bool placed)
{
    const dvfs_problem *problem = &board->instance->problem;
    const size_t count = 2 * problem->job_count;
    dvfs_keyed *order = calloc(count, sizeof *order);
    if (!order)
        return false;
    for (size_t j = 0; j < problem->job_count; j++) {
        order[2 * j] = (dvfs_keyed){slots[j].start, 2 * j};
        order[2 * j + 1] = (dvfs_keyed){slots[j].end, 2 * j + 1};
        board->pieces[j] = (dvfs_piece){
            .held = placed ? (uint32_t)problem->jobs[j].size : 0,
            .cost = dvfs_instance_cost(board->instance, j, slots[j].end - slots[j].start)};
    }
    dvfs_keyed_sort(order, count);
    board->events[0] = (dvfs_event){.time = -INFINITY};
    for (uint32_t at = 1; at <= count; at++) {
        const uint32_t id = (uint32_t)order[at - 1].index;
        board->events[at] =
            (dvfs_event){order[at - 1].key, board->events[at - 1].usage + delta_of(board, id), id};
        board->pieces[id / 2].at[id % 2] = at;
    }
    board->events[count + 1] = (dvfs_event){.time = INFINITY};
    board->change_count = 0;
    board->meter->steps += 150 * (double)count;
    free(order);
    return true;
}

void dvfs_board_store(const dvfs_board *board, dvfs_slot *slots)
{
    for (size_t j = 0; j < board->instance->problem.job_count; j++)
        slots[j] =
            (dvfs_slot){j, dvfs_board_time(board, j, false), dvfs_board_time(board, j, true)};
}

size_t dvfs_board_locate(const dvfs_board *board, double time, size_t near)
{
    const size_t last = 2 * board->instance->problem.job_count + 1;
    size_t low = near;
    size_t high = near + 1;
    for (size_t stride = 1; board->events[low].time > time; stride *= 2) {
        high = low;
        low = low > stride ? low - stride : 0;
    }
    for (size_t stride = 1; board->events[high].time <= time; stride *= 2) {
        low = high;
        high = high + stride < last ? high + stride : last;
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(board->events[middle].time <= time ? &low : &high) = middle;
    }
    return low;
}

static void note_change(dvfs_board *board, size_t job)
{
    dvfs_piece *piece = &board->pieces[job];
    if (piece->changed)
        return;
    piece->changed = true;
    const dvfs_slot slot = {job, dvfs_board_time(board, job, false),
                            dvfs_board_time(board, job, true)};
    board->changes[board->change_count++] = (dvfs_change){slot, piece->held};
}

static void set_held(dvfs_board *board, size_t job, uint32_t held)
{
    dvfs_piece *piece = &board->pieces[job];
    const uint32_t added = held - piece->held;
    if (!added)
        return;
    /* An empty slot's end may come before its start. */
    const bool reversed = piece->at[0] > piece->at[1];
    const dvfs_event *end = &board->events[piece->at[!reversed]];
    dvfs_event *event = &board->events[piece->at[reversed]];
    board->meter->steps += 10 + 0.4 * (double)(end - event);
    for (; event < end; event++)
        event->usage += reversed ? 0 - added : added;
    piece->held = held;
}

static void shift_event(dvfs_board *board, uint32_t id, double time)
{
    dvfs_event *events = board->events;
    const uint32_t delta = delta_of(board, id);
    const uint32_t from = board->pieces[id / 2].at[id % 2];
    uint32_t at = from;
    for (; events[at + 1].time < time; at++) {
        const dvfs_event passed = events[at + 1];
        events[at] = (dvfs_event){passed.time, passed.usage - delta, passed.id};
        board->pieces[passed.id / 2].at[passed.id % 2] = at;
    }
    for (; events[at - 1].time > time; at--) {
        const dvfs_event passed = events[at - 1];
        events[at] = (dvfs_event){passed.time, passed.usage + delta, passed.id};
        board->pieces[passed.id / 2].at[passed.id % 2] = at;
    }
    events[at] = (dvfs_event){time, events[at - 1].usage + delta, id};
    board->pieces[id / 2].at[id % 2] = at;
    board->meter->steps += 15 + 1.5 * (at > from ? at - from : from - at);
}

void dvfs_board_move(dvfs_board *board, size_t job, bool end, double time)
{
    note_change(board, job);
    shift_event(board, (uint32_t)(2 * job + end), time);
}

void dvfs_board_lift(dvfs_board *board, size_t job)
{
    note_change(board, job);
    set_held(board, job, 0);
}

static void set_slot(dvfs_board *board, dvfs_slot slot, uint32_t held)
{
    if (dvfs_board_time(board, slot.job, false) != slot.start)
        shift_event(board, (uint32_t)(2 * slot.job), slot.start);
    if (dvfs_board_time(board, slot.job, true) != slot.end)
        shift_event(board, (uint32_t)(2 * slot.job + 1), slot.end);
    set_held(board, slot.job, held);
}

void dvfs_board_put(dvfs_board *board, size_t job, double start, double end)
{
    note_change(board, job);
    set_slot(board, (dvfs_slot){job, start, end},
             (uint32_t)board->instance->problem.jobs[job].size);
}

double dvfs_board_change_cost(const dvfs_board *board)
{
    double cost = 0;
    for (size_t i = 0; i < board->change_count; i++) {
        const size_t job = board->changes[i].slot.job;
        const double length = dvfs_board_length(board, job);
        if (!board->pieces[job].held || !(length > 0))
            return INFINITY;
        cost += dvfs_instance_cost(board->instance, job, length) - board->pieces[job].cost;
    }
    return cost;
}

void dvfs_board_commit(dvfs_board *board)
{
    while (board->change_count > 0) {
        const size_t job = board->changes[--board->change_count].slot.job;
        board->pieces[job].changed = false;
        board->pieces[job].cost =
            dvfs_instance_cost(board->instance, job, dvfs_board_length(board, job));
    }
}

void dvfs_board_undo(dvfs_board *board)
{
    while (board->change_count > 0) {
        const dvfs_change *change = &board->changes[--board->change_count];
        board->pieces[change->slot.job].changed = false;
        set_slot(board, change->slot, change->held);
    }
}
