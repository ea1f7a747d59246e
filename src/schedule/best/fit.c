#include "schedule/best/fit.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/board.h"
#include "schedule/best/instance.h"
#include "schedule/slots.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    REACH = 1024,
    MOST_TIED = 32,    /* events at one moment that are balanced together */
    ENOUGH_RIVALS = 24 /* to choose a victim from */
};

static const dvfs_job *job_of(const dvfs_board *board, size_t job)
{
    return &board->instance->problem.jobs[job];
}

dvfs_slot dvfs_fit_reach(const dvfs_board *board, size_t job)
{
    const uint32_t *at = board->pieces[job].at;
    const size_t last = 2 * board->instance->problem.job_count + 1;
    const double from = board->events[at[0] > REACH ? at[0] - REACH : 0].time;
    const double until = board->events[dvfs_min_size((size_t)at[1] + REACH, last)].time;
    return (dvfs_slot){job, dvfs_max(from, job_of(board, job)->release),
                       dvfs_min(until, job_of(board, job)->deadline)};
}

dvfs_slot dvfs_fit_longest_gap(const dvfs_board *board, size_t job)
{
    const dvfs_piece *piece = &board->pieces[job];
    const dvfs_event *events = board->events;
    const uint32_t size = (uint32_t)job_of(board, job)->size;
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

/* How far from event `at` toward `limit` there is room for `size` more. */
static double room_toward(const dvfs_board *board, size_t at, double limit, uint32_t size)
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

/* The furthest out that one end of the job is allowed and useful. */
static double outer_limit(const dvfs_board *board, size_t job, bool end)
{
    const double useful = dvfs_instance_useful(board->instance, job);
    const double other = dvfs_board_time(board, job, !end);
    return end ? dvfs_min(job_of(board, job)->deadline, other + useful)
               : dvfs_max(job_of(board, job)->release, other - useful);
}

void dvfs_fit_grow(dvfs_board *board, size_t job, bool end)
{
    const dvfs_piece *piece = &board->pieces[job];
    const double time = dvfs_board_time(board, job, end);
    const double limit = outer_limit(board, job, end);
    if (!piece->held || (end ? limit <= time : limit >= time))
        return;
    const double reached = room_toward(board, piece->at[end], limit, piece->held);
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
        const dvfs_job *job = job_of(board, id / 2);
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

/* Events at one moment that move together; `sign` is 1 for later and -1 for earlier. */
typedef struct {
    uint32_t ids[MOST_TIED];
    double lengths[MOST_TIED];
    size_t count;
    double sign;
} knot;

typedef struct {
    double cost;
    double gain;      /* per unit of further distance */
    double stiffness; /* how fast that gain falls, as if power were a pure power of speed */
} knot_state;

static knot_state knot_at(const dvfs_board *board, const knot *k, double distance)
{
    knot_state state = {0};
    for (size_t i = 0; i < k->count; i++) {
        const dvfs_job *job = job_of(board, k->ids[i] / 2);
        const double growth = k->ids[i] % 2 ? k->sign : -k->sign;
        const double length = k->lengths[i] + growth * distance;
        const dvfs_rate rate = dvfs_instance_rate(board->instance, k->ids[i] / 2, length);
        state.cost += (double)job->size * job->work * rate.cost;
        state.gain += growth * (double)job->size * rate.price;
        state.stiffness += (double)job->size * rate.price / length;
    }
    state.stiffness *= board->instance->curve->alpha;
    board->meter->steps += 15 * (double)k->count;
    return state;
}

/* Gather the events tied with event `at` that can move. Returns how far they may go. */
static double gather(const dvfs_board *board, size_t at, knot *k)
{
    const dvfs_event *events = board->events;
    const double time = events[at].time;
    size_t i = at;
    while (events[i - 1].time == time && at - i <= MOST_TIED)
        i--;
    double most = INFINITY;
    int64_t growth = 0;
    for (const size_t first = i; events[i].time == time; i++) {
        if (i - first == MOST_TIED)
            return 0;
        const size_t job = events[i].id / 2;
        const bool end = events[i].id % 2;
        const bool grows = end == (k->sign > 0);
        const double length = dvfs_board_length(board, job);
        const double room = grows ? k->sign * (outer_limit(board, job, end) - time) : 0.9 * length;
        if (!board->pieces[job].held || (grows && room <= 0))
            continue;
        most = dvfs_min(most, room);
        growth += grows ? board->pieces[job].held : -(int64_t)board->pieces[job].held;
        k->lengths[k->count] = length;
        k->ids[k->count++] = events[i].id;
    }
    if (growth <= 0 || !(most > 0))
        return k->count ? most : 0;
    return k->sign * (room_toward(board, at, time + k->sign * most, (uint32_t)growth) - time);
}

static bool balance_toward(dvfs_board *board, size_t at, double sign)
{
    knot k;
    k.count = 0;
    k.sign = sign;
    const double most = gather(board, at, &k);
    if (!(most > 0))
        return false;
    const knot_state here = knot_at(board, &k, 0);
    if (!(here.gain > 0))
        return false;
    double low = 0;
    double high = most;
    double best = 0;
    double least = here.cost;
    double distance = 0;
    knot_state state = here;
    for (int round = 0; round < 4; round++) {
        const double newton = distance + state.gain / state.stiffness;
        if (fabs(newton - distance) < 0.02 * distance)
            break;
        distance = newton > low && newton < high ? newton : (low + high) / 2;
        state = knot_at(board, &k, distance);
        *(state.gain > 0 ? &low : &high) = distance;
        best = state.cost < least ? distance : best;
        least = dvfs_min(least, state.cost);
    }
    /* Just short of the limit, so that rounding cannot pass it. */
    const double time = board->events[at].time + sign * best * (1 - 1e-9);
    for (size_t i = 0; best > 0 && i < k.count; i++)
        dvfs_board_move(board, k.ids[i] / 2, k.ids[i] % 2, time);
    for (size_t i = 0; best > 0 && i < k.count; i++)
        dvfs_fit_grow(board, k.ids[i] / 2, k.ids[i] % 2);
    return best > 0;
}

void dvfs_fit_balance(dvfs_board *board, size_t job, bool end)
{
    const size_t at = board->pieces[job].at[end];
    const dvfs_event *event = &board->events[at];
    if (event[-1].time < event->time && event[1].time > event->time)
        return;
    if (!balance_toward(board, at, 1))
        balance_toward(board, at, -1);
}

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
    const dvfs_job *rival = job_of(board, job);
    const double start = dvfs_board_time(board, job, false);
    const double end = dvfs_board_time(board, job, true);
    const double kept = dvfs_max(e->slot.start - start, end - e->slot.end);
    const double hoped = dvfs_max(e->slot.start - rival->release, rival->deadline - e->slot.end);
    const double likely = dvfs_max(dvfs_max(kept, 0.6 * dvfs_min(hoped, end - start)), 0);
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

double dvfs_fit_damage(const dvfs_board *board, dvfs_slot slot)
{
    const uint32_t size = (uint32_t)job_of(board, slot.job)->size;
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

bool dvfs_fit_force(dvfs_board *board, dvfs_slot slot, size_t most_changes)
{
    const uint32_t size = (uint32_t)job_of(board, slot.job)->size;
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
