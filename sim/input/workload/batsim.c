/* Batsim's JSON workloads. The jobs are read last, since their profiles may follow them. */
#include <math.h>
#include <string.h>

#include "common/number.h"
#include "common/plural.h"
#include "input/workload/batsim_profiles.h"
#include "input/workload/readers.h"

typedef struct {
    WorkloadBuilder *builder;
    Profiles *profiles;
    JsonCursor jobs; /* `at` is NULL until they are found */
    size_t communicating;
    size_t delayed;
} Document;

/* A number, or a number in quotes; NAN when the key is absent. */
static bool read_number(const json_t *value, const char *key, Location location, double *number,
                        GError **error)
{
    *number = json_is_number(value) ? json_number_value(value) : NAN;
    return !value || json_is_null(value) || json_is_number(value) ||
           (json_is_string(value) && number_parse(json_string_value(value), number)) ||
           fail_at(error, location, "'%s' must be a number", key);
}

static bool read_field(const json_t *job, const char *key, bool required, Location location,
                       double *number, GError **error)
{
    return read_number(json_object_get(job, key), key, location, number, error) &&
           (!required || !isnan(*number) || fail_at(error, location, "the job has no '%s'", key));
}

static char *read_id(const json_t *id)
{
    if (json_is_integer(id))
        return g_strdup_printf("%" JSON_INTEGER_FORMAT, json_integer_value(id));
    if (json_is_real(id))
        return g_strdup(number_format(json_real_value(id)).text);
    return g_strdup(json_string_value(id));
}

static bool read_job(JsonCursor *cursor, const char *key G_GNUC_UNUSED, void *context,
                     GError **error)
{
    Document *document = context;
    const Location location = cursor->location;
    g_autoptr(json_t) job = json_cursor_take(cursor, error);
    JobRecord record = job_record_blank(location);
    ProfileWork work = {0};
    if (job && !json_object_get(job, "profile"))
        return fail_at(error, location, "the job has no 'profile'");
    if (!job || !read_field(job, "res", true, location, &record.size, error) ||
        !read_field(job, "subtime", true, location, &record.release, error) ||
        !read_field(job, "walltime", false, location, &record.requested_time, error) ||
        !read_field(job, "memory_bound", false, location, &record.memory_bound, error) ||
        !profiles_work(document->profiles, json_object_get(job, "profile"), location, &work, error))
        return false;
    g_autofree char *id = read_id(json_object_get(job, "id"));
    record.id = id;
    record.work = work.each + work.shared / fmax(record.size, 1);
    document->communicating += work.communicates;
    document->delayed += work.delays;
    builder_source(document->builder)->takes_flops |= work.computes;
    job_record_forget_negative_times(&record);
    return builder_add(document->builder, record, error);
}

static bool pass_over(JsonCursor *cursor, const char *key G_GNUC_UNUSED,
                      void *context G_GNUC_UNUSED, GError **error)
{
    g_autoptr(json_t) value = json_cursor_take(cursor, error);
    return value != NULL;
}

static bool read_size(JsonCursor *cursor, WorkloadBuilder *builder, GError **error)
{
    const Location location = cursor->location;
    g_autoptr(json_t) value = json_cursor_take(cursor, error);
    double processors = 0;
    return value && read_number(value, "nb_res", location, &processors, error) &&
           builder_offer_processors(builder, processors, location, error);
}

static bool read_member(JsonCursor *cursor, const char *key, void *context, GError **error)
{
    Document *document = context;
    if (strcmp(key, "profiles") == 0)
        return json_cursor_each(cursor, '{', "'profiles'", profiles_add, document->profiles, error);
    if (strcmp(key, "nb_res") == 0)
        return read_size(cursor, document->builder, error);
    if (strcmp(key, "jobs") != 0)
        return pass_over(cursor, key, NULL, error);
    if (document->jobs.at)
        return fail_at(error, cursor->location, "'jobs' is given twice");
    document->jobs = *cursor;
    return json_cursor_each(cursor, '[', "'jobs'", pass_over, NULL, error);
}

static void warn_of_communication(const Document *document)
{
    if (document->communicating)
        warn(builder_warnings(document->builder),
             "communication and storage are left out of the work of %zu job%s in the file",
             document->communicating, plural(document->communicating));
}

/* On the ideal machine no one expects Batsim's figures. */
static void warn_of_machine(const Document *document)
{
    WorkloadBuilder *builder = document->builder;
    GPtrArray *warnings = builder_warnings(builder);
    const Machine *machine = builder_machine(builder);
    if (!machine->slowest->measured)
        return;
    if (document->delayed)
        warn(warnings,
             "the delays of %zu job%s count as work at busy power; Batsim bills a delay as idle",
             document->delayed, plural(document->delayed));
    if (!builder_source(builder)->takes_flops || !isnan(builder_spec(builder)->flops))
        return;
    if (!machine->flops_known)
        warn(warnings,
             "the platform gives no speed in flop/s, so speed 1 is assumed to be %g Gflop/s; set "
             "workload.flops to the speed of Batsim's hosts (1e8 in its Taurus file)",
             machine->flops / 1e9);
    else if (machine->cores > 1)
        warn(warnings,
             "jobs compute on all %zu cores of a host, where Batsim uses one core and takes that "
             "many times as long; --set workload.flops=%.15g gives its run times",
             machine->cores, machine->flops / (double)machine->cores);
}

bool workload_read_batsim(Text *text, WorkloadBuilder *builder, GError **error)
{
    const WorkloadSpec *spec = builder_spec(builder);
    builder_source(builder)->is_log = true;
    builder_source(builder)->kills_at_request = true;
    g_autoptr(Profiles) profiles =
        profiles_create(isnan(spec->flops) ? builder_machine(builder)->flops : spec->flops);
    Document document = {.builder = builder, .profiles = profiles};
    JsonCursor cursor = json_cursor_start(text);
    if (!json_cursor_each(&cursor, '{', "a Batsim workload", read_member, &document, error))
        return false;
    if (cursor.at != cursor.end)
        return fail_at(error, cursor.location, "not valid JSON: text follows the workload");
    if (!document.jobs.at)
        return fail_at(error, ((Location){text->path, 1}),
                       "a Batsim workload needs a 'jobs' array");
    if (!json_cursor_each(&document.jobs, '[', "'jobs'", read_job, &document, error))
        return false;
    warn_of_communication(&document);
    warn_of_machine(&document);
    return true;
}
