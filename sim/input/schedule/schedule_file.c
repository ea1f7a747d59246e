#include "input/schedule/schedule_file.h"

#include <float.h>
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
    [JOB] = {"job", COLUMN_REQUIRED, COLUMN_PLAIN, .synonyms = "id jobid name jobname task taskid"},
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

/* The fewest and the most that the numbers of a column have. */
typedef struct {
    size_t fewest;
    size_t most;
} Decimals;

typedef struct {
    const Workload *workload;
    dvfs_schedule *schedule;
    GPtrArray *unknown_ids;
    GHashTable *places; /* id to its place in workload->ids */
    GArray *ranges;
    bool is_job_list; /* Batsim's jobs.csv, which has no speeds */
    Decimals times;
    Decimals speeds;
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

static void note_decimals(Decimals *decimals, const char *number)
{
    const char *mark = NULL;
    for (const char *c = number; *c; c++)
        mark = *c == '.' || *c == ',' ? c : mark;
    size_t count = mark ? strspn(mark + 1, "0123456789") : 0;
    const char *exponent = strpbrk(number, "eE");
    if (exponent && exponent[1] == '-')
        count += MIN(g_ascii_strtoull(exponent + 2, NULL, 10), DBL_MAX_10_EXP);
    else if (exponent)
        return;
    decimals->fewest = MIN(decimals->fewest, count);
    decimals->most = MAX(decimals->most, count);
}

/* Half of the last decimal. People write numbers such as 2, 0.5 and 0.25 to mean just that, so
 * rounding is assumed only from three decimals on, or where every number has two. */
static double rounding_error(Decimals decimals)
{
    return decimals.most >= 3 || (decimals.most == 2 && decimals.fewest == 2)
               ? 0.5 * pow(10, -(double)decimals.most)
               : 0;
}

static bool read_number(Table *table, size_t column, Decimals *decimals, double *value,
                        GError **error)
{
    const char *name = known_columns[column].name;
    if (!table_number(table, column, value, error))
        return false;
    if (isnan(*value))
        return fail_at(error, table_location(table), "the row has no %s", name);
    note_decimals(decimals, table_text(table, column));
    return column == SPEED || fabs(*value) <= MAX_MAGNITUDE * MAX_MAGNITUDE ||
           fail_at(error, table_location(table), "%s is past the limit of 1e60", name);
}

static bool read_row(Table *table, void *context, GError **error)
{
    Reading *reading = context;
    if (reading->is_job_list && !*table_text(table, PROCESSORS))
        return true; /* a job that was rejected */
    dvfs_segment segment = {.job = job_number(reading, table_text(table, JOB)), .speed = 1};
    if (!read_number(table, START, &reading->times, &segment.start, error) ||
        !read_number(table, END, &reading->times, &segment.end, error) ||
        (!reading->is_job_list &&
         !read_number(table, SPEED, &reading->speeds, &segment.speed, error)))
        return false;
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

static bool read_table(const Text *text, Reading *reading, RoundingError *most, GPtrArray *warnings,
                       GError **error)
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
    if (!table_bind(table, UNIT_SECONDS, warnings, error) ||
        (!reading->is_job_list && !table_check_leftovers(table, warnings, error)) ||
        !table_read_rows(table, read_row, reading, error))
        return false;
    *most = (RoundingError){
        time_in_seconds(rounding_error(reading->times), table_binding(table, START)->unit),
        rounding_error(reading->speeds)};
    return true;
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
    Reading reading = {workload,
                       schedule,
                       unknown_ids,
                       places,
                       ranges,
                       .times.fewest = SIZE_MAX,
                       .speeds.fewest = SIZE_MAX};
    RoundingError most = {0};
    if (!read_table(text, &reading, &most, warnings, error))
        return false;
    const dvfs_problem problem = {
        .jobs = workload->jobs, .job_count = workload->count, .platform = *platform};
    if (schedule_undo_rounding(&problem, most, schedule))
        warn(warnings,
             "the schedule's numbers are rounded, so times were moved by up to %g and speeds by up "
             "to %g where a job's window or work needs it",
             most.time, most.speed);
    return true;
}

bool schedule_file_read(const char *path, const Workload *workload, dvfs_schedule *schedule,
                        GPtrArray *unknown_ids, GPtrArray *warnings, GError **error)
{
    const dvfs_platform platform = dvfs_platform_default(workload->processors);
    return schedule_file_load(path, workload, &platform, schedule, unknown_ids, warnings, error);
}
