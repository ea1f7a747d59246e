#include "schedule/best/preemptive/allocation.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "schedule/retime/retimer.h"
#include "support/numeric.h"

double dvfs_allocation_measure(const dvfs_instance *instance, const dvfs_schedule *allocation,
                               double *lengths)
{
    const size_t count = instance->problem.job_count;
    memset(lengths, 0, count * sizeof *lengths);
    for (size_t i = 0; i < allocation->segment_count; i++)
        lengths[allocation->segments[i].job] +=
            allocation->segments[i].end - allocation->segments[i].start;
    double energy = 0;
    for (size_t j = 0; j < count; j++)
        energy += lengths[j] > 0 ? dvfs_instance_cost(instance, j, lengths[j]) : INFINITY;
    return energy;
}

/* Drop the segments that are at most `part` of their job's time, and sort the rest. */
static bool drop_slivers(const dvfs_instance *instance, dvfs_schedule *allocation, double part)
{
    double *lengths = calloc(instance->problem.job_count, sizeof *lengths);
    if (!lengths)
        return false;
    dvfs_allocation_measure(instance, allocation, lengths);
    size_t kept = 0;
    for (size_t i = 0; i < allocation->segment_count; i++) {
        const dvfs_segment segment = allocation->segments[i];
        if (segment.end - segment.start > part * lengths[segment.job])
            allocation->segments[kept++] = segment;
    }
    allocation->segment_count = kept;
    free(lengths);
    return dvfs_schedule_sort(allocation);
}

/* The later segment of each pair is left empty. */
static bool join_neighbours(const dvfs_problem *problem, dvfs_schedule *allocation)
{
    dvfs_arcs arcs = {0};
    const bool ok = dvfs_arcs_of_schedule(problem, allocation, &arcs);
    for (size_t i = arcs.count; ok && i-- > 0;) {
        const dvfs_arc *arc = &arcs.items[i];
        dvfs_segment *before = &allocation->segments[arc->from];
        dvfs_segment *after = &allocation->segments[arc->to];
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

static bool retime(const dvfs_instance *instance, dvfs_schedule *allocation, double tolerance,
                   dvfs_budget *budget)
{
    const size_t count = allocation->segment_count;
    dvfs_segment *segments = allocation->segments;
    dvfs_slot *slots = calloc(count + 1, sizeof *slots);
    for (size_t i = 0; slots && i < count; i++)
        slots[i] = (dvfs_slot){segments[i].job, segments[i].start, segments[i].end};
    dvfs_retimer retimer = {
        .problem = &instance->problem, .curves = instance->curves, .tolerance = tolerance};
    dvfs_arcs arcs = {0};
    const bool ok = slots && dvfs_arcs_of_schedule(&instance->problem, allocation, &arcs) &&
                    dvfs_retime(&retimer, slots, count, &arcs);
    for (size_t i = 0; ok && i < count; i++) {
        segments[i].start = slots[i].start;
        segments[i].end = slots[i].end;
    }
    budget->steps += retimer.steps + 500 * (double)count;
    free(arcs.items);
    free(slots);
    return ok;
}

bool dvfs_allocation_retime(const dvfs_instance *instance, dvfs_schedule *allocation,
                            double tolerance, dvfs_budget *budget)
{
    /* What retiming closes, it closes only to about its tolerance. */
    return drop_slivers(instance, allocation, dvfs_min(1e3 * tolerance, 1e-3)) &&
           join_neighbours(&instance->problem, allocation) &&
           drop_slivers(instance, allocation, 0) &&
           retime(instance, allocation, tolerance, budget) &&
           drop_slivers(instance, allocation, dvfs_min(1e3 * tolerance, 1e-3));
}
