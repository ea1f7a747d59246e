#include "schedule/best/problem/instance.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "schedule/retime/retimer.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

bool dvfs_instance_init(dvfs_instance *instance, const dvfs_problem *problem, double *ideal,
                        dvfs_arena *arena)
{
    const dvfs_curve **curves = DVFS_NEW(arena, const dvfs_curve *, problem->job_count);
    dvfs_curves distinct;
    if (!curves || !dvfs_curves_init(&distinct, problem, arena))
        return false;
    *instance = (dvfs_instance){.problem = *problem, .ideal = ideal, .curves = curves};
    for (size_t j = 0; j < problem->job_count; j++) {
        curves[j] = dvfs_curve_of(&distinct, &problem->jobs[j]);
        const double within = dvfs_clamp(ideal[j], dvfs_instance_shortest(instance, j),
                                         dvfs_instance_longest(instance, j));
        ideal[j] = dvfs_min(within, dvfs_job_window(&problem->jobs[j]));
    }
    instance->tables =
        dvfs_cost_tables_create(problem, &distinct, dvfs_instance_typical_rate(instance), arena);
    return instance->tables != NULL;
}

double dvfs_instance_typical_rate(const dvfs_instance *instance)
{
    double volume = 0;
    double log_rate = 0;
    for (size_t j = 0; j < instance->problem.job_count; j++) {
        const dvfs_job *job = &instance->problem.jobs[j];
        volume += dvfs_job_volume(job);
        log_rate +=
            dvfs_job_volume(job) / volume * (log(job->work / instance->ideal[j]) - log_rate);
    }
    return exp(log_rate);
}

void dvfs_instance_make_strict(dvfs_instance *instance)
{
    const dvfs_span span = dvfs_problem_span(&instance->problem);
    instance->strict = true;
    instance->rounding = dvfs_time_rounding(span.release, span.deadline) / 4;
}

double dvfs_instance_energy(const dvfs_instance *instance, const dvfs_slot *slots)
{
    double energy = 0;
    for (size_t j = 0; j < instance->problem.job_count; j++)
        energy += dvfs_instance_slot_cost(instance, slots[j]);
    return energy;
}

bool dvfs_instance_suffices(const dvfs_instance *instance, const dvfs_slot *slots)
{
    for (size_t j = 0; j < instance->problem.job_count; j++)
        if (isfinite(instance->curves[j]->top) &&
            !dvfs_slot_suffices(slots[j], dvfs_instance_shortest(instance, j)))
            return false;
    return true;
}

void dvfs_instance_trim(const dvfs_instance *instance, dvfs_slot *slots)
{
    for (size_t j = 0; j < instance->problem.job_count; j++) {
        const double end = slots[j].start + dvfs_instance_longest(instance, j);
        slots[j].end = dvfs_min(slots[j].end, dvfs_max(end, nextafter(slots[j].start, INFINITY)));
    }
}

dvfs_retimer dvfs_instance_retimer(const dvfs_instance *instance, double tolerance)
{
    return (dvfs_retimer){.problem = &instance->problem,
                          .curves = instance->curves,
                          .stall = instance->stall,
                          .tolerance = tolerance,
                          .strict = instance->strict};
}

bool dvfs_instance_retime(const dvfs_instance *instance, dvfs_slot *slots, double tolerance,
                          dvfs_budget *budget)
{
    const dvfs_problem *problem = &instance->problem;
    dvfs_retimer retimer = dvfs_instance_retimer(instance, tolerance);
    dvfs_arcs arcs = {0};
    const bool ok = dvfs_arcs_of_slots(problem, slots, &arcs) &&
                    dvfs_retime(&retimer, slots, problem->job_count, &arcs);
    free(arcs.items);
    budget->steps += retimer.steps + 500 * (double)problem->job_count + 3000;
    return ok;
}

bool dvfs_instance_serialise(const dvfs_instance *instance, dvfs_slot *slots)
{
    const dvfs_problem *problem = &instance->problem;
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, problem->job_count);
    dvfs_heap running = {DVFS_NEW(&arena, dvfs_keyed, problem->job_count), 0};
    const bool ok = !arena.failed;
    if (ok)
        dvfs_slots_order(slots, problem->job_count, order);
    double now = -INFINITY;
    for (size_t i = 0, free = problem->platform.processors; ok && i < problem->job_count; i++) {
        const size_t j = order[i].index;
        const dvfs_job *job = &problem->jobs[j];
        now = dvfs_max(now, job->release);
        while (free < job->size) {
            const dvfs_keyed ended = dvfs_heap_pop(&running);
            now = dvfs_max(now, ended.key);
            free += problem->jobs[ended.index].size;
        }
        slots[j] =
            dvfs_slot_meeting(dvfs_slot_at(j, now, dvfs_instance_shortest(instance, j)), job);
        free -= job->size;
        dvfs_heap_push(&running, slots[j].end, j);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_instance_holds(const dvfs_instance *instance, const dvfs_slot *slots)
{
    for (size_t j = 0; j < instance->problem.job_count; j++)
        if (slots[j].end > instance->problem.jobs[j].deadline)
            return false;
    return true;
}
