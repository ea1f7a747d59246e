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
#include "model/problem.h"
#include "model/schedule.h"
#include "model/switches.h"
#include "schedule/best/speeds.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

enum {
    MOST_INHERITED = 8 /* speeds of earlier jobs that a job considers keeping */
};

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curve *curve;
    const dvfs_schedule *frame;
    dvfs_arcs arcs;
    dvfs_switches switches;
    bool *pinned;        /* per segment of the frame */
    double *last_speeds; /* likewise */
    double floor;
    double ample; /* the speed that is enough for any job */
} gearbox;

typedef struct {
    dvfs_gears gears;
    double cost;
    double stalled;
} choice;

static double work_of(const gearbox *g, const dvfs_segment *piece)
{
    return g->problem->jobs[piece->job].work;
}

static double slop_of(const dvfs_segment *piece)
{
    return dvfs_time_slop(piece->start, piece->end);
}

static dvfs_gears gears_within(const gearbox *g, const dvfs_segment *piece, double stalled)
{
    const double time = dvfs_max(piece->end - piece->start - stalled, slop_of(piece) / 4);
    return dvfs_gears_for(g->curve, work_of(g, piece), time, slop_of(piece));
}

static bool has_room(const gearbox *g, const dvfs_segment *piece, double speed, double stalled)
{
    return work_of(g, piece) / speed + stalled <= piece->end - piece->start + slop_of(piece);
}

static void find_speeds(gearbox *g, double floor, dvfs_keyed *needs)
{
    const size_t count = g->frame->segment_count;
    for (size_t i = 0; i < count; i++)
        needs[i] = (dvfs_keyed){gears_within(g, &g->frame->segments[i], 0).fast, i};
    dvfs_keyed_sort(needs, count);
    g->floor = floor > 0 ? needs[(size_t)(floor * (double)(count - 1))].key : g->curve->cheapest;
    g->ample = needs[count - 1].key;
}

static void pin(gearbox *g)
{
    const double stall = g->problem->platform.switch_time;
    for (size_t i = 0, arc = g->arcs.count; i < g->frame->segment_count; i++) {
        const size_t at = g->frame->segment_count - 1 - i;
        const dvfs_segment *piece = &g->frame->segments[at];
        const double bearable = dvfs_min(g->curve->top, 4 * g->ample);
        const bool tight = !has_room(g, piece, g->pinned[at] ? g->ample : bearable, stall);
        for (; arc > 0 && g->arcs.items[arc - 1].to == at; arc--) {
            g->pinned[g->arcs.items[arc - 1].from] |= tight;
            g->pinned[at] |= tight;
        }
        g->pinned[at] |= g->floor == g->ample;
    }
}

static void weigh(gearbox *g, const dvfs_segment *piece, dvfs_gears gears, choice *best)
{
    const dvfs_platform *platform = &g->problem->platform;
    const double size = (double)g->problem->jobs[piece->job].size;
    const bool split = gears.slow_time > 0;
    const double first = split ? gears.slow : gears.fast;
    const size_t changes = dvfs_switches_needed(&g->switches, piece, first);
    const double stalled = platform->switch_time * ((changes > 0) + split);
    const double work = work_of(g, piece);
    const double mean = split ? work / (gears.slow_time + gears.fast_time) : gears.fast;
    const double cost = size * work * dvfs_curve_cost(g->curve, mean) +
                        platform->switch_energy * ((double)changes + size * split);
    if (first >= g->floor && has_room(g, piece, mean, stalled) && cost < best->cost)
        *best = (choice){gears, cost, stalled};
}

static dvfs_gears steady(const gearbox *g, const dvfs_segment *piece, double speed)
{
    return (dvfs_gears){speed, speed, 0, work_of(g, piece) / speed};
}

/* `arc` is the first of those into the segment. */
static choice choose(gearbox *g, size_t at, size_t arc)
{
    const dvfs_segment *piece = &g->frame->segments[at];
    const double stall = g->problem->platform.switch_time;
    choice best = {steady(g, piece, g->ample), INFINITY, 0};
    weigh(g, piece, best.gears, &best);
    if (g->pinned[at])
        return best;
    weigh(g, piece, steady(g, piece, g->floor), &best);
    for (size_t i = arc; i < g->arcs.count && i < arc + MOST_INHERITED && g->arcs.items[i].to == at;
         i++)
        weigh(g, piece, steady(g, piece, g->last_speeds[g->arcs.items[i].from]), &best);
    for (int stalls = 0; stalls <= 2; stalls++) {
        const dvfs_gears gears = gears_within(g, piece, stalls * stall);
        weigh(g, piece, steady(g, piece, gears.fast), &best);
        weigh(g, piece, gears, &best);
    }
    return best;
}

static bool run_all(gearbox *g, dvfs_schedule *schedule, size_t *late)
{
    for (size_t at = 0, arc = 0; at < g->frame->segment_count; at++) {
        const dvfs_segment *piece = &g->frame->segments[at];
        while (arc < g->arcs.count && g->arcs.items[arc].to < at)
            arc++;
        choice chosen = choose(g, at, arc);
        g->last_speeds[at] = chosen.gears.fast;
        const size_t first = schedule->segment_count;
        if (!dvfs_gears_run(&chosen.gears, *piece, schedule))
            return false;
        double end = piece->start;
        for (size_t i = first; i < schedule->segment_count; i++) {
            dvfs_switches_run(&g->switches, i);
            end = schedule->segments[i].end;
        }
        const dvfs_job *job = &g->problem->jobs[piece->job];
        *late +=
            end + chosen.stalled > job->deadline + dvfs_problem_time_tolerance(g->problem, job);
    }
    return true;
}

bool dvfs_speeds_with_switches(const dvfs_problem *problem, const dvfs_curve *curve,
                               const dvfs_schedule *frame, double floor, dvfs_schedule *schedule,
                               size_t *late)
{
    dvfs_arena arena = {0};
    gearbox g = {.problem = problem,
                 .curve = curve,
                 .frame = frame,
                 .pinned = DVFS_NEW(&arena, bool, frame->segment_count),
                 .last_speeds = DVFS_NEW(&arena, double, frame->segment_count)};
    dvfs_keyed *needs = DVFS_NEW(&arena, dvfs_keyed, frame->segment_count);
    bool ok = dvfs_switches_init(&g.switches, &problem->platform, schedule, &arena) &&
              dvfs_schedule_copy_ranges(schedule, frame) &&
              dvfs_arcs_of_schedule(problem, frame, &g.arcs);
    *late = 0;
    if (ok) {
        find_speeds(&g, floor, needs);
        pin(&g);
        ok = run_all(&g, schedule, late);
    }
    free(g.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}
