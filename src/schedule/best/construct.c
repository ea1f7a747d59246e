#include "schedule/best/construct.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/balance.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/force.h"
#include "schedule/best/instance.h"
#include "schedule/placement/backfill.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

/* Gently, since a job may be late only because it was blocked, and shrinking is not undone. */
static const double MOST_SHRINKING[] = {1.04, 1.06, 1.08, 1};

enum {
    LIST_ROUNDS = sizeof MOST_SHRINKING / sizeof *MOST_SHRINKING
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

bool dvfs_construct_by_list(const dvfs_instance *instance, dvfs_effort_meter *meter,
                            dvfs_slot *slots)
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
    for (int round = 0; ok && round < LIST_ROUNDS; round++) {
        ok = dvfs_backfill(problem, priority, s.durations, slots);
        meter->steps += 1000 * (double)count;
        if (ok && shrink(&s, slots, MOST_SHRINKING[round]) <= 1 + 1e-9)
            break;
    }
    for (size_t j = 0; ok && j < count; j++)
        slots[j] = dvfs_slot_within(slots[j], &problem->jobs[j]);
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
    return (dvfs_slot){
        job, dvfs_clamp(widest.end - length, widest.start, nextafter(widest.end, widest.start)),
        widest.end};
}

static void insert(dvfs_board *board, size_t job)
{
    const dvfs_slot gap = dvfs_fit_longest_gap(board, job);
    const dvfs_slot slot = foothold(board, job);
    if (gap.end - gap.start > 0.1 * (slot.end - slot.start)) {
        dvfs_fit_into(board, gap, board->instance->ideal[job],
                      dvfs_random_chance(&board->meter->random, 0.5));
    } else {
        dvfs_force(board, slot, SIZE_MAX);
        dvfs_balance(board, job, false);
        dvfs_balance(board, job, true);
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
