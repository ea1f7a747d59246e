#include "schedule/best/shove.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "schedule/best/balance.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/force.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    MOST_EVICTED = 24, /* by the job that moves */
    MOST_CHANGES = 64,
    SLOTS_TRIED = 4, /* by a victim that must use force */
    MOST_CHAINED = 3 /* victims of one move that may use force in their turn */
};

static const double EXTENSIONS = 0.5;      /* of all moves; the rest are jumps */
static const double TO_CLEARINGS = 0.8;    /* of the jumps; the rest go anywhere */
static const double SHORTEST_JUMP = 0.7;   /* as a part of the job's length */
static const double SHORTEST_FORCED = 0.3; /* likewise, for a victim */

/* A slot of up to `length` at one end of the room between two wide jobs, which are the hard ones to
 * move. The job must be lifted. */
static dvfs_slot between_wide_jobs(const dvfs_board *board, size_t job, double length)
{
    dvfs_random *random = &board->meter->random;
    const dvfs_slot reach = dvfs_fit_reach(board, job);
    const double time = reach.start + dvfs_random_unit(random) * (reach.end - reach.start);
    const double fitting = (double)(board->processors - board->instance->problem.jobs[job].size);
    const size_t width = 1 + (size_t)(fitting * dvfs_min(0.5 + 1.2 * dvfs_random_unit(random), 1));
    const dvfs_slot around = {job, dvfs_max(time - length, reach.start),
                              dvfs_min(time + length, reach.end)};
    dvfs_slot slot = dvfs_fit_clearing(board, around, time, width);
    const bool open_before = slot.start == around.start && slot.start > reach.start;
    const bool open_after = slot.end == around.end && slot.end < reach.end;
    if (open_before || (!open_after && dvfs_random_chance(random, 0.5)))
        slot.start = dvfs_max(slot.start, slot.end - length);
    else
        slot.end = dvfs_min(slot.end, slot.start + length);
    return slot;
}

static dvfs_slot propose(const dvfs_board *board, size_t job)
{
    dvfs_random *random = &board->meter->random;
    const dvfs_slot reach = dvfs_fit_reach(board, job);
    dvfs_slot slot = {job, dvfs_board_time(board, job, false), dvfs_board_time(board, job, true)};
    const double length = slot.end - slot.start;
    const double ideal = board->instance->ideal[job];
    const double kind = dvfs_random_unit(random);
    const double part = dvfs_random_unit(random);
    if (kind < EXTENSIONS) {
        const bool later =
            slot.start == reach.start || (slot.end < reach.end && dvfs_random_chance(random, 0.5));
        const double room = later ? reach.end - slot.end : slot.start - reach.start;
        const double added = 2 * part * part * dvfs_min(room, dvfs_max(ideal, length));
        if (later)
            slot.end = dvfs_min(slot.end + added, reach.end);
        else
            slot.start = dvfs_max(slot.start - added, reach.start);
        if (room > 0)
            return slot;
    }
    const double longest = dvfs_min(dvfs_max(ideal, length) * 1.2, reach.end - reach.start);
    const double shortest = SHORTEST_JUMP * dvfs_min(ideal, length);
    if (dvfs_random_chance(random, TO_CLEARINGS)) {
        slot = between_wide_jobs(board, job, shortest + sqrt(part) * (longest - shortest));
        slot.end = slot.end - slot.start < 0.5 * shortest ? slot.start : slot.end;
        return slot;
    }
    return dvfs_fit_random_slot(board, job, shortest + part * (longest - shortest), true);
}

/* The best of a few random slots for a lifted job, each at most `length`. */
static dvfs_slot least_harmful(const dvfs_board *board, size_t job, double length)
{
    dvfs_slot best = {job, 0, 0};
    double least = INFINITY;
    for (int i = 0; i < SLOTS_TRIED; i++) {
        const double part =
            SHORTEST_FORCED + (1 - SHORTEST_FORCED) * dvfs_random_unit(&board->meter->random);
        const dvfs_slot slot = dvfs_fit_random_slot(board, job, part * length, true);
        const double cost =
            dvfs_instance_slot_cost(board->instance, slot) + dvfs_force_damage(board, slot);
        best = cost < least ? slot : best;
        least = dvfs_min(least, cost);
    }
    return best;
}

/* Give a victim the best gap there is. Returns false if it has no slot even so. */
static bool rehouse(dvfs_board *board, size_t change, double tolerable, int *chained)
{
    const dvfs_instance *instance = board->instance;
    const dvfs_slot old = board->changes[change].slot;
    const size_t job = old.job;
    const dvfs_slot gap = dvfs_fit_longest_gap(board, job);
    const double loss =
        gap.end > gap.start
            ? dvfs_instance_cost(instance, job, gap.end - gap.start) - board->pieces[job].cost
            : INFINITY;
    if (loss <= tolerable) {
        const double held = board->pieces[job].held ? dvfs_board_length(board, job) : 0;
        const double useful = dvfs_instance_useful(instance, job);
        if (dvfs_min(gap.end - gap.start, useful) > held)
            dvfs_fit_into(board, gap, useful, dvfs_random_chance(&board->meter->random, 0.5));
        return true;
    }
    if (++*chained > MOST_CHAINED)
        return false;
    dvfs_board_lift(board, job);
    const dvfs_slot slot = least_harmful(board, job, old.end - old.start);
    return slot.end > slot.start && dvfs_force(board, slot, MOST_CHANGES);
}

/* The costliest victims get the first choice of gaps. */
static void rank_victims(dvfs_board *board)
{
    dvfs_change *changes = board->changes;
    for (size_t i = 2; i < board->change_count; i++) {
        const dvfs_change victim = changes[i];
        size_t at = i;
        for (; at > 1 &&
               board->pieces[victim.slot.job].cost > board->pieces[changes[at - 1].slot.job].cost;
             at--)
            changes[at] = changes[at - 1];
        changes[at] = victim;
    }
}

static bool displace(dvfs_board *board, size_t job, double allowance)
{
    dvfs_board_lift(board, job);
    const dvfs_slot slot = propose(board, job);
    if (!(slot.end > slot.start) || !dvfs_force(board, slot, MOST_EVICTED))
        return false;
    rank_victims(board);
    const double own = board->pieces[job].cost;
    const double gain = own - dvfs_instance_slot_cost(board->instance, slot);
    const double tolerable = allowance + dvfs_max(gain, 0) + fabs(own);
    int chained = 0;
    for (size_t i = 1; i < board->change_count; i++)
        if (!rehouse(board, i, tolerable, &chained))
            return false;
    return true;
}

static void try_move(dvfs_board *board, size_t job, double temperature)
{
    const double allowance = -temperature * log(dvfs_random_unit(&board->meter->random));
    board->meter->steps += 200;
    if (!displace(board, job, allowance)) {
        dvfs_board_undo(board);
        return;
    }
    const size_t moved = board->change_count;
    dvfs_fit_grow(board, job, false);
    dvfs_fit_grow(board, job, true);
    dvfs_fit_regrow(board, 0);
    for (size_t i = 0; i < moved; i++) {
        const dvfs_slot old = board->changes[i].slot;
        if (dvfs_board_time(board, old.job, false) != old.start)
            dvfs_balance(board, old.job, false);
        if (dvfs_board_time(board, old.job, true) != old.end)
            dvfs_balance(board, old.job, true);
    }
    if (dvfs_board_change_cost(board) < allowance)
        dvfs_board_commit(board);
    else
        dvfs_board_undo(board);
}

static double ideal_cost(const dvfs_instance *instance, size_t job)
{
    return dvfs_instance_cost(instance, job, instance->ideal[job]);
}

/* The energy that hangs on where a job is: its own, or some of that of a job that it holds up. */
static double stake_of(const dvfs_board *board, size_t job)
{
    double stake = fabs(ideal_cost(board->instance, job));
    const double width = (double)board->pieces[job].held / board->processors;
    for (size_t end = 0; end < 2; end++) {
        const dvfs_event *own = &board->events[board->pieces[job].at[end]];
        for (int side = -1; side <= 1; side += 2)
            for (int i = side; abs(i) <= 4 && own[i].time == own->time; i += side)
                if (own[i].id % 2 != end)
                    stake =
                        dvfs_max(stake, width * fabs(ideal_cost(board->instance, own[i].id / 2)));
    }
    return stake;
}

/* Jobs get attention by their stake, and more by what they cost above their ideal. */
static double weight_of(const dvfs_board *board, size_t job)
{
    const double ideal = ideal_cost(board->instance, job);
    const double excess = dvfs_max(board->pieces[job].cost - ideal, 0);
    return pow(dvfs_min(excess, 1e3 * fabs(ideal)) + 0.5 * stake_of(board, job), 0.6);
}

bool dvfs_shove(dvfs_board *board, double steps, double heat)
{
    const size_t count = board->instance->problem.job_count;
    dvfs_effort_meter *meter = board->meter;
    const double end = meter->steps + steps;
    double *weights = calloc(count, sizeof *weights);
    if (!weights)
        return false;
    double total = 0;
    for (size_t j = 0; j < count; j++)
        weights[j] = total += weight_of(board, j);
    meter->steps += 40 * (double)count;
    while (meter->steps < end) {
        const double drawn = total * dvfs_random_unit(&meter->random);
        const size_t job = total > 0 ? dvfs_count_up_to(weights, count - 1, drawn)
                                     : dvfs_random_below(&meter->random, count);
        try_move(board, job, heat * stake_of(board, job));
    }
    free(weights);
    return true;
}
