/* What SimGrid's clock and energy plugin showed when a schedule ran. Times are the input's own. */
#ifndef DVFSIM_MODEL_MEASUREMENT_H
#define DVFSIM_MODEL_MEASUREMENT_H

#include <glib.h>
#include <stdbool.h>

#include "dvfsched/execute.h"
#include "dvfsched/schedule.h"

typedef struct {
    double start;    /* NAN if it never ran */
    double finish;   /* NAN if it never finished */
    double lateness; /* finish - deadline, or NAN */
    double energy;
    double work; /* that it did and kept */
    bool killed;
    dvfs_miss_cause cause; /* DVFS_MISS_NONE exactly when it met its deadline */
    size_t waited_for;     /* with DVFS_MISS_WAITING, the job that held its processors */
} JobOutcome;

typedef struct {
    double energy;
    double busy_time;
} ProcessorOutcome;

/* The whole machine's draw from `time` until the next sample. */
typedef struct {
    double time;
    double power;
} PowerSample;

/* Neighbouring processors are going down, asleep or coming up over [start, end). */
typedef struct {
    double start;
    double end;
    dvfs_power_state state;
    dvfs_range processors;
} SleepStretch;

typedef struct {
    double horizon_start;
    double horizon_end;
    double horizon_length; /* more precise than the difference of the two */
    double energy;
    double idle_energy; /* of processors that are idle, stalled, down or sleeping */
    double energy_above_idle;
    double switch_energy;
    double peak_power;
    double utilization;
    double makespan;     /* NAN when no job finished */
    double max_lateness; /* of the jobs that finished, else NAN */
    double clock_error;  /* energy gained or lost because the clock counts in doubles */
    double mean_wait;    /* of the jobs that started, else NAN */
    double max_wait;
    double mean_bounded_slowdown; /* of the jobs that finished, else NAN */
    size_t killed_jobs;
    size_t wakeups; /* summed over processors */
    size_t deadline_misses;
    size_t unfinished_jobs;
} Totals;

typedef struct {
    Totals totals;
    JobOutcome *jobs;             /* by job */
    ProcessorOutcome *processors; /* by processor */
    dvfs_schedule executed;       /* a segment for each stretch at one speed, by rising start */
    PowerSample *power;           /* the last sample is at the horizon's end */
    size_t power_count;
    SleepStretch *sleep; /* by start, state, end and processor; none is empty */
    size_t sleep_count;
} Measurement;

void measurement_destroy(Measurement *measurement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Measurement, measurement_destroy)

#endif
