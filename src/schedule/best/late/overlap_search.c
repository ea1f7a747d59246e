#include "schedule/best/late/overlap_search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/random.h"
#include "schedule/best/late/due_dates.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

/* From `time` until the next step, the job would be short of so many processors. */
typedef struct {
    double time;
    double lacking;
    double weighted_time;
    double cost; /* of all earlier steps */
} step;

typedef struct {
    const dvfs_due_dates *due;
    dvfs_profile profile;
    size_t count;
    dvfs_slot *windows; /* per job */
    dvfs_slot *current;
    step *steps;
    /* Time is cut into cells of equal length, each with a weight. */
    double from;
    double cells_per_time;
    size_t cell_count;
    double *weights;
    double *summed; /* the weights before each cell */
} overlap_search;

typedef struct {
    dvfs_slot slot;
    double cost;
    size_t ties;
} choice;

static size_t cell_of(const overlap_search *s, double time)
{
    return (size_t)(int64_t)((time - s->from) * s->cells_per_time);
}

static double weighted_time(const overlap_search *s, double time)
{
    const size_t cell = cell_of(s, time);
    return s->summed[cell] +
           s->weights[cell] * ((time - s->from) * s->cells_per_time - (double)(int64_t)cell);
}

/* Describe `range` for a removed job, and return the step that ends it. */
static const step *list_steps(overlap_search *s, dvfs_slot range)
{
    const dvfs_profile *profile = &s->profile;
    const dvfs_profile_event *events = profile->events;
    const double size = (double)(uint32_t)dvfs_profile_job(profile, range.job)->size;
    const size_t first =
        dvfs_profile_locate(profile, range.start, profile->placements[range.job].at[0]);
    step *last = s->steps;
    *last = (step){.time = range.start, .weighted_time = weighted_time(s, range.start)};
    size_t i = first;
    for (; events[i].time < range.end; i++) {
        const double lacking = dvfs_clamp(size + events[i].usage - profile->processors, 0, size);
        if (i == first)
            last->lacking = lacking;
        if (lacking == last->lacking || events[i + 1].time == events[i].time)
            continue;
        const double weighted = weighted_time(s, events[i].time);
        last[1] = (step){events[i].time, lacking, weighted,
                         last->cost + last->lacking * (weighted - last->weighted_time)};
        last++;
    }
    const double weighted = weighted_time(s, range.end);
    last[1] = (step){range.end, INFINITY, weighted,
                     last->cost + last->lacking * (weighted - last->weighted_time)};
    profile->budget->steps += 40 + 3 * (double)(i - first) + 10 * (double)(last - s->steps);
    return last + 1;
}

static double cost_until(const overlap_search *s, const step *within, double time)
{
    return within->cost + within->lacking * (weighted_time(s, time) - within->weighted_time);
}

static void consider(overlap_search *s, choice *best, dvfs_slot slot, double cost)
{
    if (cost < best->cost - OVERLAP_SAME_COST)
        *best = (choice){slot, cost, 1};
    else if (cost <= best->cost + OVERLAP_SAME_COST &&
             dvfs_random_below(&s->profile.budget->random, ++best->ties) == 0)
        best->slot = slot;
}

/* Put a removed job where it overlaps least: starting as room opens, or ending as it closes.
 * Returns what that costs. */
static double put_best(overlap_search *s, size_t job)
{
    const dvfs_slot window = s->windows[job];
    const double length = dvfs_instance_shortest(s->profile.instance, job);
    const step *end = list_steps(s, window);
    choice best = {window, end->cost, 0};
    const step *ahead = s->steps;
    const step *behind = s->steps;
    for (const step *at = s->steps; at <= end; at++) {
        const bool opens = at == s->steps || at->lacking < at[-1].lacking;
        const dvfs_slot slot = opens ? dvfs_slot_at(job, at->time, length)
                                     : (dvfs_slot){job, at->time - length, at->time};
        if (slot.start < window.start || slot.end > window.end || !(slot.start < slot.end))
            continue;
        while (opens && ahead[1].time < slot.end)
            ahead++;
        while (!opens && behind[1].time < slot.start)
            behind++;
        consider(s, &best, slot,
                 opens ? cost_until(s, ahead, slot.end) - at->cost
                       : at->cost - cost_until(s, behind, slot.start));
    }
    dvfs_profile_put(&s->profile, job, best.slot.start, best.slot.end);
    return best.cost;
}

/* Returns what the job's overlap cost. */
static double take_out(overlap_search *s, size_t job)
{
    dvfs_profile_remove(&s->profile, job);
    return list_steps(s, dvfs_profile_slot(&s->profile, job))->cost;
}

static bool is_overfull(const dvfs_profile *profile, size_t i)
{
    const dvfs_profile_event *event = &profile->events[i];
    return event->usage > profile->processors &&
           event[1].time - event->time > dvfs_time_rounding(event->time, event[1].time);
}

/* Take out a job and often a neighbour, and put them back where they overlap least. */
static void try_move(overlap_search *s)
{
    dvfs_profile *profile = &s->profile;
    dvfs_random *random = &profile->budget->random;
    const size_t job = dvfs_random_below(random, s->count);
    const uint32_t *at = profile->placements[job].at;
    bool overlaps = false;
    for (size_t i = at[0]; i < at[1] && !overlaps; i++)
        overlaps = is_overfull(profile, i);
    profile->budget->steps += 20;
    if (!overlaps && !dvfs_random_chance(random, OVERLAP_IDLE_MOVES))
        return;
    const size_t first = at[0] > OVERLAP_NEIGHBOURS ? at[0] - OVERLAP_NEIGHBOURS : 1;
    const size_t last = dvfs_min_size(at[1] + (size_t)OVERLAP_NEIGHBOURS, 2 * s->count);
    const size_t other =
        profile->events[first + dvfs_random_below(random, last + 1 - first)].id / 2;
    double gain = take_out(s, job);
    if (other != job)
        gain += take_out(s, other);
    gain -= put_best(s, job);
    if (other != job)
        gain -= put_best(s, other);
    if (gain >= -OVERLAP_SAME_COST)
        dvfs_profile_commit(profile);
    else
        dvfs_profile_undo(profile);
}

static void sum_weights(overlap_search *s)
{
    for (size_t cell = 0; cell < s->cell_count; cell++)
        s->summed[cell + 1] = s->summed[cell] + s->weights[cell];
    s->profile.budget->steps += 2 * (double)s->cell_count + 3 * (double)s->count;
}

/* Returns whether there is any overlap. */
static bool update_weights(overlap_search *s)
{
    const dvfs_profile_event *events = s->profile.events;
    for (size_t cell = 0; cell < s->cell_count; cell++)
        s->weights[cell] = dvfs_max(s->weights[cell] * OVERLAP_DECAY, 1);
    size_t cell = 0;
    for (size_t i = 1; i < 2 * s->count; i++) {
        if (!is_overfull(&s->profile, i))
            continue;
        const size_t last = cell_of(s, nextafter(events[i + 1].time, -INFINITY));
        for (cell = dvfs_max_size(cell, cell_of(s, events[i].time)); cell <= last; cell++)
            s->weights[cell] = dvfs_min(s->weights[cell] * OVERLAP_GROWTH, OVERLAP_MOST_WEIGHT);
    }
    sum_weights(s);
    return cell > 0;
}

static bool run(overlap_search *s, double until, dvfs_slot *slots)
{
    const dvfs_instance *instance = s->due->instance;
    for (size_t cell = 0; cell < s->cell_count; cell++)
        s->weights[cell] = 1;
    for (size_t j = 0; j < s->count; j++) {
        const double length = dvfs_instance_shortest(instance, j);
        const double start =
            dvfs_max(dvfs_min(slots[j].start, s->windows[j].end - length), s->windows[j].start);
        s->current[j] = (dvfs_slot){j, start, dvfs_min(start + length, s->windows[j].end)};
    }
    if (!dvfs_profile_load(&s->profile, s->current))
        return false;
    while (update_weights(s) && s->profile.budget->steps < until)
        for (size_t i = 0; i < s->count; i++)
            try_move(s);
    dvfs_profile_store(&s->profile, s->current);
    if (!dvfs_instance_serialise(instance, s->current))
        return false;
    return !dvfs_instance_holds(instance, s->current) ||
           dvfs_keep_less_late(s->due, slots, s->current);
}

/* A job that cannot be on time stays where it is. */
static void set_windows(overlap_search *s, const dvfs_slot *slots)
{
    const dvfs_instance *instance = s->due->instance;
    double until = -INFINITY;
    s->from = INFINITY;
    for (size_t j = 0; j < s->count; j++) {
        const dvfs_job *job = &instance->problem.jobs[j];
        const dvfs_slot on_time = {j, job->release, dvfs_min(job->deadline, s->due->dates[j].due)};
        s->windows[j] =
            dvfs_slot_suffices(on_time, dvfs_instance_shortest(instance, j)) ? on_time : slots[j];
        s->from = dvfs_min(s->from, s->windows[j].start);
        until = dvfs_max(until, s->windows[j].end);
    }
    /* The last cell is only for the very end. */
    s->cells_per_time = (double)(s->cell_count - 1) / (until - s->from);
}

bool dvfs_resolve_overlaps(const dvfs_due_dates *due, dvfs_budget *budget, dvfs_slot *slots)
{
    const size_t count = due->instance->problem.job_count;
    const size_t cells = OVERLAP_CELLS_PER_JOB * count + 1;
    dvfs_arena arena = {0};
    overlap_search s = {.due = due,
                        .count = count,
                        .windows = DVFS_NEW(&arena, dvfs_slot, count),
                        .current = DVFS_NEW(&arena, dvfs_slot, count),
                        .steps = DVFS_NEW(&arena, step, 2 * count + 2),
                        .cell_count = cells,
                        .weights = DVFS_NEW(&arena, double, cells),
                        .summed = DVFS_NEW(&arena, double, cells + 1)};
    bool ok = dvfs_profile_init(&s.profile, due->instance, budget, &arena);
    if (ok)
        set_windows(&s, slots);
    const int runs =
        isfinite(s.cells_per_time)
            ? (int)dvfs_clamp(budget->expected / (OVERLAP_RUN_STEPS * (double)count), 1, 1000)
            : 0;
    for (int i = 0; ok && i < runs && dvfs_count_late(due, slots); i++)
        ok = run(&s, budget->expected * (i + 1) / runs, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
