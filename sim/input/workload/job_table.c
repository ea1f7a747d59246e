/* Tables with a row for each job. */
#include <math.h>
#include <string.h>

#include "common/number.h"
#include "input/text/table.h"
#include "input/text/words.h"
#include "input/workload/job_columns.h"
#include "input/workload/readers.h"
#include "input/workload/sacct.h"
#include "input/workload/time_clues.h"

typedef struct {
    WorkloadBuilder *builder;
    Column columns[FIELD_COUNT];
    Sacct *sacct; /* NULL for any other table */
    double sizes; /* summed over the rows so far */
    size_t rows;
    bool has_ids;
    TimeClues clues;
} JobTable;

/* On a machine wide enough, a spreadsheet's closing row would pass for a job. */
static bool check_not_totals(JobTable *jobs, const JobRecord *record, GError **error)
{
    const bool sums_up = jobs->rows >= 2 && record->size == jobs->sizes;
    jobs->sizes += record->size;
    jobs->rows++;
    jobs->has_ids |= *record->id != '\0';
    if (!sums_up)
        return true;
    g_autofree char *label = g_ascii_strdown(record->id, -1);
    return !(strstr(label, "total") || g_str_has_prefix(label, "sum") ||
             (jobs->has_ids && !*label)) ||
           fail_at(error, record->location,
                   "this looks like a row of totals; delete it, or give it a job's id");
}

static bool says_unknown(const char *text)
{
    return !g_ascii_isdigit(*text) &&
           words_contain("Unknown unknown None none NA N/A n/a NaN nan NaT NULL null \\N -", text);
}

/* Slurm keeps a time limit in minutes, and exports differ in whether they convert it. */
static bool is_limit_without_unit(const Table *table, JobField field)
{
    double number = 0;
    return field == FIELD_REQUESTED_TIME && !table_binding(table, field)->has_unit &&
           number_parse(table_text(table, field), &number) &&
           strcmp(label_of(table_title(table, field)).name, "timelimit") == 0;
}

/* A first row that cannot be read may mean that the wrong column was taken. */
static bool read_field(JobTable *jobs, Table *table, JobField field, double *value, GError **error)
{
    if (builder_source(jobs->builder)->is_log && says_unknown(table_text(table, field)))
        return true;
    if (jobs->sacct && sacct_read_field(jobs->sacct, table, field, value))
        return true;
    if (is_limit_without_unit(table, field))
        return builder_spec(jobs->builder)->work != WORK_REQUESTED ||
               fail_at(error, table_location(table),
                       "the time limit may be in minutes or in seconds; say which, as in --set "
                       "'workload.columns.requested_time=%.80s (min)'",
                       table_title(table, field));
    g_autoptr(GError) fault = NULL;
    if (table_number(table, field, value, &fault))
        return true;
    if (g_ptr_array_find_with_equal_func((GPtrArray *)table_header(table), table_text(table, field),
                                         g_str_equal, NULL))
        return fail_at(error, table_location(table),
                       "this is a second header, which differs from the first; tables that are "
                       "joined must have the same columns");
    const bool is_some_time = field != FIELD_SIZE && g_ascii_isdigit(*table_text(table, field));
    g_autofree char *advice = jobs->rows == 0 && table_has_header(table) && !is_some_time
                                  ? table_advice(table, field)
                                  : NULL;
    return fail(error, "%s%s", fault->message, advice ? advice : "");
}

/* Logs write -1 for a time that they lack. Any other negative time is one before the log's zero. */
static void forget_minus_ones(JobRecord *record)
{
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        if (*job_record_field(record, field) == -1)
            *job_record_field(record, field) = NAN;
}

static bool read_row(Table *table, void *context, GError **error)
{
    JobTable *jobs = context;
    JobRecord record = job_record_blank(table_location(table));
    record.id = table_text(table, FIELD_ID);
    bool is_step = false;
    if (jobs->sacct && !sacct_identify(jobs->sacct, table, &record, &is_step, error))
        return false;
    if (is_step)
        return true;
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        if (table_has(table, field) &&
            !read_field(jobs, table, field, job_record_field(&record, field), error))
            return false;
    if (jobs->sacct)
        sacct_complete(jobs->sacct, table, &record);
    if (!table_has(table, FIELD_RELEASE))
        record.release = table_has(table, FIELD_START) ? record.start : 0;
    if (builder_source(jobs->builder)->is_log && !table_has(table, FIELD_DEADLINE))
        forget_minus_ones(&record);
    time_clues_note(&jobs->clues, table, &record,
                    jobs->sacct ? sacct_suspended(jobs->sacct, table) : 0);
    return check_not_totals(jobs, &record, error) && builder_add(jobs->builder, record, error);
}

static bool is_named(const JobTable *jobs, const Table *table, JobField field)
{
    return jobs->columns[field].chosen || header_names(table_header(table), &jobs->columns[field]);
}

static void require_if_named(JobTable *jobs, const Table *table, JobField field)
{
    if (is_named(jobs, table, field))
        jobs->columns[field].need = COLUMN_REQUIRED;
}

/* A fault in a log's further columns is an error only where a result depends on them. */
static bool settle_needs(JobTable *jobs, const Table *table, GError **error)
{
    const WorkloadSpec *spec = builder_spec(jobs->builder);
    const bool has_span = is_named(jobs, table, FIELD_START) && is_named(jobs, table, FIELD_END);
    const bool lacks_work = !is_named(jobs, table, FIELD_WORK);
    const bool work_follows =
        lacks_work && (has_span || (jobs->sacct && sacct_has_cpu_time(jobs->sacct)));
    if (lacks_work && !work_follows && jobs->sacct) {
        g_autofree char *advice = table_advice(table, FIELD_WORK);
        return fail_at(
            error, table_location(table),
            "this output of sacct has no run time, neither Elapsed nor Start and End%s, or run %s",
            advice, SACCT_COMMAND);
    }
    jobs->columns[FIELD_WORK].need = work_follows ? COLUMN_AUXILIARY : COLUMN_REQUIRED;
    if (work_follows || spec->deadline_rule == DEADLINES_RECORDED ||
        builder_machine(jobs->builder)->platform.processors == 0) {
        require_if_named(jobs, table, FIELD_START);
        require_if_named(jobs, table, FIELD_END);
        require_if_named(jobs, table, FIELD_WAIT);
    }
    if (!is_named(jobs, table, FIELD_RELEASE))
        require_if_named(jobs, table, FIELD_START);
    if (spec->work == WORK_REQUESTED)
        require_if_named(jobs, table, FIELD_REQUESTED_TIME);
    return true;
}

static bool check_has_requests(const JobTable *jobs, const Table *table, GError **error)
{
    if (builder_spec(jobs->builder)->work != WORK_REQUESTED ||
        table_has(table, FIELD_REQUESTED_TIME))
        return true;
    g_autofree char *advice = table_advice(table, FIELD_REQUESTED_TIME);
    return fail_at(
        error, table_location(table),
        "'work: requested' needs a log with requested times; elsewhere, give actual_work%s",
        advice);
}

static bool is_batsim_result(const Table *table)
{
    const GPtrArray *header = table_header(table);
    return header_has_any(header, "requestednumberofresources requestednumberofprocessors") &&
           header_has_any(header, "allocatedresources allocatedprocessors");
}

static void describe(const JobTable *jobs, const Table *table)
{
    const Label size = label_of(table_title(table, FIELD_SIZE));
    JobSource *source = builder_source(jobs->builder);
    source->takes_columns = true;
    source->records_starts = table_has(table, FIELD_START) || table_has(table, FIELD_END) ||
                             table_has(table, FIELD_WAIT);
    source->may_start_on_release =
        table_has(table, FIELD_RELEASE) && (jobs->sacct || is_batsim_result(table));
    source->is_log |= source->records_starts || table_has(table, FIELD_REQUESTED_TIME) ||
                      jobs->sacct || is_batsim_result(table) ||
                      node_count(builder_spec(jobs->builder)->columns) > 0;
    if (words_occur_in("cpu core tres", size.name))
        source->size_unit = SIZES_IN_CORES;
    else if (strstr(size.name, "node"))
        source->size_unit = SIZES_IN_NODES;
}

/* Programs write many columns that are of no use here. So may a user who has chosen among them. */
static bool check_leftovers(JobTable *jobs, const Table *table, GError **error)
{
    if ((jobs->sacct && sacct_is_as_printed(jobs->sacct)) || is_batsim_result(table))
        return true;
    if (node_count(builder_spec(jobs->builder)->columns) > 0)
        for (JobField field = FIELD_ID; field < FIELD_COUNT; field++)
            if (!table_has(table, field))
                jobs->columns[field].need = COLUMN_AUXILIARY;
    return table_check_leftovers(table, builder_warnings(jobs->builder), error);
}

static void warn_of_missing_release(const JobTable *jobs, const Table *table)
{
    const GPtrArray *header = table_header(table);
    size_t unused = 0;
    for (guint i = 0; i < header->len; i++)
        unused += *(const char *)header->pdata[i] || !table_has_header(table);
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++)
        unused -= unused > 0 && table_has(table, field);
    if (unused == 0 && !jobs->sacct && !table_has(table, FIELD_START))
        return;
    g_autofree char *advice = table_advice(table, FIELD_RELEASE);
    warn(builder_warnings(jobs->builder),
         "there is no release column, so every job is released %s%s",
         table_has(table, FIELD_START) ? "at its recorded start" : "at 0", advice);
}

static void warn_of_times(const JobTable *jobs, const Table *table)
{
    GPtrArray *warnings = builder_warnings(jobs->builder);
    if (!table_has(table, FIELD_RELEASE))
        warn_of_missing_release(jobs, table);
    time_clues_warn(&jobs->clues, table, warnings);
    if (is_batsim_result(table) && header_has_any(table_header(table), "misscause"))
        warn(warnings, "a job's work is taken to be its execution_time, with any slowing and "
                       "pauses; the same run's workload.csv has the jobs as they were");
}

static void choose_columns(JobTable *jobs, const WorkloadSpec *spec)
{
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++) {
        jobs->columns[field] = job_columns[field];
        jobs->columns[field].chosen = spec->column_of[field] ? spec->column_of[field]->text : NULL;
    }
    if (spec->column_of[FIELD_END] && !spec->column_of[FIELD_WORK])
        jobs->columns[FIELD_WORK].need = COLUMN_OPTIONAL;
}

bool workload_read_table(Text *text, WorkloadBuilder *builder, GError **error)
{
    sacct_restore_bars(text);
    const WorkloadSpec *spec = builder_spec(builder);
    JobTable jobs = {.builder = builder, .clues = time_clues_start()};
    choose_columns(&jobs, spec);
    g_autoptr(Table) table =
        table_open(text, (Columns){jobs.columns, FIELD_COUNT, "workload.columns"}, error);
    if (!table)
        return false;
    g_autoptr(Sacct) sacct = jobs.sacct = sacct_recognise(table);
    if (!settle_needs(&jobs, table, error) ||
        !table_bind(table, spec->time_unit, builder_warnings(builder), error) ||
        !check_has_requests(&jobs, table, error))
        return false;
    if (sacct)
        sacct_split_rows(sacct, table);
    describe(&jobs, table);
    if (!check_leftovers(&jobs, table, error) || !table_read_rows(table, read_row, &jobs, error))
        return false;
    builder_source(builder)->takes_time_unit = table_used_default_unit(table);
    if (sacct)
        sacct_warn(sacct, table, builder_warnings(builder));
    warn_of_times(&jobs, table);
    return true;
}

bool workload_read_log_table(Text *text, WorkloadBuilder *builder, GError **error)
{
    builder_source(builder)->is_log = true;
    return workload_read_table(text, builder, error);
}
