/* What the engine is asked to execute. It borrows everything. */
#ifndef DVFSIM_ENGINE_EXECUTION_H
#define DVFSIM_ENGINE_EXECUTION_H

#include "dvfsched/schedule.h"
#include "model/execution_spec.h"
#include "model/machine.h"
#include "model/workload.h"

/* Every segment has a positive speed and a set of the machine's processors. Segments of jobs that
 * the workload lacks are passed over. */
typedef struct {
    const Workload *workload;
    const Machine *machine;
    const ExecutionSpec *spec;
    double origin;          /* the input's time at which the simulated clock shows 0 */
    const dvfs_job *jobs;   /* on the simulated clock */
    dvfs_schedule schedule; /* likewise */
} Execution;

/* The processors of a segment, or of an event. */
typedef struct {
    const dvfs_range *ranges;
    size_t count;
} ProcessorSet;

static inline ProcessorSet segment_processors(const Execution *execution, size_t segment)
{
    const dvfs_segment *row = &execution->schedule.segments[segment];
    return (ProcessorSet){execution->schedule.ranges + row->first_range, row->range_count};
}

static inline double segment_work(const dvfs_segment *segment)
{
    return MAX(segment->end - segment->start, 0) * segment->speed;
}

/* A loop of the uint32_t `p` over a set. Do not `break` out of it. */
#define FOR_EACH_PROCESSOR(p, set)                                                                 \
    for (const dvfs_range *p##_range = (set).ranges; p##_range < (set).ranges + (set).count;       \
         p##_range++)                                                                              \
        for (uint32_t p = p##_range->first; (p) < p##_range->first + p##_range->count; (p)++)

#endif
