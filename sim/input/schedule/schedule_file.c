#include "input/schedule/schedule_file.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/processor_set.h"
#include "input/schedule/rounding.h"
#include "input/text/table.h"
#include "input/text/time_text.h"

enum {
    JOB,
    START,
    END,
    SPEED,
    PROCESSORS,
    COLUMN_COUNT
};

static const Column known_columns[COLUMN_COUNT] = {
    [JOB] = {"job", COLUMN_REQUIRED, COLUMN_PLAIN,
             .synonyms = "id jobid | name jobname task taskid"},
    [START] = {"start", COLUMN_REQUIRED, COLUMN_MOMENT,
               .synonyms = "starttime startingtime begin begintime from"},
    [END] = {"end", COLUMN_REQUIRED, COLUMN_MOMENT,
             .synonyms = "endtime finish finishtime stop stoptime completion to until"},
    [SPEED] = {"speed", COLUMN_REQUIRED, COLUMN_PLAIN, .synonyms = "rate frequency freq"},
    [PROCESSORS] = {"processors", COLUMN_REQUIRED, COLUMN_PLAIN,
                    .synonyms =
                        "processor procs cpus cores nodes hosts machines resources allocation "
                        "allocatedresources | allocatedprocessors"},
};

typedef struct {
    const Workload *workload;
    dvfs_schedule *schedule;
    GPtrArray *unknown_ids;
    GHashTable *places; /* id to its place in workload->ids */
    GArray *ranges;
    bool is_job_list; /* Batsim's jobs.csv, which has no speeds */
    Precision times;
    Precision speeds;
} Reading;

/* Each row of an unknown job gets a number of its own, since nothing joins them. */
static size_t job_number(const Reading *reading, const char *id)
{
    const char **place = g_hash_table_lookup(reading->places, id);
    if (place)
        return (size_t)(place - reading->workload->ids);
    g_ptr_array_add(reading->unknown_ids, g_strdup(id));
    return reading->workload->count + reading->unknown_ids->len - 1;
}

static bool read_number(Table *table, size_t column, Precision *precision, double *value,
                        GError **error)
{
    const char *name = known_columns[column].name;
    if (!table_number(table, column, value, error))
        return false;
    if (isnan(*value))
        return fail_at(error, table_location(table), "the row has no %s", name);
    precision_note(precision, table_text(table, column));
    return column == SPEED || fabs(*value) <= MAX_MAGNITUDE * MAX_MAGNITUDE ||
           fail_at(error, table_location(table), "%s is past the limit of 1e60", name);
}

static bool read_row(Table *table, void *context, GError **error)
{
    Reading *reading = context;
    if (reading->is_job_list && !*table_text(table, PROCESSORS))
        return true; /* a job that was rejected */
    dvfs_segment segment = {.speed = 1};
    if (!read_number(table, START, &reading->times, &segment.start, error) ||
        !read_number(table, END, &reading->times, &segment.end, error) ||
        (!reading->is_job_list &&
         !read_number(table, SPEED, &reading->speeds, &segment.speed, error)))
        return false;
    const char *id = table_text(table, JOB);
    /* The workload's reader skips a job of no work, which Batsim runs in no time. */
    if (reading->is_job_list && segment.start == segment.end &&
        !g_hash_table_contains(reading->places, id))
        return true;
    segment.job = job_number(reading, id);
    const char *set = table_text(table, PROCESSORS);
    if (!processor_set_parse(set, reading->ranges))
        return fail_at(error, table_location(table),
                       "processors is '%.80s', not a set such as \"0-3 7\"; a spreadsheet turns "
                       "these into dates unless the column is text",
                       set);
    if (reading->schedule->segment_count >= MAX_SEGMENTS)
        return fail_at(error, table_location(table), "more rows than the limit of %zu",
                       MAX_SEGMENTS);
    return dvfs_schedule_add(reading->schedule, segment, (const dvfs_range *)reading->ranges->data,
                             reading->ranges->len) ||
           fail_as(error, SIM_ERROR_INTERNAL, "out of memory");
}

static bool read_table(const Text *text, Reading *reading, GPtrArray *warnings, GError **error)
{
    Column columns[COLUMN_COUNT];
    memcpy(columns, known_columns, sizeof columns);
    g_autoptr(Table) table = table_open(text, (Columns){columns, COLUMN_COUNT, NULL}, error);
    if (!table)
        return false;
    const GPtrArray *header = table_header(table);
    reading->is_job_list =
        header_has_any(header, "submissiontime") && !header_names(header, &columns[SPEED]);
    columns[SPEED].need = reading->is_job_list ? COLUMN_AUXILIARY : COLUMN_REQUIRED;
    if (reading->is_job_list && header_has_any(header, "misscause"))
        warn(warnings,
             "jobs.csv has no speeds or pauses, so every job is taken to run at speed 1 from its "
             "start to its finish; executed.csv has the whole schedule");
    if (!table_bind(table, UNIT_SECONDS, warnings, error))
        return false;
    reading->times.unit = time_in_seconds(1, table_binding(table, START)->unit);
    return (reading->is_job_list || table_check_leftovers(table, warnings, error)) &&
           table_read_rows(table, read_row, reading, error);
}

bool schedule_file_load(const char *path, const Workload *workload, const dvfs_platform *platform,
                        dvfs_schedule *schedule, GPtrArray *unknown_ids, GPtrArray *warnings,
                        GError **error)
{
    g_autoptr(Text) text = text_load(path, MAX_FILE_BYTES, error);
    if (!text)
        return false;
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    for (size_t j = 0; j < workload->count; j++)
        g_hash_table_insert(places, (gpointer)workload->ids[j], &workload->ids[j]);
    Reading reading = {.workload = workload,
                       .schedule = schedule,
                       .unknown_ids = unknown_ids,
                       .places = places,
                       .ranges = ranges,
                       .times = precision_start(),
                       .speeds = precision_start()};
    if (!read_table(text, &reading, warnings, error))
        return false;
    const dvfs_problem problem = {
        .jobs = workload->jobs, .job_count = workload->count, .platform = *platform};
    if (schedule_undo_rounding(&problem, &reading.times, &reading.speeds, schedule))
        warn(warnings, "the schedule's numbers are rounded, and were moved by up to half of their "
                       "last digit where a job's window or work needs it");
    return true;
}
