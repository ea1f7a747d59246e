#include "input/workload/sacct.h"

#include <math.h>
#include <string.h>

#include "common/number.h"
#include "input/text/time_text.h"
#include "input/text/words.h"

#define DIGITS "0123456789"
#define SIZE_FIELDS "alloccpus ncpus alloctres reqcpus reqtres allocnodes nnodes reqnodes"
#define STEP_NAMES "batch extern interactive"

/* The fields that users fill. sacct writes them as they are, with any bars and line breaks. */
#define FREE_TEXT_FIELDS                                                                           \
    "jobname comment admincomment systemcomment constraints submitline workdir extra stdin "       \
    "stdout stderr container licenses wckey"

struct Sacct {
    /* Places in the header, or NO_CELL. */
    size_t id;
    size_t raw_id;
    size_t name;
    size_t state;
    size_t suspended;
    size_t cpu_time;
    size_t cpus;
    size_t job_only;       /* a field that steps leave empty */
    bool limit_in_minutes; /* as TimelimitRaw is */
    bool as_spelt;         /* the header is in sacct's own spelling, so its ids are too */
    GString *last_job;     /* its id */
    size_t unended;
    size_t components; /* of heterogeneous jobs */
};

/* Large counts are shortened to 1K or 1.50K, which sacct does only where that is exact. */
static bool parse_count(const char *text, size_t length, double *count)
{
    char number[32] = "";
    if (length == 0 || length >= sizeof number)
        return false;
    const char *prefix = strchr("KM", text[length - 1]);
    memcpy(number, text, prefix ? length - 1 : length);
    if (!number_parse(number, count))
        return false;
    if (prefix)
        *count = round(*count * (*prefix == 'K' ? 1024 : 1024 * 1024));
    return true;
}

/* A count, or trackable resources such as "billing=8,cpu=8,mem=64G,node=1". */
static bool parse_size(const char *text, double *size)
{
    if (!strchr(text, '='))
        return parse_count(text, strlen(text), size);
    const char *cpu = g_str_has_prefix(text, "cpu=") ? text : strstr(text, ",cpu=");
    if (!cpu)
        return false;
    const char *count = strchr(cpu, '=') + 1;
    return parse_count(count, strcspn(count, ","), size);
}

/* [DD-[HH:]]MM:SS. A time limit is whole minutes, so one that lost its seconds to a narrow column,
 * as "14-00:00:+" or "100-00:00+", is still known. */
static bool parse_duration(const char *text, double *seconds)
{
    const char *colon = strchr(text, ':');
    const size_t length = strlen(text);
    char whole[40] = "";
    if (!colon || length + strlen(":00") >= sizeof whole || strlen(colon) < strlen(":MM"))
        return false;
    if (text[length - 1] == '+')
        g_snprintf(whole, sizeof whole, "%.*s:00", (int)(colon - text + 3), text);
    else if (!strchr(colon + 1, ':'))
        g_snprintf(whole, sizeof whole, "0:%s", text);
    return duration_parse(*whole ? whole : text, seconds);
}

static double seconds_in(const char *text)
{
    double seconds = NAN;
    return parse_duration(text, &seconds) || number_parse(text, &seconds) ? seconds : NAN;
}

static bool cell_fits(const Table *table, JobField field)
{
    const char *text = table_text(table, field);
    double value = 0;
    if (!*text)
        return true;
    if (field == FIELD_SIZE)
        return parse_size(text, &value);
    if (field == FIELD_WORK || field == FIELD_REQUESTED_TIME)
        return !isnan(seconds_in(text)) || words_contain("UNLIMITED Partition_Limit INVALID", text);
    return number_parse(text, &value) || date_parse(text, &value) != DATE_NONE ||
           words_contain("Unknown None", text);
}

static bool row_fits(Table *table)
{
    for (JobField field = FIELD_SIZE; field < FIELD_COUNT; field++)
        if (!cell_fits(table, field))
            return false;
    return true;
}

static bool has_sacct_fields(const GPtrArray *header)
{
    const bool has_times =
        header_has_any(header, "elapsed elapsedraw cputime cputimeraw exitcode") ||
        (header_has_any(header, "start") && header_has_any(header, "end"));
    return header_has_any(header, SIZE_FIELDS) ? has_times || header_has_any(header, "jobidraw")
                                               : header_has_any(header, "jobid jobidraw") &&
                                                     header_has_any(header, "elapsed elapsedraw");
}

/* Bars and no header are what `sacct --noheader --parsable2` prints. */
Sacct *sacct_recognise(Table *table)
{
    const GPtrArray *header = table_header(table);
    if (table_has_header(table) ? !has_sacct_fields(header) : !table_may_be_unquoted(table))
        return NULL;
    if (table_may_be_unquoted(table))
        table_ignore_quotes(table, FREE_TEXT_FIELDS, row_fits);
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
        .limit_in_minutes = header_has_any(header, "timelimitraw timelimitr"),
        .as_spelt = id != NO_CELL && g_str_has_prefix(header->pdata[id], "JobID"),
        .last_job = g_string_new(NULL),
    };
    return sacct;
}

void sacct_destroy(Sacct *sacct)
{
    if (!sacct)
        return;
    g_string_free(sacct->last_job, TRUE);
    g_free(sacct);
}

bool sacct_has_cpu_time(const Sacct *sacct)
{
    return sacct->cpu_time != NO_CELL && sacct->cpus != NO_CELL;
}

static bool is_cut_short(const char *id)
{
    return g_str_has_suffix(id, "+") && !strchr(id, '.');
}

/* A step is 7.batch, 7_2.extern or 7+1.0. In a table that only resembles sacct's, 7.1 may be a job.
 */
static bool is_step_id(const Sacct *sacct, const char *id)
{
    const char *dot = strchr(id, '.');
    if (!dot || !g_ascii_isdigit(*id))
        return false;
    const size_t length = (size_t)(dot - id);
    return sacct->as_spelt || words_contain(STEP_NAMES, dot + 1) ||
           (length == sacct->last_job->len && strncmp(id, sacct->last_job->str, length) == 0);
}

/* Without a header, the ids are in the column that the user chose for them. */
static size_t cell_of_ids(const Sacct *sacct, const Table *table)
{
    return table_has_header(table) ? sacct->id : table_binding(table, FIELD_ID)->cell;
}

bool sacct_identify(Sacct *sacct, const Table *table, const char **id, bool *is_step,
                    GError **error)
{
    const char *slurm_id = table_cell(table, cell_of_ids(sacct, table));
    if (is_cut_short(slurm_id) && sacct->raw_id != NO_CELL) {
        *id = *id == slurm_id ? table_cell(table, sacct->raw_id) : *id;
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
    if (*is_step)
        return true;
    g_string_assign(sacct->last_job, slurm_id);
    const char *plus = slurm_id + strspn(slurm_id, DIGITS);
    sacct->components += *plus == '+' && g_ascii_isdigit(plus[1]);
    return true;
}

bool sacct_read_field(const Sacct *sacct, const Table *table, JobField field, double *value)
{
    const char *text = table_text(table, field);
    if (field == FIELD_SIZE)
        return strpbrk(text, "KM=") && parse_size(text, value);
    if (field != FIELD_WORK && field != FIELD_REQUESTED_TIME)
        return false;
    if (field == FIELD_REQUESTED_TIME && g_ascii_isalpha(*text)) {
        *value = NAN; /* UNLIMITED, or Partition_Limit */
        return true;
    }
    if (field == FIELD_REQUESTED_TIME && sacct->limit_in_minutes &&
        !table_binding(table, field)->has_unit && number_parse(text, value)) {
        *value = time_in_seconds(*value, UNIT_MINUTES);
        return true;
    }
    return parse_duration(text, value);
}

void sacct_complete(Sacct *sacct, const Table *table, JobRecord *record)
{
    double cpus = 0;
    if (!table_has(table, FIELD_WORK) && parse_size(table_cell(table, sacct->cpus), &cpus) &&
        cpus > 0)
        record->work = seconds_in(table_cell(table, sacct->cpu_time)) / cpus;
    if (!table_has(table, FIELD_WORK) && isnan(record->work))
        record->work =
            record->end - record->start - fmax(seconds_in(table_cell(table, sacct->suspended)), 0);
    const bool lacks_end = strcmp(table_text(table, FIELD_END), "Unknown") == 0;
    if (words_contain("RUNNING SUSPENDED", table_cell(table, sacct->state)) ||
        (lacks_end && (record->work > 0 || record->start > 0))) {
        sacct->unended++;
        record->work = 0;
    }
}

void sacct_warn(const Sacct *sacct, const Table *table, GPtrArray *warnings)
{
    if (cell_of_ids(sacct, table) == NO_CELL && sacct->job_only == NO_CELL)
        warn(warnings,
             "without JobID, the steps in sacct's output cannot be told from jobs; unless it "
             "was run with --allocations, their work is counted twice");
    if (sacct->unended)
        warn(warnings, "%zu jobs had not ended when sacct ran, and are skipped", sacct->unended);
    if (sacct->components)
        warn(warnings, "%zu components of heterogeneous jobs are scheduled as jobs of their own",
             sacct->components);
}
