#include "schedule/best/speeds.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "model/schedule.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double SLIVER = 1e-9; /* of a job's time; neither part of a split is shorter */

static dvfs_gears one_gear(double speed, double time)
{
    return (dvfs_gears){speed, speed, 0, time};
}

dvfs_gears dvfs_gears_for(const dvfs_curve *curve, double work, double time, double slop)
{
    if (work / curve->cheapest <= time)
        return one_gear(curve->cheapest, work / curve->cheapest);
    if (!curve->hull_count)
        return one_gear(dvfs_clamp(work / time, curve->cheapest, curve->top), time);
    const size_t state = dvfs_curve_state_for(curve, work / (time + slop));
    const double fast = curve->hull[state].speed;
    if (state == 0)
        return one_gear(fast, time);
    const double slow = curve->hull[state - 1].speed;
    const double least = SLIVER * time + slop;
    const double fast_time = dvfs_max((work - slow * time) / (fast - slow), least);
    const double slow_time = (work - fast * fast_time) / slow;
    if (slow_time < least)
        return one_gear(fast, dvfs_min(work / fast, time));
    return (dvfs_gears){slow, fast, slow_time, fast_time};
}

/* Run at `speed` from the start of `piece`, for as much of `time` as it has. */
static bool run_gear(double speed, double *time, dvfs_segment *piece, dvfs_schedule *schedule)
{
    const double length = piece->end - piece->start;
    dvfs_segment segment = *piece;
    segment.speed = speed;
    if (*time < length)
        segment.end = dvfs_min(piece->start + *time, piece->end);
    /* However little is left, a job needs its segment. */
    if (*time > 0 && segment.end == segment.start)
        segment.end = nextafter(piece->start, piece->end);
    *time = *time < length ? 0 : *time - length;
    piece->start = segment.end;
    return !(segment.end > segment.start) || dvfs_schedule_push(schedule, segment);
}

bool dvfs_gears_run(dvfs_gears *gears, dvfs_segment piece, dvfs_schedule *schedule)
{
    return run_gear(gears->slow, &gears->slow_time, &piece, schedule) &&
           run_gear(gears->fast, &gears->fast_time, &piece, schedule);
}

typedef struct {
    double time;
    double slop;
    dvfs_gears gears; /* what is left of them; all zeros before the job's first segment */
} allotment;

bool dvfs_speeds_plain(const dvfs_problem *problem, const dvfs_curve *curve,
                       const dvfs_schedule *frame, dvfs_schedule *schedule)
{
    dvfs_arena arena = {0};
    allotment *jobs = DVFS_NEW(&arena, allotment, problem->job_count);
    bool ok = jobs && dvfs_schedule_copy_ranges(schedule, frame);
    for (size_t i = 0; ok && i < frame->segment_count; i++) {
        const dvfs_segment *piece = &frame->segments[i];
        jobs[piece->job].time += piece->end - piece->start;
        jobs[piece->job].slop += dvfs_time_slop(piece->start, piece->end);
    }
    for (size_t i = 0; ok && i < frame->segment_count; i++) {
        const dvfs_segment *piece = &frame->segments[i];
        allotment *own = &jobs[piece->job];
        if (own->gears.fast == 0)
            own->gears =
                dvfs_gears_for(curve, problem->jobs[piece->job].work, own->time, own->slop);
        ok = dvfs_gears_run(&own->gears, *piece, schedule);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
