/* Jobs, the machine that they run on, and the tolerances that judge a schedule. */
#ifndef DVFSCHED_MODEL_H
#define DVFSCHED_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/status.h"

/* A rigid job: at speed s it holds `size` processors for work / s. */
typedef struct {
    size_t size;
    double work;
    double release;
    double deadline;
} dvfs_job;

typedef struct {
    double speed;
    double power;
} dvfs_pstate;

/* Identical processors. A busy one draws static_power + coefficient * speed^alpha, or, when there
 * are P-states, its P-state's power. */
typedef struct {
    size_t processors;
    double alpha;
    double coefficient;
    double static_power;
    double idle_power;
    double min_speed;
    double max_speed;           /* INFINITY when there is no top speed */
    const dvfs_pstate *pstates; /* by rising speed, all within [min_speed, max_speed]; borrowed */
    size_t pstate_count;        /* 0 for a continuum of speeds */
    double switch_time;         /* a gang stalls this long when a member changes speed */
    double switch_energy;       /* per processor and change */
} dvfs_platform;

typedef struct {
    const dvfs_job *jobs; /* borrowed */
    size_t job_count;
    dvfs_platform platform;
    /* Usually 0. If an epoch was subtracted from the times to keep their digits, this is it:
     * planners and bounds then judge lateness by the tolerance of the times as they were. */
    double origin;
} dvfs_problem;

/* The paper's machine: power speed^3, any speed, nothing else billed. */
dvfs_platform dvfs_platform_default(size_t processors);

/* The ends of the speed range, P-states considered. */
double dvfs_platform_bottom_speed(const dvfs_platform *platform);
double dvfs_platform_top_speed(const dvfs_platform *platform);

/* Mean draw of a processor busy at `speed`, which is clamped to the machine's range. Between two
 * P-states it is that of time split over the two. */
double dvfs_platform_power(const dvfs_platform *platform, double speed);

/* The speed at which a unit of work adds least energy to that of an idle machine. It is 0 when
 * slower is always cheaper and there is no bottom speed. */
double dvfs_platform_cheapest_speed(const dvfs_platform *platform);

/* Whether a mix of other P-states and idling does the work of P-state `index` for less energy. */
bool dvfs_platform_pstate_dominated(const dvfs_platform *platform, size_t index);

/* DVFS_INVALID, with the job or field at fault, unless the problem can be planned. */
dvfs_status dvfs_problem_validate(const dvfs_problem *problem, dvfs_error *error);

/* How far a time of this job may be off before it counts as early or late. */
double dvfs_job_time_tolerance(const dvfs_job *job);

/* How much work this job may lack, when it runs at `speed`, before it counts as unfinished. */
double dvfs_job_work_tolerance(const dvfs_job *job, double speed);

#endif
