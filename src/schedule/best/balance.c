#include "schedule/best/balance.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/best/tariff.h"
#include "support/numeric.h"

enum {
    MOST_TIED = 32 /* events at one moment that are balanced together */
};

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
        const dvfs_job *job = dvfs_board_job(board, k->ids[i] / 2);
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
        const double room =
            grows ? k->sign * (dvfs_fit_limit(board, job, end) - time) : 0.9 * length;
        if (!board->pieces[job].held || (grows && room <= 0))
            continue;
        most = dvfs_min(most, room);
        growth += grows ? board->pieces[job].held : -(int64_t)board->pieces[job].held;
        k->lengths[k->count] = length;
        k->ids[k->count++] = events[i].id;
    }
    if (growth <= 0 || !(most > 0))
        return k->count ? most : 0;
    return k->sign * (dvfs_fit_room(board, at, time + k->sign * most, (uint32_t)growth) - time);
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

void dvfs_balance(dvfs_board *board, size_t job, bool end)
{
    const size_t at = board->pieces[job].at[end];
    const dvfs_event *event = &board->events[at];
    if (event[-1].time < event->time && event[1].time > event->time)
        return;
    if (!balance_toward(board, at, 1))
        balance_toward(board, at, -1);
}
