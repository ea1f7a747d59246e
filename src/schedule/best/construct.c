#include "schedule/best/construct.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/backfill.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    LIST_ROUNDS = 4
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

/* Cut the slots off at their deadlines; returns the factor by which the latest one overran. */
static double cut_off(const dvfs_problem *problem, dvfs_slot *slots)
{
    double overrun = 0;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        overrun = dvfs_max(overrun, (slots[j].end - job->release) / dvfs_job_window(job));
        slots[j].start = dvfs_min(slots[j].start, job->deadline);
        slots[j].end = dvfs_min(slots[j].end, job->deadline);
    }
    return overrun;
}

bool dvfs_construct_by_list(const dvfs_instance *instance, dvfs_effort_meter *meter,
                            dvfs_slot *slots)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *priority = DVFS_NEW(&arena, dvfs_keyed, count);
    double *durations = DVFS_NEW(&arena, double, count);
    bool ok = !arena.failed;
    if (ok)
        rank_jobs(instance, priority);
    double factor = 1;
    for (int round = 0; ok && round < LIST_ROUNDS; round++) {
        for (size_t j = 0; j < count; j++)
            durations[j] = factor * instance->ideal[j];
        ok = dvfs_backfill(&instance->problem, priority, durations, slots);
        meter->steps += 1000 * (double)count;
        const double overrun = ok ? cut_off(&instance->problem, slots) : 0;
        if (overrun <= 1 + 1e-9 || overrun > 100)
            break;
        factor /= dvfs_min(overrun, 1.25);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

/* A slot strictly inside one interval, so that every job cut for it keeps a part. */
static dvfs_slot foothold(const dvfs_board *board, size_t job)
{
    const dvfs_slot reach = dvfs_fit_reach(board, job);
    const dvfs_event *events = board->events;
    dvfs_slot widest = {job, reach.start, reach.start};
    for (size_t i = dvfs_board_locate(board, reach.start, board->pieces[job].at[0]);
         events[i].time < reach.end; i++) {
        const dvfs_slot slot = {job, dvfs_max(events[i].time, reach.start),
                                dvfs_min(events[i + 1].time, reach.end)};
        widest = slot.end - slot.start > widest.end - widest.start ? slot : widest;
    }
    const double length = dvfs_min((widest.end - widest.start) / 2, board->instance->ideal[job]);
    return (dvfs_slot){job, dvfs_max(widest.end - length, widest.start), widest.end};
}

static void insert(dvfs_board *board, size_t job)
{
    const dvfs_slot gap = dvfs_fit_longest_gap(board, job);
    const dvfs_slot slot = foothold(board, job);
    if (gap.end - gap.start >= 0.1 * (slot.end - slot.start)) {
        dvfs_fit_into(board, gap, board->instance->ideal[job],
                      dvfs_random_chance(&board->meter->random, 0.5));
    } else {
        dvfs_fit_force(board, slot, SIZE_MAX);
        dvfs_fit_balance(board, job, false);
        dvfs_fit_balance(board, job, true);
    }
    dvfs_board_commit(board);
}

static void grant(dvfs_board *board, dvfs_slot wish)
{
    const dvfs_piece *piece = &board->pieces[wish.job];
    const uint32_t size = (uint32_t)board->instance->problem.jobs[wish.job].size;
    for (size_t i = piece->at[0]; i < piece->at[1]; i++)
        if (dvfs_board_blocks(board, i, size))
            return;
    dvfs_board_put(board, wish.job, wish.start, wish.end);
    dvfs_board_commit(board);
}

static void grow_all(dvfs_board *board, dvfs_slot *slots)
{
    for (size_t j = 0; j < board->instance->problem.job_count; j++) {
        dvfs_fit_grow(board, j, true);
        dvfs_fit_grow(board, j, false);
    }
    dvfs_board_commit(board);
    dvfs_board_store(board, slots);
}

bool dvfs_construct_by_insertion(dvfs_board *board, bool granting, dvfs_slot *slots)
{
    const dvfs_problem *problem = &board->instance->problem;
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    bool *wished = DVFS_NEW(&arena, bool, count);
    for (size_t j = 0; !arena.failed && j < count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        wished[j] = granting && slots[j].end > slots[j].start;
        /* One that needs much of its window should have all of it within reach. */
        if (!wished[j] && 4 * board->instance->ideal[j] > dvfs_job_window(job))
            slots[j] = (dvfs_slot){j, job->release, job->deadline};
        order[j] = (dvfs_keyed){dvfs_job_window(job) / (double)job->size, j};
    }
    const bool ok = !arena.failed && dvfs_board_load(board, slots, false);
    if (ok) {
        dvfs_keyed_sort(order, count);
        for (size_t i = 0; i < count; i++)
            if (wished[order[i].index])
                grant(board, slots[order[i].index]);
        for (size_t i = 0; i < count; i++)
            if (!board->pieces[order[i].index].held)
                insert(board, order[i].index);
        grow_all(board, slots);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_construct_mend(dvfs_board *board, dvfs_slot *slots)
{
    if (isinf(dvfs_instance_energy(board->instance, slots)))
        return dvfs_construct_by_insertion(board, true, slots);
    if (!dvfs_board_load(board, slots, true))
        return false;
    grow_all(board, slots);
    return true;
}
