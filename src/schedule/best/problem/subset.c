#include "schedule/best/problem/subset.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

bool dvfs_subset_init(dvfs_subset *subset, const dvfs_instance *whole, const size_t *members,
                      size_t count, const dvfs_slot *slots, dvfs_arena *arena)
{
    *subset = (dvfs_subset){.instance = *whole,
                            .members = members,
                            .until = INFINITY,
                            .jobs = DVFS_NEW(arena, dvfs_job, count),
                            .ideal = DVFS_NEW(arena, double, count),
                            .curves = DVFS_NEW(arena, const dvfs_curve *, count),
                            .tables = DVFS_NEW(arena, dvfs_cost_table, count),
                            .slots = DVFS_NEW(arena, dvfs_slot, count)};
    if (arena->failed)
        return false;
    subset->instance.problem.jobs = subset->jobs;
    subset->instance.problem.job_count = count;
    subset->instance.ideal = subset->ideal;
    subset->instance.curves = subset->curves;
    subset->instance.tables = subset->tables;
    for (size_t j = 0; j < count; j++) {
        subset->jobs[j] = whole->problem.jobs[members[j]];
        subset->ideal[j] = whole->ideal[members[j]];
        subset->curves[j] = whole->curves[members[j]];
        subset->tables[j] = whole->tables[members[j]];
        if (slots)
            subset->slots[j] = (dvfs_slot){j, slots[members[j]].start, slots[members[j]].end};
    }
    return true;
}

void dvfs_subset_narrow(dvfs_subset *subset, double from, double until)
{
    subset->until = until;
    for (size_t j = 0; j < subset->instance.problem.job_count; j++) {
        dvfs_job *job = &subset->jobs[j];
        job->release = dvfs_max(job->release, dvfs_min(from, subset->slots[j].start));
        job->deadline = dvfs_min(job->deadline, dvfs_max(until, subset->slots[j].end));
        subset->ideal[j] = dvfs_min(subset->ideal[j], dvfs_job_window(job));
    }
}

void dvfs_subset_store(const dvfs_subset *subset, dvfs_slot *slots)
{
    for (size_t j = 0; j < subset->instance.problem.job_count; j++) {
        const size_t job = subset->members[j];
        slots[job] = (dvfs_slot){job, subset->slots[j].start, subset->slots[j].end};
    }
}
