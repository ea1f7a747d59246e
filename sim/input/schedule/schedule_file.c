#include "input/schedule/schedule_file.h"

#include <math.h>

#include "common/limits.h"
#include "common/processor_set.h"
#include "input/text/table.h"

enum {
    JOB,
    START,
    END,
    SPEED,
    PROCESSORS,
    COLUMN_COUNT
};

static const Column columns[COLUMN_COUNT] = {
    [JOB] = {"job", "id jobid name jobname task taskid", true, false},
    [START] = {"start", "starttime startingtime begin begintime from", true, true},
    [END] = {"end", "endtime finish finishtime stop stoptime completion to until", true, true},
    [SPEED] = {"speed", "rate frequency freq", true, false},
    [PROCESSORS] = {"processors",
                    "processor procs cpus cores nodes hosts machines resources allocation "
                    "allocatedresources",
                    true, false},
};

typedef struct {
    const Workload *workload;
    dvfs_schedule *schedule;
    GPtrArray *unknown_ids;
    GHashTable *places; /* id to its place in workload->ids */
    GArray *ranges;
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

static bool read_number(Table *table, size_t column, double *value, GError **error)
{
    if (!table_number(table, column, value, error))
        return false;
    if (isnan(*value))
        return fail_at(error, table_location(table), "the row has no %s", columns[column].name);
    return column == SPEED || fabs(*value) <= MAX_MAGNITUDE * MAX_MAGNITUDE ||
           fail_at(error, table_location(table), "%s is past the limit of 1e60",
                   columns[column].name);
}

static bool read_row(Table *table, void *context, GError **error)
{
    const Reading *reading = context;
    dvfs_segment segment = {.job = job_number(reading, table_text(table, JOB))};
    if (!read_number(table, START, &segment.start, error) ||
        !read_number(table, END, &segment.end, error) ||
        !read_number(table, SPEED, &segment.speed, error))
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

bool schedule_file_read(const char *path, const Workload *workload, dvfs_schedule *schedule,
                        GPtrArray *unknown_ids, GPtrArray *warnings, GError **error)
{
    g_autoptr(Text) text = text_load(path, MAX_FILE_BYTES, error);
    if (!text)
        return false;
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    for (size_t j = 0; j < workload->count; j++)
        g_hash_table_insert(places, (gpointer)workload->ids[j], &workload->ids[j]);
    Reading reading = {workload, schedule, unknown_ids, places, ranges};
    const TableReader reader = {columns, COLUMN_COUNT, read_row, &reading, warnings};
    return table_read(text, &reader, error);
}
