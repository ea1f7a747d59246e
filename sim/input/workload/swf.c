/* The Standard Workload Format of the Parallel Workloads Archive, and its relatives: a line of
 * fields for each job, with blanks between them and -1 for what is unknown. */
#include <math.h>
#include <string.h>

#include "common/number.h"
#include "common/plural.h"
#include "input/keys/workload_keys.h"
#include "input/text/rows.h"
#include "input/workload/readers.h"
#include "input/workload/swf_header.h"

#define BLANKS " \t\v\f"

/* Fields are numbered from 1, as the formats do. */
enum {
    LEAST_FIELDS = 5,
    USUAL_FIELDS = 9, /* a line that has these has all that is usually read */
    STATUS_FIELD = 11,
    PRECEDING_JOB_FIELD = 17,
    SWF_FIELDS = 18,
    GWF_FIELDS = 29,
    MOST_FIELDS = 64,
};

typedef struct {
    size_t field_of[FIELD_COUNT]; /* 0 for none */
    size_t requested_size_field;  /* which stands in for an unknown size */
    bool is_standard;             /* the status and the preceding job are where SWF has them */
} FieldMap;

static const FieldMap swf_fields = {{[FIELD_ID] = 1,
                                     [FIELD_RELEASE] = 2,
                                     [FIELD_WAIT] = 3,
                                     [FIELD_WORK] = 4,
                                     [FIELD_SIZE] = 5,
                                     [FIELD_REQUESTED_TIME] = 9},
                                    .requested_size_field = 8,
                                    .is_standard = true};

static const FieldMap owf_fields = {.field_of = {[FIELD_ID] = 1,
                                                 [FIELD_RELEASE] = 2,
                                                 [FIELD_START] = 3,
                                                 [FIELD_END] = 4,
                                                 [FIELD_REQUESTED_TIME] = 5,
                                                 [FIELD_SIZE] = 6}};

/* The lines of a job that was preempted: one for each partial execution, and perhaps a summary. */
typedef struct {
    JobRecord sum; /* of the partial executions */
    bool has_summary;
    bool added;
} SplitJob;

typedef struct {
    WorkloadBuilder *builder;
    FieldMap map;
    SwfHeader header;
    GHashTable *split_jobs; /* by id */
    GString *line;          /* which holds the fields */
    const char *fields[MOST_FIELDS + 1];
    size_t count;
    size_t first_count; /* on the first line of jobs; 0 before it */
    size_t dependent;   /* jobs that name a preceding job */
} Log;

typedef bool LineVisitor(Log *log, const char *line, Location location, GError **error);

static bool visit_lines(const Text *text, Log *log, LineVisitor *visit, GError **error)
{
    Location location = {text->path, 1};
    for (const char *line = text->bytes; *line; line = line_after(line), location.line++)
        if (!visit(log, line + strspn(line, BLANKS), location, error))
            return false;
    return true;
}

static bool is_comment(const char *line)
{
    return strchr(";#\n", *line) != NULL;
}

/* Every line passes through here, and its fields are too short for strspn() to pay. */
static const char *pass_field(const char *text)
{
    while ((unsigned char)*text > ' ')
        text++;
    return text;
}

static const char *pass_blanks(const char *text)
{
    while (*text && *text != '\n' && (unsigned char)*text <= ' ')
        text++;
    return text;
}

static void split_fields(Log *log, const char *line)
{
    g_string_append_len(g_string_truncate(log->line, 0), line, strchrnul(line, '\n') - line);
    log->count = 0;
    for (char *field = log->line->str; log->count < MOST_FIELDS && *field && *field != ';';) {
        log->fields[++log->count] = field;
        char *end = (char *)pass_field(field);
        field = (char *)pass_blanks(end);
        *end = '\0';
    }
}

/* The statuses 2, 3 and 4 mark a partial execution. */
static bool is_partial(const char *line)
{
    if (is_comment(line))
        return false;
    for (size_t field = 1; field < STATUS_FIELD && *line != ';'; field++)
        line = pass_blanks(pass_field(line));
    return *line >= '2' && *line <= '4' && pass_field(line) == line + 1;
}

static bool read_number(const Log *log, size_t field, Location location, double *value,
                        GError **error)
{
    return field == 0 || field > log->count || number_parse(log->fields[field], value) ||
           fail_at(error, location, "field %zu is '%.40s', not a finite number such as 12.5", field,
                   log->fields[field]);
}

static bool read_record(Log *log, Location location, JobRecord *record, GError **error)
{
    if (log->count < LEAST_FIELDS || log->count < MIN(log->first_count, USUAL_FIELDS))
        return fail_at(error, location,
                       "only %zu of an SWF job's 18 fields, which blanks separate; is the line cut "
                       "short, or a comment without its ';'?",
                       log->count);
    *record = job_record_blank(location);
    const WorkloadSpec *spec = builder_spec(log->builder);
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++)
        if (spec->column_of[field] && log->map.field_of[field] > log->count)
            return fail_at(error, location, "the line has no field %zu", log->map.field_of[field]);
    record->id = log->fields[log->map.field_of[FIELD_ID]];
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        if (!read_number(log, log->map.field_of[field], location, job_record_field(record, field),
                         error))
            return false;
    job_record_forget_negative_times(record);
    record->memory_bound = record->memory_bound == -1 ? NAN : record->memory_bound;
    return record->size > 0 ||
           read_number(log, log->map.requested_size_field, location, &record->size, error);
}

/* A later part has no submit time, and its wait counts from the end of the one before. */
static bool sum_part(Log *log, const char *line, Location location, GError **error)
{
    JobRecord part;
    if (!is_partial(line))
        return true;
    split_fields(log, line);
    if (!read_record(log, location, &part, error))
        return false;
    SplitJob *job = g_hash_table_lookup(log->split_jobs, log->fields[1]);
    if (!job) {
        job = g_new(SplitJob, 1);
        *job = (SplitJob){.sum = part};
        job->sum.work = 0;
        g_hash_table_insert(log->split_jobs, g_strdup(log->fields[1]), job);
    }
    const double ready = isnan(part.release) ? job->sum.end : part.release;
    job->sum.end = ready + fmax(part.wait, 0) + fmax(part.work, 0);
    job->sum.work += fmax(part.work, 0);
    job->sum.size = fmax(job->sum.size, part.size);
    return true;
}

static bool note_summary(Log *log, const char *line, Location location G_GNUC_UNUSED,
                         GError **error G_GNUC_UNUSED)
{
    if (is_comment(line) || is_partial(line))
        return true;
    g_autofree char *id = g_strndup(line, (size_t)(pass_field(line) - line));
    SplitJob *job = g_hash_table_lookup(log->split_jobs, id);
    if (job)
        job->has_summary = true;
    return true;
}

/* Names of the fields above the first job are passed over, if they show the standard order. */
static bool is_title_line(const char *line)
{
    if (!g_ascii_isalpha(*line))
        return false;
    g_autofree char *titles = g_strndup(line, strcspn(line, "\n"));
    return g_regex_match_simple("^\\D*(sub|arriv)\\D*(wait|start)\\D*(run|exec|dur|stop)\\D*$",
                                titles, G_REGEX_CASELESS, 0);
}

static bool add_job(Log *log, const char *line, Location location, GError **error)
{
    JobRecord record;
    if (!read_record(log, location, &record, error))
        return false;
    if (g_hash_table_size(log->split_jobs) > 0 && is_partial(line)) {
        SplitJob *job = g_hash_table_lookup(log->split_jobs, log->fields[1]);
        if (job->has_summary || job->added)
            return true;
        job->added = true;
        job->sum.id = record.id;
        record = job->sum;
    }
    double preceding = 0;
    log->dependent += log->map.is_standard && log->count >= PRECEDING_JOB_FIELD &&
                      log->count < GWF_FIELDS &&
                      number_parse(log->fields[PRECEDING_JOB_FIELD], &preceding) && preceding > 0;
    return builder_add(log->builder, record, error);
}

static bool leave_header(Log *log, GError **error)
{
    log->first_count = log->count;
    if (log->count == GWF_FIELDS)
        builder_source(log->builder)->size_unit = SIZES_IN_CORES;
    return swf_header_apply(&log->header, log->builder, error);
}

static bool read_line(Log *log, const char *line, Location location, GError **error)
{
    const bool in_header = log->first_count == 0;
    if (in_header && (*line == ';' || *line == '#')) {
        g_autofree char *comment = g_strndup(line, strcspn(line, "\n"));
        swf_header_read(&log->header, comment + strspn(comment, ";#" BLANKS), location);
    }
    if (is_comment(line) || (in_header && is_title_line(line)))
        return true;
    split_fields(log, line);
    return (!in_header || leave_header(log, error)) && add_job(log, line, location, error);
}

static bool choose_fields(FieldMap *map, const WorkloadSpec *spec, GError **error)
{
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++) {
        const Node *chosen = spec->column_of[field];
        guint64 number = 0;
        if (chosen && !g_ascii_string_to_unsigned(chosen->text, 10, 1, MOST_FIELDS, &number, NULL))
            return fail_at(
                error, chosen->location,
                "this log has no header, so workload.columns.%s must be a field's number, 1 to %d",
                column_keys[field].name, MOST_FIELDS);
        map->field_of[field] = chosen ? (size_t)number : map->field_of[field];
    }
    if (spec->column_of[FIELD_SIZE])
        map->requested_size_field = 0;
    return true;
}

static void warn_of_fields(const Log *log, const Text *text)
{
    GPtrArray *warnings = builder_warnings(log->builder);
    if (log->dependent)
        warn(warnings,
             "fields 17 and 18 name a preceding job for %zu job%s, but are ignored: a job is "
             "released at its submit time, whenever the other ends",
             log->dependent, plural(log->dependent));
    if (log->map.is_standard && log->first_count < SWF_FIELDS && !log->header.size_location.line &&
        !path_has_extension(text->name, ".swf"))
        warn(warnings,
             "the file has no header, and is read as SWF although it has only %zu fields; "
             "for any other table, give workload.columns",
             log->first_count);
}

static bool read_log(const Text *text, FieldMap map, WorkloadBuilder *builder, GError **error)
{
    *builder_source(builder) =
        (JobSource){.is_log = true, .records_starts = true, .takes_columns = true};
    g_autoptr(GHashTable) split_jobs =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GString) line = g_string_new(NULL);
    Log log = {.builder = builder, .map = map, .split_jobs = split_jobs, .line = line};
    if (!choose_fields(&log.map, builder_spec(builder), error) ||
        (map.is_standard && !visit_lines(text, &log, sum_part, error)) ||
        (g_hash_table_size(split_jobs) > 0 && !visit_lines(text, &log, note_summary, error)) ||
        !visit_lines(text, &log, read_line, error))
        return false;
    warn_of_fields(&log, text);
    return true;
}

bool workload_read_swf(Text *text, WorkloadBuilder *builder, GError **error)
{
    return read_log(text, swf_fields, builder, error);
}

bool workload_read_owf(Text *text, WorkloadBuilder *builder, GError **error)
{
    return read_log(text, owf_fields, builder, error);
}
