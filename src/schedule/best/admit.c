#include "schedule/best/admit.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/force.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    MOST_CHANGES = 32
};

bool dvfs_admit(dvfs_board *board, dvfs_slot range, bool backward)
{
    const size_t job = range.job;
    const double need = dvfs_instance_need(board->instance, job);
    const dvfs_event *events = board->events;
    const size_t first = dvfs_board_locate(board, range.start, board->pieces[job].at[0]);
    dvfs_slot found = {job, 0, 0};
    double from = range.start;
    size_t i = first;
    for (; events[i].time < range.end && (backward || found.end == found.start); i++) {
        const dvfs_slot gap = {job, from, dvfs_min(events[i + 1].time, range.end)};
        if (dvfs_board_blocks(board, i, (uint32_t)dvfs_board_job(board, job)->size))
            from = gap.end;
        else if (dvfs_slot_suffices(gap, need))
            found = gap;
    }
    board->meter->steps += 50 + 4 * (double)(i - first);
    if (found.end == found.start)
        return false;
    dvfs_fit_into(board, found, need, backward);
    return true;
}

size_t dvfs_admit_by_force(dvfs_board *board, size_t job, size_t *ejected)
{
    dvfs_random *random = &board->meter->random;
    const double need = dvfs_instance_need(board->instance, job);
    const dvfs_slot slot = dvfs_fit_random_slot(board, job, need, false);
    if (!dvfs_slot_suffices(slot, need) || !dvfs_force(board, slot, MOST_CHANGES))
        return SIZE_MAX;
    const size_t changes = board->change_count;
    for (size_t i = 0; i < changes; i++)
        if (board->changes[i].slot.job != job)
            dvfs_board_lift(board, board->changes[i].slot.job);
    size_t left_out = 0;
    for (size_t i = 0; i < changes && left_out < 2; i++) {
        const size_t victim = board->changes[i].slot.job;
        if (victim == job ||
            dvfs_admit(board, dvfs_fit_reach(board, victim), dvfs_random_chance(random, 0.5)))
            continue;
        *ejected = victim;
        left_out++;
    }
    return left_out;
}
