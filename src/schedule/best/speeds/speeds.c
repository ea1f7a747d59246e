#include "schedule/best/speeds/speeds.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/curve.h"
#include "model/problem.h"
#include "model/schedule.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/snap.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double SLIVER = 1e-9; /* of a job's time; neither part of a split is shorter */

static dvfs_speed_split one_speed(double speed, double time)
{
    return (dvfs_speed_split){speed, speed, 0, time};
}

/* In rates of work. */
static dvfs_speed_split split_of_rates(const dvfs_curve *curve, double work, double time,
                                       double rounding)
{
    if (work / curve->cheapest <= time)
        return one_speed(curve->cheapest, work / curve->cheapest);
    if (!curve->hull_count)
        return one_speed(dvfs_clamp(work / time, curve->cheapest, curve->top), time);
    const size_t state = dvfs_curve_state_for(curve, work / (time + rounding));
    const double fast = curve->hull[state].speed;
    if (state == 0)
        return one_speed(fast, time);
    const double slow = curve->hull[state - 1].speed;
    const double least = SLIVER * time + rounding;
    const double fast_time = dvfs_max((work - slow * time) / (fast - slow), least);
    const double slow_time = (work - fast * fast_time) / slow;
    if (slow_time < least)
        return one_speed(fast, dvfs_min(work / fast, time));
    return (dvfs_speed_split){slow, fast, slow_time, fast_time};
}

/* A simple fraction in place of a speed that only the noise of retiming keeps from being one. */
static dvfs_speed_split without_noise(const dvfs_curve *curve, const dvfs_job *job,
                                      dvfs_speed_split split, double rounding)
{
    const double simple = dvfs_simple_speed(split.fast);
    const double duration = dvfs_job_duration(job, simple);
    const bool was_retimed = split.fast_time + rounding < dvfs_job_window(job);
    const bool fits = duration <= split.fast_time + rounding &&
                      (was_retimed || duration >= split.fast_time - rounding);
    if (simple == split.fast || !fits || simple < curve->bottom_speed || simple > curve->top_speed)
        return split;
    return one_speed(simple, duration < split.fast_time - rounding ? duration : split.fast_time);
}

dvfs_speed_split dvfs_speed_split_for(const dvfs_curve *curve, const dvfs_job *job, double time,
                                      double rounding)
{
    dvfs_speed_split split = split_of_rates(curve, job->work, time, rounding);
    const bool is_free = !curve->hull_count && split.fast > curve->cheapest;
    split.slow = dvfs_curve_processor_speed(curve, split.slow);
    split.fast = dvfs_curve_processor_speed(curve, split.fast);
    return is_free ? without_noise(curve, job, split, rounding) : split;
}

/* Run at `speed` from the start of `piece`, for as much of `time` as it has. */
static bool run_speed(double speed, double *time, dvfs_segment *piece, dvfs_schedule *schedule)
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

bool dvfs_speed_split_run(dvfs_speed_split *split, dvfs_segment piece, dvfs_schedule *schedule)
{
    return run_speed(split->slow, &split->slow_time, &piece, schedule) &&
           run_speed(split->fast, &split->fast_time, &piece, schedule);
}

typedef struct {
    double time;
    double rounding;
    dvfs_speed_split split; /* what is left of them; all zeros before the job's first segment */
} allotment;

bool dvfs_speeds_plain(const dvfs_instance *instance, const dvfs_schedule *allocation,
                       dvfs_schedule *schedule)
{
    const dvfs_problem *problem = &instance->problem;
    dvfs_arena arena = {0};
    allotment *jobs = DVFS_NEW(&arena, allotment, problem->job_count);
    bool ok = jobs && dvfs_schedule_copy_ranges(schedule, allocation);
    for (size_t i = 0; ok && i < allocation->segment_count; i++) {
        const dvfs_segment *piece = &allocation->segments[i];
        jobs[piece->job].time += piece->end - piece->start;
        jobs[piece->job].rounding += dvfs_time_rounding(piece->start, piece->end);
    }
    for (size_t i = 0; ok && i < allocation->segment_count; i++) {
        const dvfs_segment *piece = &allocation->segments[i];
        allotment *own = &jobs[piece->job];
        if (own->split.fast == 0)
            own->split = dvfs_speed_split_for(instance->curves[piece->job],
                                              &problem->jobs[piece->job], own->time, own->rounding);
        ok = dvfs_speed_split_run(&own->split, *piece, schedule);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
