#include "input/workload/builder.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"
#include "input/workload/deadlines.h"
#include "input/workload/peak_use.h"
#include "input/workload/tally.h"

struct WorkloadBuilder {
    const WorkloadSpec *spec;
    const Machine *machine;
    JobSource source;
    Workload *workload;
    size_t capacity;
    Location *locations;     /* by job */
    GHashTable *id_uses;     /* id to how often it was met */
    GHashTable *records_met; /* those with a system_id */
    GStringChunk *record_keys;
    PeakUse use; /* kept unless the scenario gives the machine's size */
    Tally tally;
};

WorkloadBuilder *builder_create(const WorkloadSpec *spec, const Machine *machine)
{
    Workload *workload = g_new(Workload, 1);
    *workload = (Workload){.processors = machine->platform.processors,
                           .warnings = g_ptr_array_new_with_free_func(g_free),
                           .strings = g_string_chunk_new(1 << 16)};
    WorkloadBuilder *builder = g_new(WorkloadBuilder, 1);
    *builder = (WorkloadBuilder){.spec = spec,
                                 .machine = machine,
                                 .workload = workload,
                                 .id_uses = g_hash_table_new(g_str_hash, g_str_equal),
                                 .records_met = g_hash_table_new(g_str_hash, g_str_equal),
                                 .record_keys = g_string_chunk_new(1 << 16),
                                 .use = peak_use_start()};
    return builder;
}

void builder_destroy(WorkloadBuilder *builder)
{
    if (!builder)
        return;
    workload_destroy(builder->workload);
    g_hash_table_unref(builder->id_uses);
    g_hash_table_unref(builder->records_met);
    g_string_chunk_free(builder->record_keys);
    peak_use_clear(&builder->use);
    g_free(builder->locations);
    g_free(builder);
}

const WorkloadSpec *builder_spec(const WorkloadBuilder *builder)
{
    return builder->spec;
}

const Machine *builder_machine(const WorkloadBuilder *builder)
{
    return builder->machine;
}

GPtrArray *builder_warnings(const WorkloadBuilder *builder)
{
    return builder->workload->warnings;
}

JobSource *builder_source(WorkloadBuilder *builder)
{
    return &builder->source;
}

static double in_processors(const WorkloadBuilder *builder, double size)
{
    return ceil(size / (double)builder->spec->cores_per_processor);
}

bool builder_offer_processors(WorkloadBuilder *builder, double size, Location location,
                              GError **error)
{
    if (builder->workload->processors > 0 || builder->tally.usable > 0 || !(size >= 1))
        return true;
    if (in_processors(builder, size) > (double)MAX_PROCESSORS || size != floor(size))
        return fail_at(error, location,
                       "%g processors: not a whole number within the limit of %zu; give -m", size,
                       MAX_PROCESSORS);
    builder->workload->processors = (size_t)in_processors(builder, size);
    return true;
}

static bool is_too_wide(const WorkloadBuilder *builder, const JobRecord *record)
{
    const size_t processors = builder->workload->processors;
    return processors > 0 && in_processors(builder, record->size) > (double)processors;
}

static bool skip_if_unusable(WorkloadBuilder *builder, const JobRecord *record)
{
    const bool sound = record->size > 0 && record->work > 0 && !isnan(record->release);
    if (sound && !is_too_wide(builder, record))
        return false;
    builder->tally.too_wide += sound;
    builder->workload->skipped++;
    return true;
}

/* A requeued job repeats its id, but not its start. */
static bool skip_if_repeated(WorkloadBuilder *builder, const JobRecord *record)
{
    if (!record->system_id)
        return false;
    const double time = isnan(record->start) ? record->release : record->start;
    g_autofree char *key = g_strjoin(" ", record->system_id, number_format(time).text,
                                     number_format(record->work).text, NULL);
    const bool is_new =
        g_hash_table_add(builder->records_met, g_string_chunk_insert(builder->record_keys, key));
    builder->tally.repeated += !is_new;
    return !is_new;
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
    const NumberText place = number_format((double)(builder->tally.usable - 1));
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
        if (!builder->source.is_log) {
            fail_at(error, record->location, "duplicate id: '%.80s' names an earlier job too", id);
            return NULL;
        }
        g_autofree char *distinct = g_strdup_printf("%s#%zu", id, uses);
        id = g_string_chunk_insert(strings, distinct);
        builder->tally.renamed++;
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
    builder->locations = g_renew(Location, builder->locations, capacity);
    if (builder->spec->deadline_rule == DEADLINES_RECORDED)
        workload->known_starts = g_renew(double, workload->known_starts, capacity);
}

static void choose_work(WorkloadBuilder *builder, const JobRecord *record, size_t job)
{
    Workload *workload = builder->workload;
    const bool requested = builder->spec->work == WORK_REQUESTED;
    const bool has_request = record->requested_time >= MIN_MAGNITUDE;
    workload->jobs[job].work = requested && has_request ? record->requested_time : record->work;
    workload->actual_works[job] =
        requested && isnan(record->actual_work) ? record->work : record->actual_work;
    workload->requested_times += has_request;
    builder->tally.far_past_request += has_request && record->work > 2 * record->requested_time;
    workload->past_walltime +=
        builder->source.kills_at_request && has_request && record->work > record->requested_time;
}

static double choose_deadline(WorkloadBuilder *builder, const JobRecord *record, size_t job)
{
    const WorkloadSpec *spec = builder->spec;
    Workload *workload = builder->workload;
    const dvfs_job *kept = &workload->jobs[job];
    switch (spec->deadline_rule) {
    case DEADLINES_OWN:
        return isnan(record->deadline) ? kept->release + spec->slack * kept->work
                                       : record->deadline;
    case DEADLINES_COMMON:
        return spec->common_deadline;
    case DEADLINES_RECORDED:
        /* The end is later than the start and the work say when the job was suspended. */
        workload->known_starts[job] = fmax(record->start, kept->release);
        return fmax(workload->known_starts[job] + record->work, record->end) +
               spec->allowance * kept->work;
    default:
        return kept->release; /* until all jobs are there */
    }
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
    builder->locations[job] = record->location;
    workload->jobs[job] =
        (dvfs_job){.size = (size_t)record->size,
                   .release = isnan(record->release) ? 0 : record->release,
                   .memory_bound = isnan(record->memory_bound) ? builder->spec->memory_bound
                                                               : record->memory_bound};
    choose_work(builder, record, job);
    workload->jobs[job].deadline = choose_deadline(builder, record, job);
    workload->given_deadlines += isnan(record->deadline) == 0;
    workload->given_starts += record->start >= record->release;
    return true;
}

static bool fail_without_size(Location file, GError **error)
{
    return fail_at(error, file,
                   "nothing says how many processors there are; give -m N, or "
                   "platform.processors in a scenario");
}

static bool check_can_read(const WorkloadBuilder *builder, Location file, GError **error)
{
    const JobSource *source = &builder->source;
    if (builder->workload->processors == 0 && !source->records_starts &&
        !source->may_start_on_release)
        return fail_without_size(file, error);
    if (builder->spec->deadline_rule == DEADLINES_RECORDED && !source->records_starts)
        return fail_at(error, file,
                       "'deadline: recorded' needs a log that says when its jobs ran, such as SWF "
                       "or sacct's output with Start; 'deadline: baseline' needs none");
    if (builder->spec->work == WORK_REQUESTED && !source->is_log)
        return fail_at(error, file,
                       "'work: requested' needs a log with requested times; elsewhere, give "
                       "actual_work");
    return true;
}

static bool check_width(const WorkloadBuilder *builder, const JobRecord *record, GError **error)
{
    if (is_too_wide(builder, record))
        return fail_at(error, record->location,
                       "size %.15g is wider than the machine's %zu processors",
                       in_processors(builder, record->size), builder->workload->processors);
    return in_processors(builder, record->size) <= (double)MAX_PROCESSORS ||
           fail_at(error, record->location,
                   "size %.15g is past the limit of %zu processors; give -m", record->size,
                   MAX_PROCESSORS);
}

static void note_use(WorkloadBuilder *builder, const JobRecord *record)
{
    if (builder->machine->platform.processors > 0)
        return;
    if (builder->source.records_starts)
        peak_use_add(&builder->use, record, record->start);
    else if (builder->workload->processors == 0)
        peak_use_add(&builder->use, record, record->release);
}

bool builder_add(WorkloadBuilder *builder, JobRecord record, GError **error)
{
    const WorkloadSpec *spec = builder->spec;
    if (!check_can_read(builder, (Location){record.location.source, 0}, error))
        return false;
    if (builder->source.is_log) {
        job_record_complete(&record);
        if (skip_if_repeated(builder, &record) || skip_if_unusable(builder, &record))
            return true;
    }
    if (!job_record_check(&record, error) || !check_width(builder, &record, error))
        return false;
    record.size = in_processors(builder, record.size);
    note_use(builder, &record);
    const bool wanted = builder->tally.usable++ >= spec->skip &&
                        (!spec->limit || builder->workload->count < spec->limit);
    return !wanted || keep(builder, &record, error);
}

static bool check_has_jobs(const WorkloadBuilder *builder, Location file, GError **error)
{
    if (builder->workload->count > 0)
        return true;
    if (builder->tally.usable > 0)
        return fail_at(error, file, "no jobs are left: workload.skip passes over all %zu",
                       builder->tally.usable);
    if (builder->workload->skipped > 0)
        return fail_at(error, file,
                       "no usable jobs: of %zu, %zu are wider than the machine and the rest lack a "
                       "positive work or size, or a release",
                       builder->workload->skipped, builder->tally.too_wide);
    return fail_at(error, file, "the workload has no jobs");
}

static bool settle_size(WorkloadBuilder *builder, Location file, GError **error)
{
    const double peak = builder->tally.peak_use = peak_use_finish(&builder->use);
    if (builder->workload->processors > 0)
        return true;
    if (peak == 0)
        return fail_without_size(file, error);
    if (peak > (double)MAX_PROCESSORS)
        return fail_at(error, file,
                       "the log's peak use, %.15g processors, is past the limit of %zu; give -m",
                       peak, MAX_PROCESSORS);
    builder->workload->processors = (size_t)peak;
    builder->tally.sized_by_peak = true;
    return true;
}

static bool check_windows(const WorkloadBuilder *builder, GError **error)
{
    const Workload *workload = builder->workload;
    for (size_t j = 0; j < workload->count; j++) {
        const dvfs_job *job = &workload->jobs[j];
        if (job->deadline - job->release < MIN_MAGNITUDE)
            return fail_at(error, builder->locations[j],
                           "job %.80s gets the deadline %s, which is not after its release %s",
                           workload->ids[j], number_format(job->deadline).text,
                           number_format(job->release).text);
    }
    return true;
}

Workload *builder_finish(WorkloadBuilder *builder, Location file, GError **error)
{
    if (!check_has_jobs(builder, file, error) || !settle_size(builder, file, error) ||
        !deadlines_settle(builder->workload, builder->spec, &builder->machine->platform, error) ||
        !check_windows(builder, error))
        return NULL;
    tally_warn(&builder->tally, &builder->source, builder->spec, builder->machine,
               builder->workload);
    return g_steal_pointer(&builder->workload);
}
