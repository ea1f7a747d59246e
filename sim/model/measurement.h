/* What SimGrid's clock and energy plugin showed when a schedule ran. Times are the input's own. */
#ifndef DVFSIM_MODEL_MEASUREMENT_H
#define DVFSIM_MODEL_MEASUREMENT_H

#include <glib.h>
#include <stdbool.h>

#include "dvfsched/schedule.h"

typedef enum {
    MISS_NONE,
    MISS_PLANNED, /* the plan itself is late, or leaves the job out */
    MISS_OVERRUN,
    MISS_SPEED_CAP,
    MISS_FAILURE,
    MISS_SWITCHING,
    MISS_WAITING,
} MissCause;

typedef struct {
    double start;    /* NAN if it never ran */
    double finish;   /* NAN if it never finished */
    double lateness; /* finish - deadline, or NAN */
    double energy;
    MissCause cause;   /* MISS_NONE exactly when it met its deadline */
    size_t waited_for; /* with MISS_WAITING, the job that held its processors */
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

typedef struct {
    double horizon_start;
    double horizon_end;
    double horizon_length; /* more precise than the difference of the two */
    double energy;
    double idle_energy; /* of processors that are idle, stalled or down */
    double switch_energy;
    double peak_power;
    double utilization;
    double makespan;     /* NAN when no job finished */
    double max_lateness; /* of the jobs that finished, else NAN */
    double clock_error;  /* energy gained or lost because the clock counts in doubles */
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
} Measurement;

void measurement_destroy(Measurement *measurement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Measurement, measurement_destroy)

/* As jobs.csv writes it, such as "speed-cap"; empty for MISS_NONE. */
const char *miss_cause_name(MissCause cause);

#endif
