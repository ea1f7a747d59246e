/* The Standard Workload Format of the Parallel Workloads Archive. */
#include <math.h>
#include <string.h>

#include "common/number.h"
#include "input/workload/formats.h"

#define BLANKS " \t\v\f"

/* The fields that matter, from 0. */
enum {
    SWF_ID = 0,
    SWF_SUBMIT = 1,
    SWF_WAIT = 2,
    SWF_RUN_TIME = 3,
    SWF_ALLOCATED = 4,
    SWF_REQUESTED_SIZE = 7,
    SWF_REQUESTED_TIME = 8,
    FIELDS_READ = 9,
    FIELDS_NEEDED = 5,
};

typedef struct {
    WorkloadBuilder *builder;
    double max_procs;
    double max_nodes;
    Location size_location;
    size_t fields; /* on the first line of jobs, up to FIELDS_READ */
} Log;

static void read_header_value(Log *log, const char *comment, const char *name, double *value,
                              Location location)
{
    if (g_ascii_strncasecmp(comment, name, strlen(name)) != 0)
        return;
    const char *rest = comment + strlen(name);
    rest += strspn(rest, BLANKS);
    if (*rest != ':')
        return;
    rest += 1 + strspn(rest + 1, BLANKS);
    g_autofree char *word = g_strndup(rest, strcspn(rest, BLANKS ";"));
    double number = 0;
    if (number_parse(word, &number) && number > 0) {
        *value = number;
        log->size_location = location;
    }
}

static size_t split_fields(char *line, char *fields[FIELDS_READ])
{
    size_t count = 0;
    for (; count < FIELDS_READ && *line && *line != ';'; line += strspn(line, BLANKS)) {
        fields[count++] = line;
        line += strcspn(line, BLANKS);
        if (*line)
            *line++ = '\0';
    }
    return count;
}

static bool read_job(Log *log, char *line, Location location, GError **error)
{
    char *fields[FIELDS_READ] = {0};
    const size_t count = split_fields(line, fields);
    log->fields = log->fields ? log->fields : count;
    if (count < FIELDS_NEEDED || count < log->fields)
        return fail_at(error, location,
                       "only %zu of an SWF job's 18 fields, which blanks separate; is the line cut "
                       "short, or a comment without its ';'?",
                       count);
    double values[FIELDS_READ] = {-1, -1, -1, -1, -1, -1, -1, -1, -1};
    for (size_t i = SWF_SUBMIT; i < count; i++) {
        const bool used = i <= SWF_ALLOCATED || i >= SWF_REQUESTED_SIZE;
        if (used && !number_parse(fields[i], &values[i]))
            return fail_at(error, location,
                           "field %zu is '%.40s', not a finite number such as 12.5", i + 1,
                           fields[i]);
    }
    JobRecord record = job_record_blank(location);
    record.id = fields[SWF_ID];
    record.release = values[SWF_SUBMIT];
    record.wait = values[SWF_WAIT];
    record.work = values[SWF_RUN_TIME];
    record.size = values[values[SWF_ALLOCATED] > 0 ? SWF_ALLOCATED : SWF_REQUESTED_SIZE];
    record.requested_time = values[SWF_REQUESTED_TIME];
    const double processors = log->max_procs > 0 ? log->max_procs : log->max_nodes;
    return builder_offer_processors(log->builder, processors, log->size_location, error) &&
           builder_add(log->builder, record, error);
}

bool workload_read_swf(Text *text, WorkloadBuilder *builder, GError **error)
{
    Log log = {.builder = builder};
    builder_source(builder)->records_starts = true;
    Location location = {text->path, 0};
    for (char *rest = text->bytes; rest;) {
        char *line = strsep(&rest, "\n");
        line += strspn(line, BLANKS);
        location.line++;
        if (*line == ';' || *line == '#') {
            const char *comment = line + strspn(line, ";#" BLANKS);
            read_header_value(&log, comment, "MaxProcs", &log.max_procs, location);
            read_header_value(&log, comment, "MaxNodes", &log.max_nodes, location);
        } else if (*line && !read_job(&log, line, location, error)) {
            return false;
        }
    }
    return true;
}
