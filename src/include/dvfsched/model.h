/* Jobs, the machine that they run on, and the tolerances that judge a schedule.
 *
 * Any consistent units will do. The comments say seconds, watts and joules. A speed has no unit:
 * work is measured by the seconds that it takes at speed 1. */
#ifndef DVFSCHED_MODEL_H
#define DVFSCHED_MODEL_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/api.h"
#include "dvfsched/status.h"

DVFS_BEGIN_DECLS

/* A rigid job. It holds `size` processors, all at one speed, for dvfs_job_duration(). */
typedef struct {
    size_t size;     /* processors, from 1 to the platform's count */
    double work;     /* seconds that it takes at speed 1 */
    double release;  /* seconds: it may not start earlier */
    double deadline; /* seconds: it should have ended by then */
    /* In [0, 1): the part of `work` that is spent waiting for memory, and so takes as long at any
     * speed. At 0, the job takes work / speed. */
    double memory_bound;
} dvfs_job;

/* A P-state: one of the speeds of a processor that has only a few. */
typedef struct {
    double speed; /* positive */
    double power; /* watts that a busy processor draws */
} dvfs_pstate;

/* What it costs a processor to sleep. Both transitions run to their end, and allow no work. */
typedef struct {
    double power;      /* watts while asleep */
    double down_time;  /* seconds to go to sleep */
    double down_power; /* watts meanwhile */
    double up_time;    /* seconds to wake */
    double up_power;   /* watts meanwhile */
} dvfs_sleep;

/* Identical processors. A busy one draws static_power + coefficient * speed^alpha, or, when there
 * are P-states, its P-state's power. */
typedef struct {
    size_t processors;          /* how many there are */
    double alpha;               /* the exponent of speed, above 1 */
    double coefficient;         /* watts that speed 1 adds to static_power */
    double static_power;        /* watts that a busy processor draws at any speed */
    double idle_power;          /* watts that a processor draws when awake with no job */
    double min_speed;           /* 0 when there is no bottom speed */
    double max_speed;           /* INFINITY when there is no top speed */
    const dvfs_pstate *pstates; /* by rising speed, all within [min_speed, max_speed]; borrowed */
    size_t pstate_count;        /* 0 for a continuum of speeds */
    double switch_time;         /* seconds that a job stalls when a processor of it changes speed */
    double switch_energy;       /* joules for each processor and change of speed */
    const dvfs_sleep *sleep;    /* NULL when processors never sleep; borrowed */
} dvfs_platform;

/* Energy is billed from the earliest release until: */
typedef enum {
    DVFS_HORIZON_DEADLINE,    /* the latest deadline, or the last finish if that is later */
    DVFS_HORIZON_LAST_FINISH, /* the last finish */
} dvfs_horizon;

typedef struct {
    const dvfs_job *jobs;   /* borrowed */
    size_t job_count;       /* may be 0 */
    dvfs_platform platform; /* what they run on */
    /* Seconds, usually 0. If an epoch was subtracted from the times to keep their digits, this is
     * it. Planners, bounds and the checker then use the tolerances of the times as they were. */
    double origin;
    dvfs_horizon horizon; /* how long the machine is billed for */
} dvfs_problem;

/* The time that a problem's windows cover. */
typedef struct {
    double release;       /* seconds: the earliest; 0 when there is no job */
    double deadline;      /* seconds: the latest; 0 when there is no job */
    bool common_release;  /* all jobs have the same release */
    bool common_deadline; /* all jobs have the same deadline */
} dvfs_span;

/* The paper's machine: power speed^3, any speed, nothing else billed. */
dvfs_platform dvfs_platform_default(size_t processors);

/* The ends of the speed range, P-states considered. */
double dvfs_platform_bottom_speed(const dvfs_platform *platform);
double dvfs_platform_top_speed(const dvfs_platform *platform);

/* Speeds within rounding of each other are one speed, and no switch lies between them. */
bool dvfs_same_speed(double a, double b);

/* The indices of the P-states that a processor uses, slower first, to average `speed`. They are
 * equal when one is enough, or when `speed` is out of range. The platform must have P-states. */
void dvfs_platform_neighbours(const dvfs_platform *platform, double speed, size_t *slower,
                              size_t *faster);

/* Mean draw of a processor busy at `speed`, which is clamped to the machine's range. Between two
 * P-states it is that of time split over the two. */
double dvfs_platform_power(const dvfs_platform *platform, double speed);

/* The least that a processor with no job can draw: idle_power, or less if it may sleep. */
double dvfs_platform_resting_power(const dvfs_platform *platform);

/* The speed at which a unit of work adds least energy to that of a resting machine. It is 0 when
 * slower is always cheaper and there is no bottom speed. */
double dvfs_platform_cheapest_speed(const dvfs_platform *platform);

/* Whether a mix of other P-states and resting does the work of P-state `index` for less energy. */
bool dvfs_platform_pstate_dominated(const dvfs_platform *platform, size_t index);

/* DVFS_INVALID, with the job or field at fault, unless the problem can be planned. */
dvfs_status dvfs_problem_validate(const dvfs_problem *problem, dvfs_error *error);

/* Reads only the problem's jobs. */
dvfs_span dvfs_problem_span(const dvfs_problem *problem);

/* Seconds that the job takes at `speed`: work * (memory_bound + (1 - memory_bound) / speed). */
double dvfs_job_duration(const dvfs_job *job, double speed);

/* The job's rate: the work that it does in a second at `speed`. It is below 1 / memory_bound. */
double dvfs_job_rate(const dvfs_job *job, double speed);

/* The speed that gives the job that rate; INFINITY when none does. */
double dvfs_job_speed_for_rate(const dvfs_job *job, double rate);

/* dvfs_platform_power() and dvfs_platform_cheapest_speed() for a job that may be memory-bound.
 * Between two P-states, time is split so that the job has the mean rate that `speed` gives. */
double dvfs_job_power(const dvfs_platform *platform, const dvfs_job *job, double speed);
double dvfs_job_cheapest_speed(const dvfs_platform *platform, const dvfs_job *job);

/* How far a time of this job may be off before it counts as early or late. */
double dvfs_job_time_tolerance(const dvfs_job *job);

/* The same for a job of `problem`, whose origin counts. */
double dvfs_problem_time_tolerance(const dvfs_problem *problem, const dvfs_job *job);

/* How much work this job may lack, when it runs at `speed`, before it counts as unfinished. */
double dvfs_job_work_tolerance(const dvfs_job *job, double speed);

DVFS_END_DECLS

#endif
