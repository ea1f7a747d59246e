/* Speeds where changing them costs time or energy. Each job in turn takes the cheapest of a few
 * choices, given the speeds at which its processors were left. A job with no room for a stall is
 * pinned, with the jobs before it on its processors, to one speed that is enough for any job. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "model/schedule.h"
#include "model/switches.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/speeds/speeds.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *const *curves;
    bool may_split;
    const dvfs_schedule *allocation;
    dvfs_arcs arcs;
    dvfs_switches switches;
    bool *pinned;        /* per segment of the allocation */
    double *last_speeds; /* likewise */
    double floor;
    double ample; /* the speed that is enough for any job */
} chooser;

typedef struct {
    dvfs_speed_split split;
    double cost;
} choice;

static const dvfs_job *job_of(const chooser *c, const dvfs_segment *piece)
{
    return &c->problem->jobs[piece->job];
}

static double rounding_of(const dvfs_segment *piece)
{
    return dvfs_time_rounding(piece->start, piece->end);
}

static dvfs_speed_split split_within(const chooser *c, const dvfs_segment *piece, double stalled)
{
    const double time = dvfs_max(piece->end - piece->start - stalled, rounding_of(piece) / 4);
    return dvfs_speed_split_for(c->curves[piece->job], job_of(c, piece), time, rounding_of(piece));
}

static bool has_room(const chooser *c, const dvfs_segment *piece, double speed, double stalled)
{
    return dvfs_job_duration(job_of(c, piece), speed) + stalled <=
           piece->end - piece->start + rounding_of(piece);
}

static void find_speeds(chooser *c, double floor, dvfs_keyed *needs)
{
    const size_t count = c->allocation->segment_count;
    for (size_t i = 0; i < count; i++)
        needs[i] = (dvfs_keyed){split_within(c, &c->allocation->segments[i], 0).fast, i};
    dvfs_keyed_sort(needs, count);
    c->floor = floor > 0 ? needs[(size_t)(floor * (double)(count - 1))].key : 0;
    c->ample = needs[count - 1].key;
}

static void pin(chooser *c)
{
    const double stall = c->problem->platform.switch_time;
    for (size_t i = 0, arc = c->arcs.count; i < c->allocation->segment_count; i++) {
        const size_t at = c->allocation->segment_count - 1 - i;
        const dvfs_segment *piece = &c->allocation->segments[at];
        const double bearable = dvfs_min(c->curves[piece->job]->top_speed, 4 * c->ample);
        const bool tight = !has_room(c, piece, c->pinned[at] ? c->ample : bearable, stall);
        for (; arc > 0 && c->arcs.items[arc - 1].to == at; arc--) {
            c->pinned[c->arcs.items[arc - 1].from] |= tight;
            c->pinned[at] |= tight;
        }
        c->pinned[at] |= c->floor == c->ample;
    }
}

static void weigh(chooser *c, const dvfs_segment *piece, dvfs_speed_split split, choice *best)
{
    const dvfs_platform *platform = &c->problem->platform;
    const double size = (double)c->problem->jobs[piece->job].size;
    const bool splits = split.slow_time > 0;
    const double first = splits ? split.slow : split.fast;
    const size_t changes = dvfs_switches_needed(&c->switches, piece, first);
    const double stalled = platform->switch_time * ((changes > 0) + splits);
    const dvfs_job *job = job_of(c, piece);
    const double resting = dvfs_platform_resting_power(platform);
    const double fast_time = splits ? split.fast_time : dvfs_job_duration(job, split.fast);
    const double cost =
        size * (split.slow_time * (dvfs_platform_power(platform, split.slow) - resting) +
                fast_time * (dvfs_platform_power(platform, split.fast) - resting)) +
        platform->switch_energy * ((double)changes + size * splits);
    const bool fits =
        split.slow_time + fast_time + stalled <= piece->end - piece->start + rounding_of(piece);
    if (first >= c->floor && fits && (c->may_split || !splits) && cost < best->cost)
        *best = (choice){split, cost};
}

static dvfs_speed_split one_speed(const chooser *c, const dvfs_segment *piece, double speed)
{
    return (dvfs_speed_split){speed, speed, 0, dvfs_job_duration(job_of(c, piece), speed)};
}

/* `arc` is the first of those into the segment. */
static choice choose(chooser *c, size_t at, size_t arc)
{
    const dvfs_segment *piece = &c->allocation->segments[at];
    const double stall = c->problem->platform.switch_time;
    choice best = {one_speed(c, piece, c->ample), INFINITY};
    weigh(c, piece, best.split, &best);
    if (c->pinned[at])
        return best;
    if (c->floor > 0)
        weigh(c, piece, one_speed(c, piece, c->floor), &best);
    for (size_t i = arc;
         i < c->arcs.count && i < arc + SWITCH_INHERITED_SPEEDS && c->arcs.items[i].to == at; i++)
        weigh(c, piece, one_speed(c, piece, c->last_speeds[c->arcs.items[i].from]), &best);
    for (int stalls = 0; stalls <= 2; stalls++) {
        const dvfs_speed_split split = split_within(c, piece, stalls * stall);
        weigh(c, piece, one_speed(c, piece, split.fast), &best);
        weigh(c, piece, split, &best);
    }
    return best;
}

static bool run_all(chooser *c, dvfs_schedule *schedule)
{
    for (size_t at = 0, arc = 0; at < c->allocation->segment_count; at++) {
        const dvfs_segment *piece = &c->allocation->segments[at];
        while (arc < c->arcs.count && c->arcs.items[arc].to < at)
            arc++;
        choice chosen = choose(c, at, arc);
        c->last_speeds[at] = chosen.split.fast;
        const size_t first = schedule->segment_count;
        if (!dvfs_speed_split_run(&chosen.split, *piece, schedule))
            return false;
        for (size_t i = first; i < schedule->segment_count; i++)
            dvfs_switches_run(&c->switches, i);
    }
    return true;
}

bool dvfs_speeds_with_switches(const dvfs_instance *instance, const dvfs_schedule *allocation,
                               dvfs_switch_rules rules, dvfs_schedule *schedule)
{
    const dvfs_problem *problem = &instance->problem;
    dvfs_arena arena = {0};
    chooser c = {.problem = problem,
                 .curves = instance->curves,
                 .may_split = rules.may_split,
                 .allocation = allocation,
                 .pinned = DVFS_NEW(&arena, bool, allocation->segment_count),
                 .last_speeds = DVFS_NEW(&arena, double, allocation->segment_count)};
    dvfs_keyed *needs = DVFS_NEW(&arena, dvfs_keyed, allocation->segment_count);
    bool ok = dvfs_switches_init(&c.switches, &problem->platform, schedule, &arena) &&
              dvfs_schedule_copy_ranges(schedule, allocation) &&
              dvfs_arcs_of_schedule(problem, allocation, &c.arcs);

    if (ok) {
        find_speeds(&c, rules.floor, needs);
        pin(&c);
        ok = run_all(&c, schedule);
    }
    free(c.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}
