#include <string.h>

#include "input/text/table.h"
#include "input/workload/formats.h"

enum {
    ID,
    SIZE,
    WORK,
    RELEASE,
    DEADLINE,
    ACTUAL_WORK,
    COLUMN_COUNT
};

/* "walltime" is no synonym of work: it is as often the requested time as the real one. */
static const Column columns[COLUMN_COUNT] = {
    [ID] = {"id", "jobid job name jobname jobnumber jobno task taskid identifier", false, false},
    [SIZE] =
        {"size",
         "processors procs nprocs numprocs numprocessors cpus ncpus numcpus cores ncores nodes "
         "width res resources jobsize requestednumberofresources",
         true, false},
    [WORK] = {"work",
              "runtime duration volume length processingtime executiontime exectime elapsed "
              "elapsedraw workload",
              true, true},
    [RELEASE] = {"release",
                 "releasetime releasedate released arrival arrivaltime submit submittime subtime "
                 "submitted submission submissiontime ready readytime",
                 false, true},
    [DEADLINE] = {"deadline", "due duedate duetime deadlinetime", false, true},
    [ACTUAL_WORK] = {"actual_work", "actual actualruntime actualduration realwork", false, true},
};

typedef struct {
    WorkloadBuilder *builder;
    double sizes; /* summed over the rows so far */
    size_t rows;
    bool has_ids;
} Reading;

/* On a machine wide enough, a spreadsheet's closing row would pass for a job. */
static bool check_not_totals(Reading *reading, const JobRecord *record, GError **error)
{
    const bool sums_up = reading->rows >= 2 && record->size == reading->sizes;
    reading->sizes += record->size;
    reading->rows++;
    reading->has_ids |= *record->id != '\0';
    if (!sums_up)
        return true;
    g_autofree char *label = g_ascii_strdown(record->id, -1);
    return !(strstr(label, "total") || g_str_has_prefix(label, "sum") ||
             (reading->has_ids && !*label)) ||
           fail_at(error, record->location,
                   "this looks like a row of totals; delete it, or give it a job's id");
}

static bool read_row(Table *table, void *context, GError **error)
{
    Reading *reading = context;
    JobRecord record = job_record_blank(table_location(table));
    record.id = table_text(table, ID);
    return table_number(table, SIZE, &record.size, error) &&
           table_number(table, WORK, &record.work, error) &&
           table_number(table, RELEASE, &record.release, error) &&
           table_number(table, DEADLINE, &record.deadline, error) &&
           table_number(table, ACTUAL_WORK, &record.actual_work, error) &&
           check_not_totals(reading, &record, error) &&
           builder_add(reading->builder, record, error);
}

bool workload_read_csv(Text *text, WorkloadBuilder *builder, GError **error)
{
    Reading reading = {.builder = builder};
    const TableReader reader = {columns, COLUMN_COUNT, read_row, &reading,
                                builder_warnings(builder)};
    return table_read(text, &reader, error);
}
