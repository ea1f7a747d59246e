/* What the searches work on: jobs that compete for the machine, each to get one slot. Slot j is
 * always job j's. If any job is memory-bound, the platform has a top speed. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_INSTANCE_H
#define DVFS_SCHEDULE_BEST_PROBLEM_INSTANCE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/cost_table.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/retimer.h"
#include "support/arena.h"

typedef struct {
    dvfs_problem problem;
    const double *ideal;             /* per job: the length of its slot in the fluid relaxation */
    const dvfs_curve *const *curves; /* per job */
    const dvfs_cost_table *tables;   /* per job */
    double stall;                    /* time in each slot that is left for a change of speed */
    /* The schedule at hand is long enough for the top speed everywhere, and must stay so. */
    bool strict;
    double rounding; /* when strict: time that a slot may lack without a penalty */
} dvfs_instance;

/* `ideal` holds the fluid durations, which this brings within the range of speeds, and is borrowed.
 * False when out of memory. */
bool dvfs_instance_init(dvfs_instance *instance, const dvfs_problem *problem, double *ideal,
                        dvfs_arena *arena);

/* About the rate at which most of the work is done at the ideal lengths. */
double dvfs_instance_typical_rate(const dvfs_instance *instance);

void dvfs_instance_make_strict(dvfs_instance *instance);

static inline bool dvfs_instance_has_top_speed(const dvfs_instance *instance)
{
    return isfinite(instance->curves[0]->top);
}

/* For the last retiming. Among many jobs, the last digits would take most of the time. */
static inline double dvfs_instance_tolerance(const dvfs_instance *instance)
{
    return instance->problem.job_count <= 2000 ? 1e-11 : 1e-7;
}

static inline dvfs_unit_cost dvfs_instance_unit_cost(const dvfs_instance *instance, size_t job,
                                                     double length)
{
    const double time = dvfs_working_time(length + instance->rounding, instance->stall);
    return dvfs_cost_table_lookup(&instance->tables[job], time / instance->problem.jobs[job].work);
}

/* By the cost table. */
static inline double dvfs_instance_cost(const dvfs_instance *instance, size_t job, double length)
{
    return dvfs_job_volume(&instance->problem.jobs[job]) *
           dvfs_instance_unit_cost(instance, job, length).cost;
}

/* INFINITY when the slot is empty. */
static inline double dvfs_instance_slot_cost(const dvfs_instance *instance, dvfs_slot slot)
{
    return slot.end > slot.start ? dvfs_instance_cost(instance, slot.job, slot.end - slot.start)
                                 : INFINITY;
}

/* The job's time at the top speed. */
static inline double dvfs_instance_shortest(const dvfs_instance *instance, size_t job)
{
    return instance->problem.jobs[job].work / instance->curves[job]->top;
}

/* The shortest slot that a move may give the job. */
static inline double dvfs_instance_least(const dvfs_instance *instance, size_t job)
{
    return instance->strict ? dvfs_instance_shortest(instance, job) : 0;
}

/* The longest slot that the job gains from; may be INFINITY. */
static inline double dvfs_instance_longest(const dvfs_instance *instance, size_t job)
{
    return instance->problem.jobs[job].work / instance->curves[job]->cheapest + instance->stall;
}

/* By the cost table; INFINITY when a slot is empty. */
double dvfs_instance_energy(const dvfs_instance *instance, const dvfs_slot *slots);

/* Whether every slot is long enough at the top speed, stalls aside. */
bool dvfs_instance_suffices(const dvfs_instance *instance, const dvfs_slot *slots);

/* Cut each slot down to the longest that its job gains from. */
void dvfs_instance_trim(const dvfs_instance *instance, dvfs_slot *slots);

dvfs_retimer dvfs_instance_retimer(const dvfs_instance *instance, double tolerance);

/* Retime the slots in the order that their times imply. False when out of memory. */
bool dvfs_instance_retime(const dvfs_instance *instance, dvfs_slot *slots, double tolerance,
                          dvfs_budget *budget);

/* Give the jobs slots at the top speed, each as early as it fits, in the order in which `slots`
 * start. Deadlines are ignored. False when out of memory. */
bool dvfs_instance_serialise(const dvfs_instance *instance, dvfs_slot *slots);

/* Whether no slot ends after its deadline. */
bool dvfs_instance_holds(const dvfs_instance *instance, const dvfs_slot *slots);

#endif
