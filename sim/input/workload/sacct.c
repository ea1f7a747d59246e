#include "input/workload/sacct.h"

#include <math.h>
#include <string.h>

#include "common/number.h"
#include "common/plural.h"
#include "input/text/time_text.h"
#include "input/text/words.h"
#include "input/workload/sacct_rows.h"
#include "input/workload/sacct_values.h"

#define LONGEST_HEADER 4096
#define UNENDED_STATES "RUNNING SUSPENDED"
#define DIGITS "0123456789"
#define SIZE_FIELDS "alloccpus ncpus alloctres reqcpus reqtres allocnodes nnodes reqnodes"
#define STEP_NAMES "batch extern interactive"

struct Sacct {
    /* Places in the header, or NO_CELL. */
    size_t id;
    size_t raw_id;
    size_t name;
    size_t state;
    size_t suspended;
    size_t cpu_time;
    size_t cpus;
    size_t job_only;    /* a field that steps leave empty */
    size_t raw_limit;   /* which is in minutes */
    bool as_spelt;      /* the header is in sacct's own spelling */
    bool in_own_layout; /* bars or fixed widths */
    GString *last_job;  /* its id */
    SacctRows *rows;
    size_t steps;
    size_t stray_steps; /* which follow no job of theirs */
    size_t dotted_jobs; /* whose ids could be those of steps */
    size_t unended;
    size_t components; /* of heterogeneous jobs */
};

void sacct_restore_bars(Text *text)
{
    g_autofree char *header =
        g_strndup(text->bytes, MIN(strcspn(text->bytes, "\n"), LONGEST_HEADER));
    g_autoptr(GRegex) form =
        g_regex_new("^(?=.*JobID)[A-Za-z]++([^\\w\\s\"]++)[A-Za-z]++(?:\\1[A-Za-z]*+)++\\s*+$",
                    G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, header, 0, &match))
        return;
    g_autofree char *delimiter = g_match_info_fetch(match, 1);
    const size_t length = strlen(delimiter);
    /* Tables have the first three, and the others also occur within ids, times and lists. */
    if (length == 1 && strchr("|;,:.-+=[]%", *delimiter))
        return;
    char *out = text->bytes;
    for (const char *in = text->bytes; *in; out++) {
        const bool is_delimiter = strncmp(in, delimiter, length) == 0;
        *out = *in;
        if (is_delimiter)
            *out = '|';
        in += is_delimiter ? length : 1;
    }
    *out = '\0';
    text->length = (size_t)(out - text->bytes);
}

static bool is_in_own_layout(const Table *table)
{
    return table_start(table).delimiter == '|' || table_start(table).layout == LAYOUT_RULED;
}

/* Bars and no header are what `sacct --noheader --parsable2` prints. With other delimiters, a table
 * of "ncpus" and "elapsed" may be anyone's. */
static bool is_sacct(const Table *table)
{
    const GPtrArray *header = table_header(table);
    if (!table_has_header(table))
        return table_start(table).delimiter == '|';
    const bool has_id = header_has_any(header, "jobid jobidraw");
    const bool has_size = header_has_any(header, SIZE_FIELDS);
    const bool has_elapsed = header_has_any(header, "elapsed elapsedraw cputime cputimeraw");
    const bool has_span = header_has_any(header, "start") && header_has_any(header, "end");
    if (is_in_own_layout(table))
        return has_id + has_size + (has_elapsed || has_span) >= 2;
    if (header_has_any(header, "jobidraw alloccpus elapsedraw"))
        return has_id || has_size;
    return has_id && (has_elapsed || (has_size && has_span));
}

Sacct *sacct_recognise(const Table *table)
{
    if (!is_sacct(table))
        return NULL;
    const GPtrArray *header = table_header(table);
    const size_t id = header_find(header, "jobid jobidraw");
    Sacct *sacct = g_new(Sacct, 1);
    *sacct = (Sacct){
        .id = id,
        .raw_id = header_find(header, "jobidraw"),
        .name = header_find(header, "jobname"),
        .state = header_find(header, "state"),
        .suspended = header_find(header, "suspended"),
        .cpu_time = header_find(header, "cputimeraw cputime"),
        .cpus = header_find(header, "alloccpus ncpus alloctres"),
        .job_only =
            header_find(header, "partition timelimit timelimitraw timelimitr user uid group qos"),
        .raw_limit = header_find(header, "timelimitraw timelimitr"),
        .as_spelt = id != NO_CELL && g_str_has_prefix(header->pdata[id], "JobID"),
        .in_own_layout = is_in_own_layout(table),
        .last_job = g_string_new(NULL),
    };
    return sacct;
}

void sacct_destroy(Sacct *sacct)
{
    if (!sacct)
        return;
    g_string_free(sacct->last_job, TRUE);
    sacct_rows_destroy(sacct->rows);
    g_free(sacct);
}

static bool is_step_of_last_job(const Sacct *sacct, const char *id)
{
    const GString *job = sacct->last_job;
    return g_ascii_isdigit(*id) && strncmp(id, job->str, job->len) == 0 && id[job->len] == '.';
}

/* Most rows are steps, and one that begins with its id need not be split. */
static bool next_row(Rows *rows, void *context, GError **error)
{
    Sacct *sacct = context;
    if (sacct->id == 0 && is_step_of_last_job(sacct, rows->rest) &&
        (!sacct->rows || sacct_rows_is_plain(sacct->rows, rows))) {
        rows_skip_line(rows);
        g_ptr_array_set_size(rows->cells, 0);
        return true;
    }
    return sacct->rows ? sacct_rows_next(sacct->rows, rows, error) : rows_next(rows, error);
}

void sacct_split_rows(Sacct *sacct, Table *table)
{
    const TableStart start = table_start(table);
    if (start.layout == LAYOUT_QUOTED && sacct_is_as_printed(sacct))
        sacct->rows = sacct_rows_create(table);
    if (sacct->rows || start.layout == LAYOUT_RULED)
        table_split_rows_by(table, next_row, sacct);
}

bool sacct_is_as_printed(const Sacct *sacct)
{
    return sacct->in_own_layout || sacct->as_spelt;
}

bool sacct_has_cpu_time(const Sacct *sacct)
{
    return sacct->cpu_time != NO_CELL && sacct->cpus != NO_CELL;
}

static bool is_cut_short(const char *id)
{
    return g_str_has_suffix(id, "+") && !strchr(id, '.');
}

/* A step is 7.batch, 7_2.extern or 7+1.0, and follows its job. Where a table only resembles
 * sacct's, 7.0 on its own may be a job, and so may 7.server anywhere. */
static bool is_step_id(Sacct *sacct, const char *id)
{
    const char *dot = strchr(id, '.');
    if (!dot || !g_ascii_isdigit(*id))
        return false;
    if (is_step_of_last_job(sacct, id))
        return true;
    const bool is_named = words_contain(STEP_NAMES, dot + 1) || g_str_has_suffix(id, "+");
    const bool is_numbered = !dot[1 + strspn(dot + 1, DIGITS "+")];
    const bool is_step = is_named || (is_numbered && sacct->in_own_layout);
    sacct->stray_steps += is_step;
    sacct->dotted_jobs += is_numbered && !is_step;
    return is_step;
}

/* Without a header, the ids are in the column that the user chose for them. */
static size_t cell_of_ids(const Sacct *sacct, const Table *table)
{
    return table_has_header(table) ? sacct->id : table_binding(table, FIELD_ID)->cell;
}

bool sacct_identify(Sacct *sacct, const Table *table, JobRecord *record, bool *is_step,
                    GError **error)
{
    const char *slurm_id = table_cell(table, cell_of_ids(sacct, table));
    if (is_cut_short(slurm_id) && sacct->raw_id != NO_CELL) {
        record->id = record->id == slurm_id ? table_cell(table, sacct->raw_id) : record->id;
        slurm_id = table_cell(table, sacct->raw_id);
    }
    if (*slurm_id && !is_cut_short(slurm_id))
        *is_step = is_step_id(sacct, slurm_id);
    else if (sacct->job_only != NO_CELL)
        *is_step = !*table_cell(table, sacct->job_only);
    else if (!*slurm_id)
        *is_step = words_contain(STEP_NAMES, table_cell(table, sacct->name));
    else
        return fail_at(
            error, table_location(table),
            "sacct cut the id '%.80s' short, so a job cannot be told from its steps; run it "
            "with --parsable2, or with JobID%%30",
            slurm_id);
    sacct->steps += *is_step;
    if (*is_step)
        return true;
    if (table_has_header(table) && *slurm_id && !is_cut_short(slurm_id))
        record->system_id = slurm_id;
    g_string_assign(sacct->last_job, slurm_id);
    const char *plus = slurm_id + strspn(slurm_id, DIGITS);
    sacct->components += *plus == '+' && g_ascii_isdigit(plus[1]);
    return true;
}

bool sacct_read_field(const Sacct *sacct, const Table *table, JobField field, double *value)
{
    const char *text = table_text(table, field);
    if (field == FIELD_SIZE)
        return strpbrk(text, "KM=") && sacct_parse_size(text, value);
    if (field != FIELD_WORK && field != FIELD_REQUESTED_TIME)
        return false;
    if (sacct_is_no_time(text)) {
        *value = NAN;
        return true;
    }
    if (table_binding(table, field)->cell == sacct->raw_limit &&
        !table_binding(table, field)->has_unit && number_parse(text, value)) {
        *value = time_in_seconds(*value, UNIT_MINUTES);
        return true;
    }
    return sacct_parse_duration(text, value);
}

double sacct_suspended(const Sacct *sacct, const Table *table)
{
    return fmax(sacct_seconds(table_cell(table, sacct->suspended)), 0);
}

/* Without a header, the state may be in any cell. */
static bool has_unended_state(const Sacct *sacct, const Table *table)
{
    if (table_has_header(table))
        return words_contain(UNENDED_STATES, table_cell(table, sacct->state));
    for (guint cell = 0; cell < table_header(table)->len; cell++)
        if (words_contain(UNENDED_STATES, table_cell(table, cell)))
            return true;
    return false;
}

void sacct_complete(Sacct *sacct, const Table *table, JobRecord *record)
{
    double cpus = 0;
    if (!table_has(table, FIELD_WORK) && sacct_parse_size(table_cell(table, sacct->cpus), &cpus) &&
        cpus > 0)
        record->work = sacct_seconds(table_cell(table, sacct->cpu_time)) / cpus;
    if (!table_has(table, FIELD_WORK) && isnan(record->work))
        record->work = record->end - record->start - sacct_suspended(sacct, table);
    const bool lacks_end = strcmp(table_text(table, FIELD_END), "Unknown") == 0;
    if (has_unended_state(sacct, table) || (lacks_end && (record->work > 0 || record->start > 0))) {
        sacct->unended++;
        record->work = 0;
    }
}

void sacct_warn(const Sacct *sacct, const Table *table, GPtrArray *warnings)
{
    if (cell_of_ids(sacct, table) == NO_CELL)
        warn(warnings,
             "without JobID, the steps in sacct's output cannot be told from jobs for certain: %zu "
             "row%s left out as steps, and the work of any other step counts twice",
             sacct->steps, sacct->steps == 1 ? " was" : "s were");
    if (sacct->stray_steps)
        warn(warnings, "left out %zu step%s with no job above", sacct->stray_steps,
             plural(sacct->stray_steps));
    if (sacct->dotted_jobs)
        warn(warnings,
             "an id such as 7.0 that does not follow job 7 is read as a job, not as a step (%zu "
             "row%s)",
             sacct->dotted_jobs, plural(sacct->dotted_jobs));
    if (sacct->unended)
        warn(warnings, "the skipped jobs include %zu that had not ended when sacct ran",
             sacct->unended);
    if (sacct->components)
        warn(warnings,
             "each component of a heterogeneous job is scheduled as a job of its own (%zu "
             "component%s)",
             sacct->components, plural(sacct->components));
}
