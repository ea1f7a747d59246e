/* Each job's work as it turns out, and the delays that explain a miss. */
#ifndef DVFSIM_ENGINE_JOB_LOG_H
#define DVFSIM_ENGINE_JOB_LOG_H

#include "engine/execution.h"
#include "model/measurement.h"

typedef struct {
    double work;         /* what it really has to do */
    double work_left;    /* of that, at the start of its current segment */
    double planned_work; /* of all its segments */
    double lost_work;    /* to restarts */
    double free_since;   /* when its previous segment ended */
    double longest_wait;
    size_t waited_for;
    double last_turn; /* when another job last let it through, and which */
    size_t last_ahead;
    float delays[DVFS_MISS_WAITING + 1]; /* by cause, since it was last on time */
} JobLog;

/* One for each job. The caller frees the array. */
JobLog *job_logs_create(const Execution *execution);

/* Its segment planned for `planned_start` got its turn at `now`, after `other_job`. */
void job_log_turn(JobLog *log, double planned_start, double now, size_t other_job);

void job_log_delay(JobLog *log, dvfs_miss_cause cause, double time);

/* It is on time again, so no earlier delay is to blame for a miss. */
void job_log_on_time(JobLog *log);

/* Fill in the end of `outcome` for a job that finished at `now`, at `speed`, in `segment`. */
void job_log_finish(JobLog *log, const Execution *execution, const dvfs_segment *segment,
                    double speed, double now, JobOutcome *outcome);

#endif
