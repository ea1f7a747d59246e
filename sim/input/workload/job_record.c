#include "input/workload/job_record.h"

#include <math.h>

#include "common/limits.h"
#include "common/number.h"

#define DAY 86400.0
#define YEARS (1000 * DAY)

static const size_t offsets[FIELD_COUNT] = {
    [FIELD_SIZE] = offsetof(JobRecord, size),
    [FIELD_WORK] = offsetof(JobRecord, work),
    [FIELD_RELEASE] = offsetof(JobRecord, release),
    [FIELD_DEADLINE] = offsetof(JobRecord, deadline),
    [FIELD_ACTUAL_WORK] = offsetof(JobRecord, actual_work),
    [FIELD_MEMORY_BOUND] = offsetof(JobRecord, memory_bound),
    [FIELD_REQUESTED_TIME] = offsetof(JobRecord, requested_time),
    [FIELD_START] = offsetof(JobRecord, start),
    [FIELD_END] = offsetof(JobRecord, end),
    [FIELD_WAIT] = offsetof(JobRecord, wait),
};

double *job_record_field(JobRecord *record, JobField field)
{
    return (double *)((char *)record + offsets[field]);
}

JobRecord job_record_blank(Location location)
{
    JobRecord record = {.location = location};
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        *job_record_field(&record, field) = NAN;
    return record;
}

static bool is_time(JobField field)
{
    return field != FIELD_ID && field != FIELD_SIZE && field != FIELD_MEMORY_BOUND;
}

void job_record_forget_negative_times(JobRecord *record)
{
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        if (is_time(field) && *job_record_field(record, field) < 0)
            *job_record_field(record, field) = NAN;
}

/* Databases write a start of 0 for a job that never had one. As a local date, that is up to a day
 * off. */
static bool has_null_start(const JobRecord *record)
{
    return (record->start == 0 && record->release > 0) ||
           (fabs(record->start) < DAY && record->release > YEARS);
}

void job_record_complete(JobRecord *record)
{
    if (has_null_start(record)) {
        record->start = record->end = NAN;
        if (record->work > YEARS) /* it was worked out from that start */
            record->work = NAN;
    }
    if (isnan(record->start))
        record->start = record->release + record->wait;
    if (isnan(record->work))
        record->work = record->end - record->start;
    if (isnan(record->start))
        record->start = record->end - record->work;
}

static bool check_amount(const JobRecord *record, const char *name, double value, GError **error)
{
    return (value >= MIN_MAGNITUDE && value <= MAX_MAGNITUDE) ||
           fail_at(error, record->location, "%s must be positive (1e-30 to 1e30), not %g", name,
                   value);
}

static bool check_time(const JobRecord *record, const char *name, double value, GError **error)
{
    return !(fabs(value) > MAX_MAGNITUDE) ||
           fail_at(error, record->location, "%s %g is past the limit of 1e30", name, value);
}

bool job_record_check(const JobRecord *record, GError **error)
{
    if (isnan(record->size) || isnan(record->work))
        return fail_at(error, record->location, "the job has no %s",
                       isnan(record->size) ? "size" : "work");
    if (record->size < 1 || record->size != floor(record->size))
        return fail_at(error, record->location, "size must be a whole number, 1 or more, not %g",
                       record->size);
    if (record->deadline <= (isnan(record->release) ? 0 : record->release))
        return fail_at(error, record->location, "the deadline %s is not after the release",
                       number_format(record->deadline).text);
    if (record->memory_bound < 0 || record->memory_bound >= 1)
        return fail_at(error, record->location, "memory_bound must be in [0, 1), not %g",
                       record->memory_bound);
    return check_amount(record, "work", record->work, error) &&
           (isnan(record->actual_work) ||
            check_amount(record, "actual_work", record->actual_work, error)) &&
           check_time(record, "release", record->release, error) &&
           check_time(record, "deadline", record->deadline, error) &&
           check_time(record, "the requested time", record->requested_time, error) &&
           check_time(record, "the wait", record->wait, error) &&
           check_time(record, "the start", record->start, error) &&
           check_time(record, "the end", record->end, error);
}
