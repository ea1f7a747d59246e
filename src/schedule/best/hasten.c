/* A late job's deadline is its present end, so any move within the windows is a gain or neutral. */
#include "schedule/best/hasten.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/best/admit.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    ROUNDS = 4
};

typedef struct {
    const dvfs_job *strict;
    dvfs_job *lenient; /* the board's */
    dvfs_board board;
    dvfs_keyed *order;
    size_t *late; /* at the outset */
    size_t late_count;
} haste;

/* Keep the board's changes and tighten the deadlines to them, or take them back. */
static void conclude(haste *h, bool keep)
{
    dvfs_board *board = &h->board;
    for (size_t i = 0; keep && i < board->change_count; i++) {
        const size_t job = board->changes[i].slot.job;
        h->lenient[job].deadline =
            dvfs_max(h->strict[job].deadline, dvfs_board_time(board, job, true));
    }
    (keep ? dvfs_board_commit : dvfs_board_undo)(board);
}

static void close_gaps(haste *h)
{
    dvfs_board *board = &h->board;
    const size_t count = board->instance->problem.job_count;
    for (size_t j = 0; j < count; j++)
        h->order[j] = (dvfs_keyed){dvfs_board_time(board, j, false), j};
    dvfs_keyed_sort(h->order, count);
    for (size_t i = 0; i < count; i++) {
        const size_t job = h->order[i].index;
        dvfs_board_lift(board, job);
        conclude(h, dvfs_admit(board, dvfs_fit_reach(board, job), false));
    }
}

static void overtake(haste *h, double steps)
{
    dvfs_effort_meter *meter = h->board.meter;
    for (const double end = meter->steps + steps; meter->steps < end; meter->steps += 200) {
        const size_t job = h->late[dvfs_random_below(&meter->random, h->late_count)];
        size_t ejected;
        dvfs_board_lift(&h->board, job);
        conclude(h, dvfs_admit_by_force(&h->board, job, &ejected) == 0);
    }
}

bool dvfs_hasten(const dvfs_instance *instance, double steps, dvfs_effort_meter *meter,
                 dvfs_slot *slots, dvfs_job *lenient)
{
    const size_t count = instance->problem.job_count;
    dvfs_instance relaxed = *instance;
    relaxed.problem.jobs = lenient;
    dvfs_arena arena = {0};
    haste h = {.strict = instance->problem.jobs,
               .lenient = lenient,
               .order = DVFS_NEW(&arena, dvfs_keyed, count),
               .late = DVFS_NEW(&arena, size_t, count)};
    for (size_t j = 0; !arena.failed && j < count; j++) {
        lenient[j] = h.strict[j];
        lenient[j].deadline = dvfs_max(lenient[j].deadline, slots[j].end);
        if (lenient[j].deadline > h.strict[j].deadline)
            h.late[h.late_count++] = j;
    }
    const bool ok = dvfs_board_init(&h.board, &relaxed, meter, &arena) &&
                    dvfs_board_load(&h.board, slots, true);
    for (int round = 0; ok && h.late_count && round < ROUNDS; round++) {
        overtake(&h, steps / ROUNDS);
        close_gaps(&h);
    }
    if (ok)
        dvfs_board_store(&h.board, slots);
    for (size_t i = 0; ok && i < h.late_count; i++)
        if (slots[h.late[i]].end > h.strict[h.late[i]].deadline)
            lenient[h.late[i]].release = slots[h.late[i]].start;
    dvfs_arena_clear(&arena);
    return ok;
}
