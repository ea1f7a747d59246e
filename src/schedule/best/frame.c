#include "schedule/best/frame.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/instance.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "support/numeric.h"

double dvfs_frame_measure(const dvfs_instance *instance, const dvfs_schedule *frame,
                          double *lengths)
{
    const size_t count = instance->problem.job_count;
    memset(lengths, 0, count * sizeof *lengths);
    for (size_t i = 0; i < frame->segment_count; i++)
        lengths[frame->segments[i].job] += frame->segments[i].end - frame->segments[i].start;
    double energy = 0;
    for (size_t j = 0; j < count; j++)
        energy += lengths[j] > 0 ? dvfs_instance_cost(instance, j, lengths[j]) : INFINITY;
    return energy;
}

/* Drop the segments that are at most `part` of their job's time, and sort the rest. */
static bool drop_slivers(const dvfs_instance *instance, dvfs_schedule *frame, double part)
{
    double *lengths = calloc(instance->problem.job_count, sizeof *lengths);
    if (!lengths)
        return false;
    dvfs_frame_measure(instance, frame, lengths);
    size_t kept = 0;
    for (size_t i = 0; i < frame->segment_count; i++) {
        const dvfs_segment segment = frame->segments[i];
        if (segment.end - segment.start > part * lengths[segment.job])
            frame->segments[kept++] = segment;
    }
    frame->segment_count = kept;
    free(lengths);
    return dvfs_schedule_sort(frame);
}

/* The later segment of each pair is left empty. */
static bool join_neighbours(const dvfs_problem *problem, dvfs_schedule *frame)
{
    dvfs_arcs arcs = {0};
    const bool ok = dvfs_arcs_of_schedule(problem, frame, &arcs);
    for (size_t i = arcs.count; ok && i-- > 0;) {
        const dvfs_arc *arc = &arcs.items[i];
        dvfs_segment *before = &frame->segments[arc->from];
        dvfs_segment *after = &frame->segments[arc->to];
        const bool only =
            (i == 0 || arc[-1].to != arc->to) && (i + 1 == arcs.count || arc[1].to != arc->to);
        if (only && before->job == after->job) {
            before->end = after->end;
            after->end = after->start;
        }
    }
    free(arcs.items);
    return ok;
}

static bool retime(const dvfs_instance *instance, dvfs_schedule *frame, double tolerance,
                   dvfs_effort_meter *meter)
{
    const size_t count = frame->segment_count;
    dvfs_segment *segments = frame->segments;
    dvfs_slot *slots = calloc(count + 1, sizeof *slots);
    for (size_t i = 0; slots && i < count; i++)
        slots[i] = (dvfs_slot){segments[i].job, segments[i].start, segments[i].end};
    dvfs_retimer retimer = {&instance->problem, instance->curve, 0, tolerance, 0};
    dvfs_arcs arcs = {0};
    const bool ok = slots && dvfs_arcs_of_schedule(&instance->problem, frame, &arcs) &&
                    dvfs_retime(&retimer, slots, count, &arcs);
    for (size_t i = 0; ok && i < count; i++) {
        segments[i].start = slots[i].start;
        segments[i].end = slots[i].end;
    }
    meter->steps += retimer.steps + 500 * (double)count;
    free(arcs.items);
    free(slots);
    return ok;
}

bool dvfs_frame_polish(const dvfs_instance *instance, dvfs_schedule *frame, double tolerance,
                       dvfs_effort_meter *meter)
{
    /* What retiming closes, it closes only to about its tolerance. */
    return drop_slivers(instance, frame, dvfs_min(1e3 * tolerance, 1e-3)) &&
           join_neighbours(&instance->problem, frame) && drop_slivers(instance, frame, 0) &&
           retime(instance, frame, tolerance, meter) &&
           drop_slivers(instance, frame, dvfs_min(1e3 * tolerance, 1e-3));
}
