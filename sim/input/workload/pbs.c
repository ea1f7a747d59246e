/* The accounting logs of PBS Professional, OpenPBS and TORQUE. A line is a record,
 * "date time;type;id;name=value ...", and the one of type E, at a job's end, says all about it. */
#include <math.h>
#include <string.h>

#include "common/number.h"
#include "common/plural.h"
#include "input/keys/workload_keys.h"
#include "input/text/time_text.h"
#include "input/workload/readers.h"

#define DIGITS "0123456789"
#define JOB_RECORD_TYPES "QSRDA" /* queued, started, run again, deleted, aborted */

typedef struct {
    const char *name;
    const char *value;
} Attribute;

typedef struct {
    WorkloadBuilder *builder;
    GArray *attributes; /* of the present record */
    Location location;
    GArray *jobs;        /* of JobRecord, whose ids point into the text */
    GHashTable *unended; /* the ids of jobs that have no E record so far */
    GHashTable *ended;
    size_t reruns;
    bool chosen_met[FIELD_COUNT];
} Log;

/* A value in quotes may hold spaces. */
static void split_attributes(Log *log, char *text)
{
    g_array_set_size(log->attributes, 0);
    while (*(text += strspn(text, " \t"))) {
        char *end = text + strcspn(text, "= \t");
        if (*end == '=') {
            *end++ = '\0';
            char *closing = *end == '"' || *end == '\'' ? strchr(end + 1, *end) : NULL;
            const Attribute attribute = {text, closing ? end + 1 : end};
            g_array_append_val(log->attributes, attribute);
            end = closing ? closing : end + strcspn(end, " \t");
        }
        text = *end ? end + 1 : end;
        *end = '\0';
    }
}

/* NULL when it is absent. The last one counts, since a job's name comes early and may hold
 * anything. */
static const char *find(const Log *log, const char *name)
{
    for (guint i = log->attributes->len; i-- > 0;) {
        const Attribute *attribute = &g_array_index(log->attributes, Attribute, i);
        if (strcmp(attribute->name, name) == 0)
            return strcmp(attribute->value, "None") == 0 ? NULL : attribute->value;
    }
    return NULL;
}

/* Leaves `value` alone when the attribute is absent. */
static bool read_number(const Log *log, const char *name, double *value, GError **error)
{
    const char *text = find(log, name);
    return !text || number_parse(text, value) || duration_parse(text, value) ||
           fail_at(error, log->location, "%.80s is '%.40s', not a number or HH:MM:SS", name, text);
}

static double count_at(const char *text)
{
    return g_ascii_isdigit(*text) ? (double)g_ascii_strtoull(text, NULL, 10) : 0;
}

/* A host has one slot as "a/0", four as "a/0*4" in PBS Professional, and "a/0-2,5" in TORQUE. */
static double count_slots(const char *hosts)
{
    double slots = 0;
    for (const char *at = hosts; (at = strchr(at, '/'));) {
        do {
            const double first = count_at(++at);
            at += strspn(at, DIGITS);
            const double second = *at == '*' || *at == '-' ? count_at(at + 1) : 0;
            slots += *at == '*' ? second : *at == '-' ? second - first + 1 : 1;
            at += strcspn(at, ",+");
        } while (*at == ',');
    }
    return slots;
}

/* "2:ppn=8+node7:ppn=2" in TORQUE, "2:ncpus=8+1:ncpus=2" in PBS Professional. */
static double count_requested(const char *request, const char *per_chunk)
{
    g_auto(GStrv) chunks = g_strsplit(request ? request : "", "+", -1);
    double cores = 0;
    for (size_t i = 0; chunks[i]; i++) {
        const char *each = strstr(chunks[i], per_chunk);
        const bool counted = strspn(chunks[i], DIGITS) == strcspn(chunks[i], ":");
        cores +=
            (counted ? count_at(chunks[i]) : 1) * (each ? count_at(each + strlen(per_chunk)) : 1);
    }
    return cores;
}

/* Servers differ in which of these they fill, and leave the others at 1: TORQUE's ncpus, or the
 * exec_host of a Cray, which is its login node. */
static double count_cores(const Log *log)
{
    static const char *const totals[] = {"Resource_List.ncpus", "Resource_List.procs",
                                         "Resource_List.mppwidth"};
    const char *hosts = find(log, "exec_host");
    double cores = hosts ? count_slots(hosts) : 0;
    if (cores == 0)
        cores = fmax(count_requested(find(log, "Resource_List.nodes"), "ppn="),
                     count_requested(find(log, "Resource_List.select"), "ncpus="));
    for (size_t i = 0; i < G_N_ELEMENTS(totals); i++)
        cores = fmax(cores, find(log, totals[i]) ? count_at(find(log, totals[i])) : 0);
    if (cores == 0 && find(log, "resources_used.ncpus"))
        cores = count_at(find(log, "resources_used.ncpus"));
    return cores;
}

static bool read_chosen(Log *log, JobRecord *record, GError **error)
{
    const WorkloadSpec *spec = builder_spec(log->builder);
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++) {
        if (!spec->column_of[field])
            continue;
        const char *name = spec->column_of[field]->text;
        log->chosen_met[field] |= find(log, name) != NULL;
        if (field == FIELD_ID) {
            record->id = find(log, name);
            continue;
        }
        *job_record_field(record, field) = NAN;
        if (!read_number(log, name, job_record_field(record, field), error))
            return false;
    }
    return true;
}

static bool read_end(Log *log, const char *id, GError **error)
{
    JobRecord record = job_record_blank(log->location);
    record.id = record.system_id = id;
    record.size = count_cores(log);
    if (!read_number(log, "qtime", &record.release, error) ||
        !read_number(log, "ctime", &record.release, error) ||
        !read_number(log, "start", &record.start, error) ||
        !read_number(log, "end", &record.end, error) ||
        !read_number(log, "resources_used.walltime", &record.work, error) ||
        !read_number(log, "Resource_List.walltime", &record.requested_time, error) ||
        !read_chosen(log, &record, error))
        return false;
    /* A job that ends between two of its host's reports has no walltime of its own. */
    record.work = record.work == 0 ? NAN : record.work;
    job_record_forget_negative_times(&record);
    g_array_append_val(log->jobs, record);
    return true;
}

/* An array as a whole, "7[].server", has records too, but only its members run. */
static bool read_line(Log *log, char *line, GError **error)
{
    if (!*line || *line == '#')
        return true;
    strsep(&line, ";");
    const char *type = strsep(&line, ";");
    char *id = strsep(&line, ";");
    if (!type || !id || strlen(type) != 1 || (*type == 'E' && !line))
        return fail_at(error, log->location,
                       "not a PBS record, 'date time;type;id;attributes'; is the line cut short?");
    if (strstr(id, "[]"))
        return true;
    log->reruns += *type == 'R';
    if (strchr(JOB_RECORD_TYPES, *type) && !g_hash_table_contains(log->ended, id))
        g_hash_table_add(log->unended, id);
    if (*type != 'E')
        return true;
    g_hash_table_remove(log->unended, id);
    g_hash_table_add(log->ended, id);
    split_attributes(log, line);
    return read_end(log, id, error);
}

static gint compare_releases(gconstpointer left, gconstpointer right)
{
    const double a = fmax(((const JobRecord *)left)->release, 0);
    const double b = fmax(((const JobRecord *)right)->release, 0);
    return (a > b) - (a < b);
}

/* The log is in the order of the ends, but `skip` and `limit` should cut a stretch of time. */
static bool add_jobs(Log *log, GError **error)
{
    g_array_sort(log->jobs, compare_releases);
    for (guint i = 0; i < log->jobs->len; i++) {
        const JobRecord *record = &g_array_index(log->jobs, JobRecord, i);
        if (!builder_add(log->builder, *record, error))
            return false;
    }
    for (guint left = g_hash_table_size(log->unended); left > 0; left--)
        if (!builder_add(log->builder, job_record_blank(log->location), error))
            return false;
    return true;
}

static bool check_chosen(const Log *log, GError **error)
{
    for (JobField field = FIELD_ID; field < FIELD_COUNT; field++) {
        const Node *chosen = builder_spec(log->builder)->column_of[field];
        if (chosen && !log->chosen_met[field])
            return fail_at(
                error, chosen->location,
                "workload.columns.%s must name an attribute such as Resource_List.nodect, but "
                "no E record of the log has '%.80s'",
                column_keys[field].name, chosen->text);
    }
    return true;
}

bool workload_read_pbs(Text *text, WorkloadBuilder *builder, GError **error)
{
    const Node *size = builder_spec(builder)->column_of[FIELD_SIZE];
    *builder_source(builder) = (JobSource){.is_log = true,
                                           .records_starts = true,
                                           .takes_columns = true,
                                           .size_unit = size ? SIZES_UNSTATED : SIZES_IN_CORES};
    g_autoptr(GArray) attributes = g_array_new(FALSE, FALSE, sizeof(Attribute));
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(JobRecord));
    g_autoptr(GHashTable) unended = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) ended = g_hash_table_new(g_str_hash, g_str_equal);
    Log log = {builder, attributes, {text->path, 0}, jobs, .unended = unended, .ended = ended};
    for (char *rest = text->bytes, *line = NULL; (line = strsep(&rest, "\n"));) {
        log.location.line++;
        if (!read_line(&log, g_strstrip(line), error))
            return false;
    }
    if (log.reruns)
        warn(builder_warnings(builder),
             "left out %zu run%s that PBS cut off and began again; only a job's last run counts",
             log.reruns, plural(log.reruns));
    return check_chosen(&log, error) && add_jobs(&log, error);
}
