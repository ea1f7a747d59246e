#include "schedule/best/fit.h"

#include <math.h>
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
    REACH = 1024
};

dvfs_slot dvfs_fit_reach(const dvfs_board *board, size_t job)
{
    const uint32_t *at = board->pieces[job].at;
    const size_t last = 2 * board->instance->problem.job_count + 1;
    const double from = board->events[at[0] > REACH ? at[0] - REACH : 0].time;
    const double until = board->events[dvfs_min_size((size_t)at[1] + REACH, last)].time;
    return (dvfs_slot){job, dvfs_max(from, dvfs_board_job(board, job)->release),
                       dvfs_min(until, dvfs_board_job(board, job)->deadline)};
}

dvfs_slot dvfs_fit_longest_gap(const dvfs_board *board, size_t job)
{
    const dvfs_piece *piece = &board->pieces[job];
    const dvfs_event *events = board->events;
    const uint32_t size = (uint32_t)dvfs_board_job(board, job)->size;
    const dvfs_slot reach = dvfs_fit_reach(board, job);
    const size_t first = dvfs_board_locate(board, reach.start, piece->at[0]);
    dvfs_slot longest = {job, reach.start, reach.start};
    double from = reach.start;
    size_t i = first;
    size_t skipped = 0;
    for (; events[i].time < reach.end; i++) {
        if (i == piece->at[0] && piece->held && piece->at[1] > i) {
            skipped = piece->at[1] - i;
            i = piece->at[1] - 1;
        } else if (dvfs_board_blocks(board, i, size)) {
            if (events[i].time - from > longest.end - longest.start)
                longest = (dvfs_slot){job, from, events[i].time};
            from = events[i + 1].time;
        }
    }
    board->meter->steps += 50 + 1.5 * (double)(i - first - skipped);
    return reach.end - from > longest.end - longest.start ? (dvfs_slot){job, from, reach.end}
                                                          : longest;
}

dvfs_slot dvfs_fit_random_slot(const dvfs_board *board, size_t job, double length, bool elastic)
{
    dvfs_random *random = &board->meter->random;
    const dvfs_slot reach = dvfs_fit_reach(board, job);
    const double play = reach.end - reach.start - length;
    if (play <= 0)
        return reach;
    const double place = 1.5 * dvfs_random_unit(random) - 0.25;
    if (place >= 1)
        return (dvfs_slot){job, dvfs_max(reach.end - length, reach.start), reach.end};
    dvfs_slot slot = {job, reach.start + dvfs_max(place, 0) * play, 0};
    slot.end = dvfs_min(slot.start + length, reach.end);
    if (place <= 0)
        return slot;
    const size_t near = board->pieces[job].at[0];
    const double start = board->events[dvfs_board_locate(board, slot.start, near) + 1].time;
    const double end = board->events[dvfs_board_locate(board, slot.end, near)].time;
    if (!elastic && dvfs_random_chance(random, 0.5))
        return start + length <= reach.end ? (dvfs_slot){job, start, start + length} : slot;
    if (!elastic)
        return end - length >= reach.start ? (dvfs_slot){job, end - length, end} : slot;
    if (start < slot.start + 0.3 * length)
        slot.start = start;
    if (end > slot.end - 0.3 * length)
        slot.end = end;
    return slot;
}

dvfs_slot dvfs_fit_clearing(const dvfs_board *board, dvfs_slot around, double time, size_t width)
{
    const dvfs_event *events = board->events;
    const size_t middle = dvfs_board_locate(board, time, board->pieces[around.job].at[0]);
    size_t early = middle;
    size_t late = middle + 1;
    while (events[early].time > around.start &&
           (events[early].id % 2 == 0 || board->pieces[events[early].id / 2].held < width))
        early--;
    while (events[late].time < around.end &&
           (events[late].id % 2 || board->pieces[events[late].id / 2].held < width))
        late++;
    board->meter->steps += 30 + 2 * (double)(late - early);
    return (dvfs_slot){around.job, dvfs_max(events[early].time, around.start),
                       dvfs_min(events[late].time, around.end)};
}

void dvfs_fit_into(dvfs_board *board, dvfs_slot gap, double most, bool late)
{
    if (late)
        gap.start = dvfs_clamp(gap.end - most, gap.start, nextafter(gap.end, gap.start));
    else
        gap.end = dvfs_clamp(gap.start + most, nextafter(gap.start, gap.end), gap.end);
    dvfs_board_put(board, gap.job, gap.start, gap.end);
}

double dvfs_fit_room(const dvfs_board *board, size_t at, double limit, uint32_t size)
{
    const dvfs_event *events = board->events;
    const bool later = limit > events[at].time;
    size_t i = at;
    if (later)
        while (events[i].time < limit && !dvfs_board_blocks(board, i, size))
            i++;
    else
        while (events[i].time > limit && !dvfs_board_blocks(board, i - 1, size))
            i--;
    board->meter->steps += 10 + (double)(later ? i - at : at - i);
    return later ? dvfs_min(events[i].time, limit) : dvfs_max(events[i].time, limit);
}

double dvfs_fit_limit(const dvfs_board *board, size_t job, bool end)
{
    const double useful = dvfs_instance_useful(board->instance, job);
    const double other = dvfs_board_time(board, job, !end);
    return end ? dvfs_min(dvfs_board_job(board, job)->deadline, other + useful)
               : dvfs_max(dvfs_board_job(board, job)->release, other - useful);
}

void dvfs_fit_grow(dvfs_board *board, size_t job, bool end)
{
    const dvfs_piece *piece = &board->pieces[job];
    const double time = dvfs_board_time(board, job, end);
    const double limit = dvfs_fit_limit(board, job, end);
    if (!piece->held || (end ? limit <= time : limit >= time))
        return;
    const double reached = dvfs_fit_room(board, piece->at[end], limit, piece->held);
    if (reached != time)
        dvfs_board_move(board, job, end, reached);
}

static void regrow_between(dvfs_board *board, double from, double until, size_t near)
{
    if (from >= until)
        return;
    const dvfs_event *events = board->events;
    size_t i = dvfs_board_locate(board, from, near);
    while (events[i].time == from)
        i--;
    const size_t first = ++i;
    while (events[i].time <= until) {
        const uint32_t id = events[i].id;
        const dvfs_job *job = dvfs_board_job(board, id / 2);
        if (events[i].time != (id % 2 ? job->deadline : job->release))
            dvfs_fit_grow(board, id / 2, id % 2);
        /* An end that has grown has left its place to the next event. */
        i += id % 2 == 0 || events[i].id == id;
    }
    board->meter->steps += 30 + 4 * (double)(i - first);
}

void dvfs_fit_regrow(dvfs_board *board, size_t first)
{
    for (size_t i = first, count = board->change_count; i < count; i++) {
        const dvfs_slot old = board->changes[i].slot;
        const uint32_t *at = board->pieces[old.job].at;
        const double start = dvfs_board_time(board, old.job, false);
        const double end = dvfs_board_time(board, old.job, true);
        if (!board->changes[i].held)
            continue;
        regrow_between(board, old.start, dvfs_min(old.end, start), at[0]);
        regrow_between(board, dvfs_max(old.start, end), old.end, at[1]);
    }
}
