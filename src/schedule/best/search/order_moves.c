#include "schedule/best/search/order_moves.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/search/decoder.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

typedef struct {
    const dvfs_instance *instance;
    dvfs_budget *budget;
    size_t count;
    dvfs_decoder decoder;
    uint32_t *list;
    uint32_t *trial;            /* equal to `list` between moves */
    dvfs_decoder_state *states; /* of `list`, before each job and after the last */
    dvfs_decoder_state *trial_states;
    double energy;
    double unit; /* of energy: a mean job's */
    dvfs_slot *slots;
    dvfs_keyed *order;
    dvfs_heap heap;

} annealer;

/* Places first ... last of the trial list differ from the list. */
typedef struct {
    size_t first;
    size_t last;
    size_t settled; /* the state from which the two lists run alike again */
} change;

static dvfs_decoder_state *create_states(const dvfs_problem *problem, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    const size_t most_running = dvfs_min_size(count, problem->platform.processors) | 1;
    dvfs_decoder_state *states = DVFS_NEW(arena, dvfs_decoder_state, count + 1);
    dvfs_running_job *running = DVFS_NEW(arena, dvfs_running_job, (count + 1) * most_running);
    if (arena->failed)
        return NULL;
    for (size_t i = 0; i <= count; i++)
        states[i].running = &running[i * most_running];
    states[0].now = dvfs_problem_span(problem).release;
    states[0].free = (uint32_t)problem->platform.processors;
    return states;
}

/* Read the whole list, into `slots` unless NULL. */
static void decode_all(annealer *a, dvfs_slot *slots)
{
    a->decoder.slots = slots;
    for (size_t i = 0; i < a->count; i++)
        dvfs_decoder_step(&a->decoder, &a->states[i], a->list[i], &a->states[i + 1]);
    a->energy = dvfs_decoder_finish(&a->decoder, &a->states[a->count]);
    a->decoder.slots = NULL;
}

static void follow(annealer *a, const dvfs_slot *slots)
{
    dvfs_slots_order(slots, a->count, a->order);
    dvfs_decoder_set_pace(&a->decoder, slots, a->order, &a->heap);
    a->budget->steps += 400 * (double)a->count;
    decode_all(a, NULL);
}

static const dvfs_job *job_at(const annealer *a, size_t place)
{
    return &a->instance->problem.jobs[a->list[place]];
}

/* Whether the job at `from` could start when the one at `to` does. */
static bool may_go(const annealer *a, size_t from, size_t to)
{
    const double time = a->states[to + 1].now;
    const double play = 0.5 * a->instance->ideal[a->list[from]];
    return time + play < job_at(a, from)->deadline && time + 2 * play > job_at(a, from)->release;
}

static size_t place_near(const annealer *a, size_t place)
{
    static const size_t reaches[] = {4, 30, 30, SIZE_MAX / 2};
    dvfs_random *random = &a->budget->random;
    const size_t reach = reaches[dvfs_random_below(random, sizeof reaches / sizeof *reaches)];
    const size_t first = place > reach ? place - reach : 0;
    const size_t other =
        first + dvfs_random_below(random, dvfs_min_size(place + reach, a->count - 1) - first);
    return other + (other >= place);
}

/* The trial gets the list's places [middle, end) and then [first, middle), from `first` on. */
static change rotate(annealer *a, size_t first, size_t middle, size_t end)
{
    memcpy(&a->trial[first], &a->list[middle], (end - middle) * sizeof *a->list);
    memcpy(&a->trial[first + end - middle], &a->list[first], (middle - first) * sizeof *a->list);
    return (change){first, end - 1, 0};
}

static size_t width_of(const annealer *a, size_t first, size_t count)
{
    size_t width = 0;
    for (size_t i = first; i < first + count; i++)
        width += job_at(a, i)->size;
    return width;
}

/* Exchange two short runs of the list, preferring runs of about the same width. */
static bool exchange(annealer *a, size_t place, change *made)
{
    dvfs_random *random = &a->budget->random;
    const size_t own = dvfs_random_chance(random, ORDER_PAIRS) && place + 1 < a->count ? 2 : 1;
    const double width = (double)width_of(a, place, own);
    size_t other = 0;
    size_t others = 0;
    double least = INFINITY;
    for (size_t tries = 1 + dvfs_random_below(random, ORDER_EXCHANGE_TRIES); tries-- > 0;) {
        const size_t at = place_near(a, place);
        const size_t run = dvfs_random_chance(random, ORDER_PAIRS) && at + 1 < a->count ? 2 : 1;
        const double misfit = fabs((double)width_of(a, at, run) - width);
        a->budget->steps += 20;
        if (misfit < least && (at + run <= place || at >= place + own) && may_go(a, at, place) &&
            may_go(a, place, at)) {
            least = misfit;
            other = at;
            others = run;
        }
    }
    if (!others)
        return false;
    const size_t first = dvfs_min_size(place, other);
    const size_t second = dvfs_max_size(place, other);
    const size_t early = first == place ? own : others;
    const size_t late = first == place ? others : own;
    memcpy(&a->trial[first], &a->list[second], late * sizeof *a->list);
    memcpy(&a->trial[first + late], &a->list[first + early],
           (second - first - early) * sizeof *a->list);
    memcpy(&a->trial[second + late - early], &a->list[first], early * sizeof *a->list);
    *made = (change){first, second + late - 1, 0};
    return true;
}

static bool propose(annealer *a, change *made)
{
    dvfs_random *random = &a->budget->random;
    const size_t place = dvfs_random_below(random, a->count);
    const double kind = dvfs_random_unit(random);
    if (kind < ORDER_EXCHANGES)
        return exchange(a, place, made);
    const size_t other = place_near(a, place);
    if (!may_go(a, place, other))
        return false;
    const size_t run =
        kind < 1 - ORDER_RUN_MOVES ? 1 : 2 + dvfs_random_below(random, ORDER_LONGEST_RUN - 1);
    if (other < place)
        *made = rotate(a, other, place, dvfs_min_size(place + run, a->count));
    else
        *made = rotate(a, place, dvfs_min_size(place + run, other), other + 1);
    return true;
}

static double waste_at(const annealer *a, size_t place)
{
    return a->states[dvfs_min_size(place, a->count)].waste;
}

static bool run_alike(const dvfs_decoder_state *trial, const dvfs_decoder_state *kept)
{
    bool alike = trial->count == kept->count && trial->free == kept->free;
    for (uint32_t i = 0; alike && i < kept->count; i++) {
        const dvfs_running_job *a = &trial->running[i];
        const dvfs_running_job *b = &kept->running[i];
        alike = a->job == b->job && fabs(a->target - b->target) + fabs(a->start - b->start) <
                                        ORDER_SAME_TIMES * (b->target - b->start);
    }
    return alike;
}

/* The trial's energy, or INFINITY as soon as it has wasted more than it is likely to win back:
 * that is what the list wastes just after each of the two ends of the change. */
static double try_change(annealer *a, change *trial, double allowance)
{
    const change made = *trial;

    const double late_waste =
        waste_at(a, made.last + ORDER_AFFECTED) - waste_at(a, made.last > 0 ? made.last - 1 : 0);
    const dvfs_decoder_state *before = &a->states[made.first];
    for (size_t i = made.first; i < a->count; i++) {
        dvfs_decoder_state *after = &a->trial_states[i + 1];
        a->budget->steps += 40 + 3 * before->count;

        dvfs_decoder_step(&a->decoder, before, a->trial[i], after);
        const double bearable = i + ORDER_AFFECTED < made.last
                                    ? waste_at(a, i + ORDER_AFFECTED) + late_waste
                                    : waste_at(a, dvfs_max_size(i + 2, made.last + ORDER_AFFECTED));
        if (after->waste > bearable + allowance)
            return INFINITY;
        trial->settled = i + 1;
        if (i > made.last && i % 4 == 0 && run_alike(after, &a->states[i + 1]))
            return a->energy + (after->energy - a->states[i + 1].energy);
        before = after;
    }
    return dvfs_decoder_finish(&a->decoder, before);
}

static void accept(annealer *a, change made, double energy)
{
    a->energy = energy;
    memcpy(&a->list[made.first], &a->trial[made.first],
           (made.last + 1 - made.first) * sizeof *a->list);
    const double more_energy =
        a->trial_states[made.settled].energy - a->states[made.settled].energy;
    const double more_waste = a->trial_states[made.settled].waste - a->states[made.settled].waste;
    for (size_t i = made.settled + 1; i <= a->count; i++) {
        a->states[i].energy += more_energy;
        a->states[i].waste += more_waste;
    }
    for (size_t i = made.first + 1; i <= made.settled; i++) {
        const dvfs_decoder_state kept = a->states[i];
        a->states[i] = a->trial_states[i];
        a->trial_states[i] = kept;
    }
    a->budget->steps += 1.5 * (double)(a->count - made.first);
}

static void try_move(annealer *a, double temperature)
{
    dvfs_random *random = &a->budget->random;
    change made;
    a->budget->steps += 40;
    if (!propose(a, &made))
        return;
    /* Reordering jobs that start together seldom changes anything. */
    const bool idle = a->states[made.first + 1].now == a->states[made.last + 1].now &&
                      dvfs_random_chance(random, 0.9);
    const double allowance = -temperature * a->unit * log(dvfs_random_unit(random));
    /* Waste does not show every gain, such as a job that leaves a crowded time for a quiet one. */
    const double unseen_gain = (4 * temperature + 0.1) * a->unit;
    const double energy = idle ? INFINITY : try_change(a, &made, allowance + unseen_gain);
    if (energy < a->energy + allowance)
        accept(a, made, energy);
    else
        memcpy(&a->trial[made.first], &a->list[made.first],
               (made.last + 1 - made.first) * sizeof *a->list);
}

static bool anneal(annealer *a, dvfs_reorder_options options, dvfs_slot *best)
{
    double least = dvfs_instance_energy(a->instance, best);

    for (size_t j = 0; j < a->count; j++)
        a->unit +=
            fabs(dvfs_instance_cost(a->instance, j, a->instance->ideal[j])) / (double)a->count;
    const int rounds =
        (int)dvfs_clamp(options.steps / (ORDER_ROUND_STEPS * (double)a->count), 2, 200);
    const double begun = a->budget->steps;
    a->decoder.penalty = 20 * a->unit;
    follow(a, best);
    for (int round = 0; round < rounds; round++) {
        const double temperature =
            options.first_temperature *
            pow(options.last_temperature / options.first_temperature, round / (rounds - 1.0));
        while (a->budget->steps < begun + options.steps * (round + 1) / rounds)
            try_move(a, temperature);
        decode_all(a, a->slots);
        if (isinf(dvfs_instance_energy(a->instance, a->slots)))
            continue;
        if (!dvfs_instance_retime(a->instance, a->slots, 1e-4, a->budget))
            return false;
        const double energy = dvfs_instance_energy(a->instance, a->slots);
        if (energy < least) {
            least = energy;
            memcpy(best, a->slots, a->count * sizeof *best);
        }
        follow(a, a->slots);
    }
    return true;
}

bool dvfs_reorder(const dvfs_instance *instance, dvfs_reorder_options options, dvfs_budget *budget,
                  dvfs_slot *slots)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    annealer a = {.instance = instance,
                  .budget = budget,
                  .count = count,
                  .decoder.instance = instance,
                  .list = DVFS_NEW(&arena, uint32_t, count),
                  .trial = DVFS_NEW(&arena, uint32_t, count),
                  .states = create_states(&instance->problem, &arena),
                  .trial_states = create_states(&instance->problem, &arena),
                  .slots = DVFS_NEW(&arena, dvfs_slot, count),
                  .order = DVFS_NEW(&arena, dvfs_keyed, count),
                  .heap.items = DVFS_NEW(&arena, dvfs_keyed, count)};
    bool ok = !arena.failed;
    if (ok && count > 1) {
        dvfs_slots_order(slots, count, a.order);
        for (size_t i = 0; i < count; i++)
            a.list[i] = a.trial[i] = (uint32_t)a.order[i].index;
        ok = anneal(&a, options, slots);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
