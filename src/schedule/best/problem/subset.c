#include "schedule/best/problem/subset.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

bool dvfs_subset_init(dvfs_subset *subset, const dvfs_instance *whole, const size_t *members,
                      size_t count, const dvfs_slot *slots, dvfs_arena *arena)
{
    *subset = (dvfs_subset){*whole, members, DVFS_NEW(arena, dvfs_job, count),
                            DVFS_NEW(arena, double, count), DVFS_NEW(arena, dvfs_slot, count)};
    if (arena->failed)
        return false;
    subset->instance.problem.jobs = subset->jobs;
    subset->instance.problem.job_count = count;
    subset->instance.ideal = subset->ideal;
    for (size_t j = 0; j < count; j++) {
        subset->jobs[j] = whole->problem.jobs[members[j]];
        subset->ideal[j] = whole->ideal[members[j]];
        if (slots)
            subset->slots[j] = (dvfs_slot){j, slots[members[j]].start, slots[members[j]].end};
    }
    return true;
}

void dvfs_subset_store(const dvfs_subset *subset, dvfs_slot *slots)
{
    for (size_t j = 0; j < subset->instance.problem.job_count; j++) {
        const size_t job = subset->members[j];
        slots[job] = (dvfs_slot){job, subset->slots[j].start, subset->slots[j].end};
    }
}
