#include "schedule/best/problem/instance.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"

double dvfs_instance_energy(const dvfs_instance *instance, const dvfs_slot *slots)
{
    double energy = 0;
    for (size_t j = 0; j < instance->problem.job_count; j++)
        energy += dvfs_instance_slot_cost(instance, slots[j]);
    return energy;
}

bool dvfs_instance_suffices(const dvfs_instance *instance, const dvfs_slot *slots)
{
    for (size_t j = 0; isfinite(instance->curve->top) && j < instance->problem.job_count; j++)
        if (!dvfs_slot_suffices(slots[j], dvfs_instance_shortest(instance, j)))
            return false;
    return true;
}

bool dvfs_instance_retime(const dvfs_instance *instance, dvfs_slot *slots, double tolerance,
                          dvfs_budget *budget)
{
    const dvfs_problem *problem = &instance->problem;
    dvfs_retimer retimer = {problem, instance->curve, instance->stall, tolerance, 0};
    dvfs_arcs arcs = {0};
    const bool ok = dvfs_arcs_of_slots(problem, slots, &arcs) &&
                    dvfs_retime(&retimer, slots, problem->job_count, &arcs);
    free(arcs.items);
    budget->steps += retimer.steps + 500 * (double)problem->job_count + 3000;
    return ok;
}
