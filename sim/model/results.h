/* All that is known of one run: what the summary, the tables and the report are written from. */
#ifndef DVFSIM_MODEL_RESULTS_H
#define DVFSIM_MODEL_RESULTS_H

#include <glib.h>

#include "dvfsched/dvfsched.h"
#include "model/measurement.h"
#include "model/scenario.h"
#include "model/workload.h"

typedef enum {
    COMMAND_RUN,
    COMMAND_PLAN,
    COMMAND_VALIDATE,
} RunKind;

/* What the schedule's planned figures are worked out from. */
typedef struct {
    dvfs_platform platform;    /* less than the whole machine, under the paper's algorithms */
    bool ignores_memory_bound; /* likewise */
    dvfs_schedule used; /* with a margin, the part that the jobs use, in local time; else empty */
    double *finishes;   /* by job, in local time, as an online scheduler left them; else NULL */
    bool has_bounds;    /* the planner worked out the fluid bounds on its way */
    dvfs_bounds bounds;
} PlanBasis;

typedef struct {
    RunKind kind;
    const Scenario *scenario; /* borrowed */
    const Workload *workload; /* borrowed */

    /* NULL, or the workload's jobs with the work that they really do. A plan made with hindsight
     * and an online scheduler are judged on these. */
    dvfs_job *real_jobs;

    /* The plan, or what an online scheduler did, in the input's own times. */
    dvfs_schedule schedule;
    PlanBasis basis;
    GPtrArray *unknown_ids; /* names of the schedule's jobs from workload->count on */
    double planned_energy;  /* NAN when the schedule cannot be priced */
    double guarantee;       /* NAN when there is none */
    size_t planned_misses;
    dvfs_violations violations;

    bool has_bounds;
    dvfs_bounds bounds;
    double relaxed_bound; /* with each late job due at its planned finish; NAN when there is none */
    double tight_bound;   /* with `bound: tight`; NAN when there is none */

    Measurement *measurement; /* NULL unless the schedule was executed */
    GPtrArray *warnings;      /* of planning and checking; see results_warnings() */
    GPtrArray *execution_warnings;

    /* See study/local_time.h. */
    double origin;
    dvfs_job *local_jobs;
    dvfs_segment *local_segments;
} Results;

void results_destroy(Results *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Results, results_destroy)

/* The machine that the schedule is for: the planned one, or the one that an online scheduler ran.
 */
const Machine *results_machine(const Results *results);

/* The horizon that planning and the bounds work with under `spec`. Once `bill_until` is past every
 * deadline, ending early saves nothing, whatever `horizon` says. */
dvfs_horizon results_horizon(const Results *results, const ExecutionSpec *spec);

/* The jobs on that machine, in the input's own times. It borrows from the results. */
dvfs_problem results_problem(const Results *results);

/* The scheduler's name as users write it; NULL for a schedule that was read from a file. */
const char *results_algorithm_name(const Results *results);

/* The id of a job that the schedule names, known to the workload or not. */
const char *results_job_id(const Results *results, size_t job);

/* The scenario's, the workload's and the run's warnings. The caller frees the array. */
GPtrArray *results_warnings(const Results *results);

/* Why a job missed, in words: "waiting for job a". The caller frees it. */
char *results_miss_text(const Results *results, size_t job);

/* A violation in words, with its job, processors and time. The caller frees it. */
char *results_violation_text(const Results *results, const dvfs_violation *violation);

#endif
