#include "schedule/best/late/list_moves.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/random.h"
#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

/* From `time` until the next step, so many processors are free. */
typedef struct {
    double time;
    size_t free;
} step;

typedef struct {
    const dvfs_due_dates *due;
    const dvfs_job *jobs;
    size_t count;
    dvfs_budget *budget;
    double weight;     /* of lateness, beside the number of late jobs */
    double *durations; /* per job */
    dvfs_slot *list;   /* by rising start */
    dvfs_slot *trial;  /* the part of the list that a move changes */
    dvfs_slot *slots;  /* per job, as in the list */
    double *costs;     /* summed over the list, before each place and after the last */
    step *steps;
    size_t step_count;
} annealer;

/* The step that begins at `time`, which lies in step `at`. */
static size_t split_at(annealer *a, size_t at, double time)
{
    if (a->steps[at].time == time)
        return at;
    for (size_t i = ++a->step_count; i > at; i--)
        a->steps[i] = a->steps[i - 1];
    a->steps[at + 1].time = time;
    return at + 1;
}

/* The slot starts in step `at`. */
static void occupy(annealer *a, size_t at, dvfs_slot slot)
{
    for (size_t i = split_at(a, at, slot.start); a->steps[i].time < slot.end; i++) {
        if (a->steps[i + 1].time > slot.end)
            split_at(a, i, slot.end);
        assert(a->steps[i].free >= a->jobs[slot.job].size);
        a->steps[i].free -= a->jobs[slot.job].size;
    }
}

static dvfs_slot place_earliest(annealer *a, size_t job, double from)
{
    const step *steps = a->steps;
    const double duration = a->durations[job];
    size_t at = a->step_count - 1;
    while (steps[at].time > from)
        at--;
    a->budget->steps += 25 + 1.5 * (double)(a->step_count - at);
    dvfs_slot slot = dvfs_slot_at(job, from, duration);
    for (size_t i = at; steps[i].time < slot.end; i++) {
        if (steps[i].free >= a->jobs[job].size)
            continue;
        at = i + 1;
        slot = dvfs_slot_at(job, steps[at].time, duration);
    }
    slot = dvfs_slot_meeting(slot, &a->jobs[job]);
    occupy(a, at, slot);
    return slot;
}

/* The jobs before place `first` stay, and no other starts before the last of them. */
static void start_steps(annealer *a, size_t first)
{
    const double now = first ? a->list[first - 1].start : -INFINITY;
    a->steps[0] = (step){now, a->due->instance->problem.platform.processors};
    a->steps[1] = (step){INFINITY, 0};
    a->step_count = 1;
    for (size_t i = 0; i < first; i++)
        if (a->list[i].end > now)
            occupy(a, 0, (dvfs_slot){a->list[i].job, now, a->list[i].end});
    a->budget->steps += 30 + 0.6 * (double)first;
}

static double cost_of(const annealer *a, dvfs_slot slot)
{
    return dvfs_lateness_cost(a->due, slot, a->weight);
}

/* Places `first` to `last` of the trial hold their jobs. Give them and those after them slots,
 * until the rest of the list fits as it is, and return that place; or 0 if it costs over
 * `allowance`. */
static size_t decode(annealer *a, size_t first, size_t last, double allowance)
{
    start_steps(a, first);
    double cost = a->costs[first];
    double changed_until = -INFINITY;
    for (size_t i = first; i < a->count; i++) {
        const size_t job = i <= last ? a->trial[i].job : a->list[i].job;
        const double floor =
            i >= first + LIST_LOOKBACK ? a->trial[i - LIST_LOOKBACK].start : a->steps[0].time;
        const dvfs_slot slot = a->trial[i] =
            place_earliest(a, job, dvfs_max(floor, a->jobs[job].release));
        cost += cost_of(a, slot);
        const size_t foreseen = dvfs_min_size(dvfs_max_size(i, last) + LIST_LOOKAHEAD, a->count);
        if (slot.end > a->jobs[job].deadline || cost > a->costs[foreseen] + allowance)
            return 0;
        if (slot.start != a->slots[job].start || slot.end != a->slots[job].end)
            changed_until = dvfs_max(changed_until, dvfs_max(slot.end, a->slots[job].end));
        if (i >= last && (i + 1 == a->count || a->list[i + 1].start >= changed_until))
            return cost <= a->costs[i + 1] + allowance ? i + 1 : 0;
    }
    return 0;
}

static void sum_costs(annealer *a, size_t first)
{
    for (size_t i = first; i < a->count; i++)
        a->costs[i + 1] = a->costs[i] + cost_of(a, a->list[i]);
    a->budget->steps += 1.5 * (double)(a->count - first);
}

static void accept(annealer *a, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++) {
        const dvfs_slot slot = a->slots[a->trial[i].job] = a->trial[i];
        size_t at = i;
        for (; at > first && a->list[at - 1].start > slot.start; at--)
            a->list[at] = a->list[at - 1];
        a->list[at] = slot;
    }
    a->budget->steps += 8 * (double)(end - first);
    sum_costs(a, first);
}

/* Mostly a place shortly before a late job. */
static size_t draw_place(const annealer *a)
{
    dvfs_random *random = &a->budget->random;
    if (!dvfs_random_chance(random, LIST_NEAR_LATE))
        return dvfs_random_below(random, a->count);
    const double drawn = dvfs_random_unit(random) * a->costs[a->count];
    const size_t late = dvfs_count_up_to(a->costs, a->count, drawn) - 1;
    const size_t back = (size_t)(-LIST_MEAN_BACK * log(dvfs_random_unit(random)));
    return late - dvfs_min_size(back, late);
}

/* Move a job to another place, or exchange two. */
static void try_move(annealer *a, double temperature)
{
    dvfs_random *random = &a->budget->random;
    const size_t place = draw_place(a);
    const size_t distance = 1 + (size_t)(-LIST_MEAN_DISTANCE * log(dvfs_random_unit(random)));
    const bool back = dvfs_random_chance(random, 0.5);
    const size_t first = back ? place - dvfs_min_size(distance, place) : place;
    const size_t last = back ? place : dvfs_min_size(place + distance, a->count - 1);
    const size_t kind = dvfs_random_below(random, 3);
    const bool advances = kind != 0; /* the last job, to the first place */
    const bool delays = kind != 1;   /* the first job, to the last place */
    a->budget->steps += 50;
    if (first == last ||
        (advances && a->jobs[a->list[last].job].release >= a->list[last].start && !delays))
        return;
    for (size_t i = first + advances; i + delays <= last; i++)
        a->trial[i] = a->list[i + delays - advances];
    if (advances)
        a->trial[first] = a->list[last];
    if (delays)
        a->trial[last] = a->list[first];
    const size_t end = decode(a, first, last, -temperature * log(dvfs_random_unit(random)));
    if (end)
        accept(a, first, end);
}

static void load(annealer *a, const dvfs_slot *slots, dvfs_keyed *order)
{
    dvfs_slots_order(slots, a->count, order);
    for (size_t i = 0; i < a->count; i++)
        a->list[i] = a->slots[order[i].index] = slots[order[i].index];
    sum_costs(a, 0);
}

static bool anneal(annealer *a, dvfs_late_annealing how, double steps, dvfs_slot *best)
{
    const double begun = a->budget->steps;
    for (int round = 0; round < LIST_ROUNDS && a->costs[a->count] > 0; round++) {
        const double temperature =
            how.first * pow(how.last / how.first, round / (LIST_ROUNDS - 1.0));
        while (a->budget->steps < begun + steps * (round + 1) / LIST_ROUNDS &&
               a->costs[a->count] > 0)
            try_move(a, temperature);
        a->budget->steps += 100 * (double)a->count;
        if (!dvfs_keep_less_late(a->due, best, a->slots))
            return false;
    }
    return true;
}

bool dvfs_reorder_late(const dvfs_due_dates *due, dvfs_budget *budget, dvfs_slot *slots)
{
    const size_t count = due->instance->problem.job_count;
    dvfs_arena arena = {0};
    annealer a = {.due = due,
                  .jobs = due->instance->problem.jobs,
                  .count = count,
                  .budget = budget,
                  .durations = DVFS_NEW(&arena, double, count),
                  .list = DVFS_NEW(&arena, dvfs_slot, count),
                  .trial = DVFS_NEW(&arena, dvfs_slot, count),
                  .slots = DVFS_NEW(&arena, dvfs_slot, count),
                  .costs = DVFS_NEW(&arena, double, count + 1),
                  .steps = DVFS_NEW(&arena, step, 2 * count + 3)};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    bool ok = !arena.failed;
    for (size_t j = 0; ok && j < count; j++)
        a.durations[j] = dvfs_instance_shortest(due->instance, j);
    const int runs = (int)dvfs_clamp(budget->expected / (LIST_RUN_STEPS * (double)count), 2, 1000);
    for (int run = 0; ok && run < runs && dvfs_count_late(due, slots); run++) {
        const dvfs_late_annealing how = run % 2 ? LIST_BY_COUNT : LIST_BY_LATENESS;
        a.weight = how.weight;
        load(&a, slots, order);
        ok = anneal(&a, how, budget->expected / runs, slots);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
