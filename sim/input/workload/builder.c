#include "input/workload/builder.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"

struct WorkloadBuilder {
    const WorkloadSpec *spec;
    double flops;
    bool is_log;
    Workload *workload;
    size_t capacity;
    Location *origins;   /* by job */
    GHashTable *id_uses; /* id to how often it was met */
    size_t usable;
    /* Counts of what deserves a warning. */
    size_t too_wide;
    size_t renamed;
    size_t without_request;
    size_t without_wait;
    size_t deadlines_from_slack;
};

JobRecord job_record_blank(Location location)
{
    return (JobRecord){NULL, NAN, NAN, NAN, NAN, NAN, NAN, NAN, location};
}

WorkloadBuilder *builder_create(const WorkloadSpec *spec, const Machine *machine, bool is_log)
{
    Workload *workload = g_new(Workload, 1);
    *workload = (Workload){.processors = machine->platform.processors,
                           .warnings = g_ptr_array_new_with_free_func(g_free),
                           .strings = g_string_chunk_new(1 << 16)};
    WorkloadBuilder *builder = g_new(WorkloadBuilder, 1);
    *builder = (WorkloadBuilder){spec, machine->flops, is_log, workload,
                                 .id_uses = g_hash_table_new(g_str_hash, g_str_equal)};
    return builder;
}

void builder_destroy(WorkloadBuilder *builder)
{
    if (!builder)
        return;
    workload_destroy(builder->workload);
    g_hash_table_unref(builder->id_uses);
    g_free(builder->origins);
    g_free(builder);
}

GPtrArray *builder_warnings(const WorkloadBuilder *builder)
{
    return builder->workload->warnings;
}

double builder_flops(const WorkloadBuilder *builder)
{
    return builder->flops;
}

bool builder_offer_processors(WorkloadBuilder *builder, double processors, Location location,
                              GError **error)
{
    if (builder->workload->processors > 0 || !(processors >= 1))
        return true;
    if (processors > (double)MAX_PROCESSORS || processors != floor(processors))
        return fail_at(error, location,
                       "%g processors: not a whole number within the limit of %zu; give -m",
                       processors, MAX_PROCESSORS);
    builder->workload->processors = (size_t)processors;
    return true;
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

static bool check_record(const JobRecord *record, size_t processors, GError **error)
{
    if (isnan(record->size) || isnan(record->work))
        return fail_at(error, record->location, "the job has no %s",
                       isnan(record->size) ? "size" : "work");
    if (record->size < 1 || record->size != floor(record->size))
        return fail_at(error, record->location, "size must be a whole number, 1 or more, not %g",
                       record->size);
    if (record->size > (double)processors)
        return fail_at(error, record->location,
                       "size %.15g is wider than the machine's %zu processors", record->size,
                       processors);
    if (record->deadline <= (isnan(record->release) ? 0 : record->release))
        return fail_at(error, record->location, "the deadline %s is not after the release",
                       number_format(record->deadline).text);
    return check_amount(record, "work", record->work, error) &&
           (isnan(record->actual_work) ||
            check_amount(record, "actual_work", record->actual_work, error)) &&
           check_time(record, "release", record->release, error) &&
           check_time(record, "deadline", record->deadline, error) &&
           check_time(record, "the requested time", record->requested_work, error) &&
           check_time(record, "the wait", record->wait, error);
}

static bool skip_if_unusable(WorkloadBuilder *builder, const JobRecord *record)
{
    const bool sound = record->size > 0 && record->work > 0 && record->release >= 0;
    if (sound && record->size <= (double)builder->workload->processors)
        return false;
    builder->too_wide += sound;
    builder->workload->skipped++;
    return true;
}

static bool check_id(const JobRecord *record, GError **error)
{
    if (strlen(record->id) > MAX_ID_BYTES)
        return fail_at(error, record->location, "the id is longer than the limit of %zu bytes",
                       MAX_ID_BYTES);
    for (const char *c = record->id; *c; c++)
        if (g_ascii_iscntrl(*c) && *c != '\n' && *c != '\t')
            return fail_at(error, record->location, "the id holds a control character");
    return true;
}

/* A job without an id is named by its place among the usable ones, from 0. */
static const char *store_id(WorkloadBuilder *builder, const JobRecord *record, GError **error)
{
    GStringChunk *strings = builder->workload->strings;
    const NumberText place = number_format((double)(builder->usable - 1));
    const bool named = record->id && *record->id;
    if (named && !check_id(record, error))
        return NULL;
    char *id = g_string_chunk_insert(strings, named ? record->id : place.text);
    while (!builder->spec->generate) {
        const gsize uses = GPOINTER_TO_SIZE(g_hash_table_lookup(builder->id_uses, id)) + 1;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): GLib's way to keep a count in a table */
        g_hash_table_insert(builder->id_uses, id, GSIZE_TO_POINTER(uses));
        if (uses == 1)
            break;
        if (!builder->is_log) {
            fail_at(error, record->location, "duplicate id: '%.80s' names an earlier job too", id);
            return NULL;
        }
        g_autofree char *distinct = g_strdup_printf("%s#%zu", id, uses);
        id = g_string_chunk_insert(strings, distinct);
        builder->renamed++;
    }
    return id;
}

static void make_room(WorkloadBuilder *builder)
{
    Workload *workload = builder->workload;
    if (workload->count < builder->capacity)
        return;
    const size_t capacity = builder->capacity += builder->capacity / 2 + 64;
    workload->jobs = g_renew(dvfs_job, workload->jobs, capacity);
    workload->ids = g_renew(const char *, workload->ids, capacity);
    workload->actual_works = g_renew(double, workload->actual_works, capacity);
    builder->origins = g_renew(Location, builder->origins, capacity);
    if (builder->spec->recorded_deadlines)
        workload->recorded_starts = g_renew(double, workload->recorded_starts, capacity);
}

static void choose_work(WorkloadBuilder *builder, const JobRecord *record, size_t job)
{
    Workload *workload = builder->workload;
    const bool requested = builder->spec->work == WORK_REQUESTED;
    const bool has_request = record->requested_work >= MIN_MAGNITUDE;
    workload->jobs[job].work = requested && has_request ? record->requested_work : record->work;
    workload->actual_works[job] = requested ? record->work : record->actual_work;
    builder->without_request += requested && !has_request;
}

static double choose_deadline(WorkloadBuilder *builder, const JobRecord *record, size_t job)
{
    const WorkloadSpec *spec = builder->spec;
    Workload *workload = builder->workload;
    if (spec->recorded_deadlines) {
        builder->without_wait += record->wait < 0;
        workload->recorded_starts[job] = record->release + fmax(record->wait, 0);
        return workload->recorded_starts[job] + record->work;
    }
    if (!isnan(spec->common_deadline))
        return spec->common_deadline;
    if (!isnan(record->deadline))
        return record->deadline;
    builder->deadlines_from_slack++;
    return workload->jobs[job].release + spec->slack * workload->jobs[job].work;
}

static bool keep(WorkloadBuilder *builder, const JobRecord *record, GError **error)
{
    Workload *workload = builder->workload;
    if (workload->count >= MAX_JOBS)
        return fail_at(error, record->location, "more jobs than the limit of %zu", MAX_JOBS);
    const char *id = store_id(builder, record, error);
    if (!id)
        return false;
    make_room(builder);
    const size_t job = workload->count++;
    workload->ids[job] = id;
    builder->origins[job] = record->location;
    workload->jobs[job].size = (size_t)record->size;
    workload->jobs[job].release = isnan(record->release) ? 0 : record->release;
    choose_work(builder, record, job);
    workload->jobs[job].deadline = choose_deadline(builder, record, job);
    return true;
}

static bool check_can_read(const WorkloadBuilder *builder, const JobRecord *record, GError **error)
{
    const Location source = {record->location.source, 0};
    if (builder->workload->processors == 0)
        return fail_at(error, source,
                       "nothing says how many processors there are; give -m N, or "
                       "platform.processors in a scenario");
    if (builder->spec->recorded_deadlines && isnan(record->wait))
        return fail_at(error, source, "'deadline: recorded' needs an SWF log, which records waits");
    if (builder->spec->work == WORK_REQUESTED && !builder->is_log)
        return fail_at(
            error, source,
            "'work: requested' needs a log (SWF or Batsim); elsewhere, give actual_work");
    return true;
}

bool builder_add(WorkloadBuilder *builder, const JobRecord *record, GError **error)
{
    const WorkloadSpec *spec = builder->spec;
    if (!check_can_read(builder, record, error))
        return false;
    if (builder->is_log && skip_if_unusable(builder, record))
        return true;
    if (!check_record(record, builder->workload->processors, error))
        return false;
    const bool wanted =
        builder->usable++ >= spec->skip && (!spec->limit || builder->workload->count < spec->limit);
    return !wanted || keep(builder, record, error);
}

static void widen_windows(Workload *workload, Windows windows)
{
    double earliest = INFINITY;
    double latest = -INFINITY;
    for (size_t j = 0; j < workload->count; j++) {
        earliest = fmin(earliest, workload->jobs[j].release);
        latest = fmax(latest, workload->jobs[j].deadline);
    }
    for (size_t j = 0; j < workload->count; j++) {
        if (windows == WINDOWS_COMMON_RELEASE || windows == WINDOWS_COMMON)
            workload->jobs[j].release = earliest;
        if (windows == WINDOWS_COMMON_DEADLINE || windows == WINDOWS_COMMON)
            workload->jobs[j].deadline = latest;
    }
}

static bool check_windows(const WorkloadBuilder *builder, GError **error)
{
    const Workload *workload = builder->workload;
    for (size_t j = 0; j < workload->count; j++) {
        const dvfs_job *job = &workload->jobs[j];
        if (job->deadline - job->release < MIN_MAGNITUDE)
            return fail_at(error, builder->origins[j],
                           "job %.80s gets the deadline %s, which is not after its release %s",
                           workload->ids[j], number_format(job->deadline).text,
                           number_format(job->release).text);
    }
    return true;
}

static void warn_of_counts(const WorkloadBuilder *builder)
{
    const Workload *workload = builder->workload;
    GPtrArray *warnings = workload->warnings;
    if (workload->skipped)
        warn(warnings,
             "skipped %zu of the log's jobs: %zu with no positive work or size or with no release, "
             "%zu wider than the machine's %zu processors",
             workload->skipped, workload->skipped - builder->too_wide, builder->too_wide,
             workload->processors);
    if (builder->renamed)
        warn(warnings, "%zu jobs repeat an earlier id, and carry a suffix such as #2",
             builder->renamed);
    if (builder->without_request)
        warn(warnings, "%zu jobs have no requested time, and are planned on their real run time",
             builder->without_request);
    if (builder->without_wait)
        warn(warnings, "%zu jobs have no recorded wait, and are taken to have started on release",
             builder->without_wait);
    if (builder->spec->slack_given && builder->spec->slack != 2 && !builder->deadlines_from_slack)
        warn(warnings, "workload.slack has no effect: every job has a deadline");
}

Workload *builder_finish(WorkloadBuilder *builder, Location source, GError **error)
{
    if (builder->workload->count == 0) {
        if (builder->usable > 0)
            fail_at(error, source, "no jobs are left: workload.skip passes over all %zu",
                    builder->usable);
        else if (builder->workload->skipped > 0)
            fail_at(error, source,
                    "no usable jobs: of %zu, %zu are wider than the machine and the "
                    "rest lack a positive work or size",
                    builder->workload->skipped, builder->too_wide);
        else
            fail_at(error, source, "the workload has no jobs");
        return NULL;
    }
    widen_windows(builder->workload, builder->spec->windows);
    if (!check_windows(builder, error))
        return NULL;
    warn_of_counts(builder);
    return g_steal_pointer(&builder->workload);
}
