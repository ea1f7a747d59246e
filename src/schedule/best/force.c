#include "schedule/best/force.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/board.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    ENOUGH_RIVALS = 24 /* to choose a victim from */
};

/* Of its length, that a victim may expect elsewhere in its window. */
static const double HOPE = 0.6;

/* The choice of a job to give way in an interval. */
typedef struct {
    dvfs_slot slot;  /* that room is being made for */
    uint32_t excess; /* processors to find */
    size_t victim;
    double score;
    uint64_t seen; /* summed sizes of the rivals so far */
    size_t rivals;
} eviction;

static void consider(const dvfs_board *board, eviction *e, size_t job)
{
    const dvfs_job *rival = dvfs_board_job(board, job);
    const double start = dvfs_board_time(board, job, false);
    const double end = dvfs_board_time(board, job, true);
    const double kept = dvfs_max(e->slot.start - start, end - e->slot.end);
    const double hoped = dvfs_max(e->slot.start - rival->release, rival->deadline - e->slot.end);
    const double likely = dvfs_max(dvfs_max(kept, HOPE * dvfs_min(hoped, end - start)), 0);
    const double loss = dvfs_instance_cost(board->instance, job, likely) -
                        dvfs_instance_cost(board->instance, job, end - start);
    const double noise = dvfs_random_unit(&board->meter->random);
    const double score = loss * noise / (double)dvfs_min_size(rival->size, e->excess);
    if (!e->rivals++ || score < e->score) {
        e->score = score;
        e->victim = job;
    }
    e->seen += rival->size;
}

/* Look outward from interval `at` for the jobs that run in it, each met at its nearer end. */
static eviction choose_victim(const dvfs_board *board, dvfs_slot slot, size_t at, uint32_t size)
{
    const dvfs_event *events = board->events;
    const size_t last = 2 * board->instance->problem.job_count;
    eviction e = {.slot = slot, .excess = events[at].usage - (board->processors - size)};
    size_t distance = 0;
    for (; e.seen < events[at].usage && e.rivals < ENOUGH_RIVALS; distance++) {
        if (distance < at && events[at - distance].id % 2 == 0) {
            const size_t job = events[at - distance].id / 2;
            if (board->pieces[job].at[1] > at + distance && board->pieces[job].held)
                consider(board, &e, job);
        }
        if (at + 1 + distance <= last && events[at + 1 + distance].id % 2) {
            const size_t job = events[at + 1 + distance].id / 2;
            if (board->pieces[job].at[0] + distance < at && board->pieces[job].held)
                consider(board, &e, job);
        }
    }
    board->meter->steps += 8 * (double)distance + 30 * (double)e.rivals;
    return e;
}

static void give_way(dvfs_board *board, size_t victim, dvfs_slot slot)
{
    const double before = slot.start - dvfs_board_time(board, victim, false);
    const double after = dvfs_board_time(board, victim, true) - slot.end;
    if (before <= 0 && after <= 0)
        dvfs_board_lift(board, victim);
    else
        dvfs_board_move(board, victim, before >= after, before >= after ? slot.start : slot.end);
}

double dvfs_force_damage(const dvfs_board *board, dvfs_slot slot)
{
    const uint32_t size = (uint32_t)dvfs_board_job(board, slot.job)->size;
    const size_t first = dvfs_board_locate(board, slot.start, board->pieces[slot.job].at[0]);
    size_t fullest = 0;
    size_t i = first;
    for (; board->events[i].time < slot.end; i++)
        if (dvfs_board_blocks(board, i, size) &&
            board->events[i].usage > board->events[fullest].usage)
            fullest = i;
    board->meter->steps += 40 + (double)(i - first);
    if (!fullest)
        return 0;
    const eviction e = choose_victim(board, slot, fullest, size);
    return e.score * e.excess;
}

bool dvfs_force(dvfs_board *board, dvfs_slot slot, size_t most_changes)
{
    const uint32_t size = (uint32_t)dvfs_board_job(board, slot.job)->size;
    size_t i = dvfs_board_locate(board, slot.start, board->pieces[slot.job].at[0]);
    for (double scanned = 0; board->events[i].time < slot.end; scanned++) {
        if (!dvfs_board_blocks(board, i, size)) {
            i++;
            continue;
        }
        if (board->change_count >= most_changes)
            return false;
        const double time = dvfs_max(board->events[i].time, slot.start);
        give_way(board, choose_victim(board, slot, i, size).victim, slot);
        i = dvfs_board_locate(board, time, i);
        board->meter->steps += 30 + scanned;
        scanned = 0;
    }
    dvfs_board_put(board, slot.job, slot.start, slot.end);
    return true;
}
