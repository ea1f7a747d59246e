/* A job as its input writes it, before the scenario's rules are applied. */
#ifndef DVFSIM_INPUT_WORKLOAD_JOB_RECORD_H
#define DVFSIM_INPUT_WORKLOAD_JOB_RECORD_H

#include "common/error.h"
#include "model/workload_spec.h"

/* What the input does not give is NULL or NAN. Times are in seconds. */
typedef struct {
    const char *id;
    /* The batch system's own name for the job. Dumps that are joined may overlap, so a record that
     * repeats this and the times of an earlier one is dropped. */
    const char *system_id;
    double size;
    double work;
    double release;
    double deadline;
    double actual_work;
    double memory_bound;
    double requested_time; /* this and the rest are a log's */
    double start;
    double end;
    double wait;
    Location location;
} JobRecord;

JobRecord job_record_blank(Location location);

/* The member that holds `field`, which must not be FIELD_ID. */
double *job_record_field(JobRecord *record, JobField field);

/* For the formats in which a negative time is an unknown one. */
void job_record_forget_negative_times(JobRecord *record);

/* For a log's job: work out what follows from the rest, such as the work from the start and the
 * end. */
void job_record_complete(JobRecord *record);

/* Fail unless the size and the work are there, and every value is within its range. */
bool job_record_check(const JobRecord *record, GError **error);

#endif
