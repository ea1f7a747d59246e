#include "input/keys/workload_keys.h"

#include <math.h>

#include "common/limits.h"
#include "input/text/time_text.h"

#define DEFAULT_WIDEST_JOB 32

DEFINE_CHOICE(work_name, "actual", "requested")
DEFINE_CHOICE(windows_name, "as-given", "common-release", "common-deadline", "common")

const Key workload_keys[] = {
    {ROW(WorkloadSpec, file, KEY_TEXT)},
    {ROW(WorkloadSpec, jobs, KEY_LIST), .nested = job_keys},
    {ROW(WorkloadSpec, generate, KEY_MAP), .nested = generate_keys},
    {ROW(WorkloadSpec, skip, KEY_WHOLE), .fallback = "0"},
    {ROW(WorkloadSpec, limit, KEY_COUNT)},
    {ROW(WorkloadSpec, slack, KEY_POSITIVE), .fallback = "2"},
    {ROW(WorkloadSpec, deadline, KEY_TEXT)},
    {ROW(WorkloadSpec, work, KEY_CHOICE), .fallback = "actual", .choice = work_name},
    {ROW(WorkloadSpec, windows, KEY_CHOICE), .fallback = "as-given", .choice = windows_name},
    {ROW(WorkloadSpec, allowance, KEY_NOT_NEGATIVE), .fallback = "0"},
    {ROW(WorkloadSpec, memory_bound, KEY_FRACTION), .fallback = "0"},
    {ROW(WorkloadSpec, columns, KEY_MAP), .nested = column_keys},
    {ROW(WorkloadSpec, time_unit, KEY_CHOICE), .fallback = "s", .choice = time_unit_symbol},
    {ROW(WorkloadSpec, cores_per_processor, KEY_COUNT), .fallback = "1"},
    {ROW(WorkloadSpec, flops, KEY_POSITIVE)},
    {0},
};

#define COLUMN_ROW(field, key)                                                                     \
    [field] = {.name = (key), .type = KEY_TEXT, .offset = (field) * sizeof(const Node *)}

const Key column_keys[] = {
    COLUMN_ROW(FIELD_ID, "id"),
    COLUMN_ROW(FIELD_SIZE, "size"),
    COLUMN_ROW(FIELD_WORK, "work"),
    COLUMN_ROW(FIELD_RELEASE, "release"),
    COLUMN_ROW(FIELD_DEADLINE, "deadline"),
    COLUMN_ROW(FIELD_ACTUAL_WORK, "actual_work"),
    COLUMN_ROW(FIELD_MEMORY_BOUND, "memory_bound"),
    COLUMN_ROW(FIELD_REQUESTED_TIME, "requested_time"),
    COLUMN_ROW(FIELD_START, "start"),
    COLUMN_ROW(FIELD_END, "end"),
    COLUMN_ROW(FIELD_WAIT, "wait"),
    [FIELD_COUNT] = {0},
};

const Key job_keys[] = {
    {ROW(JobSpec, id, KEY_TEXT)},
    {ROW(JobSpec, size, KEY_COUNT)},
    {ROW(JobSpec, work, KEY_POSITIVE)},
    {ROW(JobSpec, release, KEY_TIME)},
    {ROW(JobSpec, deadline, KEY_TIME)},
    {ROW(JobSpec, actual_work, KEY_POSITIVE)},
    {ROW(JobSpec, memory_bound, KEY_FRACTION)},
    {0},
};

const Key generate_keys[] = {
    {ROW(GenerateSpec, jobs, KEY_COUNT), .fallback = "200"},
    {ROW(GenerateSpec, seed, KEY_WHOLE), .fallback = "1"},
    {ROW(GenerateSpec, size, KEY_INTERVAL)},
    {ROW(GenerateSpec, work, KEY_INTERVAL), .fallback = "[1, 100]"},
    {ROW(GenerateSpec, release, KEY_INTERVAL), .fallback = "0"},
    {ROW(GenerateSpec, window, KEY_INTERVAL)},
    {0},
};

/* A source of jobs that an option sets wins over the file's. */
static bool choose_source(WorkloadSpec *spec, Location location, GError **error)
{
    const Node **sources[] = {&spec->file, &spec->jobs, &spec->generate};
    bool set_by_option = false;
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++)
        set_by_option |= *sources[i] && !(*sources[i])->from_file;
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        if (*sources[i] && set_by_option && (*sources[i])->from_file)
            *sources[i] = NULL;
        count += *sources[i] != NULL;
    }
    return count == 1 ||
           fail_at(error, location, "workload needs exactly one of file, jobs and generate");
}

static bool read_deadline(WorkloadSpec *spec, GError **error)
{
    static const char *const names[] = {
        [DEADLINES_RECORDED] = "recorded", [DEADLINES_BASELINE] = "baseline"};
    const Node *node = spec->deadline;
    spec->deadline_rule = node ? DEADLINES_COMMON : DEADLINES_OWN;
    for (size_t rule = DEADLINES_RECORDED; node && rule < G_N_ELEMENTS(names); rule++)
        if (g_ascii_strcasecmp(node->text, names[rule]) == 0)
            spec->deadline_rule = (DeadlineRule)rule;
    return spec->deadline_rule != DEADLINES_COMMON ||
           key_read_value(&(Key){.type = KEY_TIME}, node,
                          "workload.deadline, unless 'baseline' or 'recorded',",
                          &spec->common_deadline, error);
}

static bool is_given(const Node *map, const char *key)
{
    const Node *node = node_get(map, key);
    return node && node->kind != NODE_NULL;
}

static bool check_generated(const Node *map, const char *key, bool sound, const char *wanted,
                            GError **error)
{
    const Node *node = node_get(map, key);
    return sound || fail_at(error, (node ? node : map)->location, "workload.generate.%s must be %s",
                            key, wanted);
}

static bool read_generator(const Node *map, size_t processors, GenerateSpec *spec, GError **error)
{
    if (!keys_read(generate_keys, map, "workload.generate", spec, error))
        return false;
    if (isnan(spec->size.low))
        spec->size = (Interval){1, (double)CLAMP(processors, 1, DEFAULT_WIDEST_JOB)};
    const Interval size = spec->size;
    const bool whole =
        size.low >= 1 && size.low == floor(size.low) && size.high == floor(size.high);
    g_autofree char *few = g_strdup_printf("within the limit of %zu", MAX_JOBS);
    g_autofree char *narrow = g_strdup_printf("at most the machine's %zu processors", processors);
    return check_generated(map, "jobs", spec->jobs <= MAX_JOBS, few, error) &&
           check_generated(map, "size", whole, "whole numbers, 1 or more", error) &&
           check_generated(map, "size", !processors || size.high <= (double)processors, narrow,
                           error) &&
           check_generated(map, "work", spec->work.low >= MIN_MAGNITUDE, "positive", error) &&
           check_generated(map, "window", !(spec->window.low <= 0), "positive", error);
}

bool workload_spec_read(const Node *tree, size_t processors, WorkloadSpec *spec, GError **error)
{
    const Node *map = node_get(tree, "workload");
    map = map && map->kind == NODE_MAP ? map : NULL;
    if (!keys_read(workload_keys, map, "workload", spec, error) ||
        !choose_source(spec, (map ? map : tree)->location, error) || !read_deadline(spec, error) ||
        !keys_read(column_keys, spec->columns, "workload.columns", spec->column_of, error))
        return false;
    spec->slack_given = is_given(map, "slack");
    spec->cores_per_processor_given = is_given(map, "cores_per_processor");
    const size_t widest = processors * MIN(spec->cores_per_processor, MAX_PROCESSORS);
    return !spec->generate || read_generator(spec->generate, widest, &spec->generator, error);
}

static json_t *jobs_to_json(const Node *list)
{
    json_t *jobs = json_array();
    for (size_t i = 0; i < node_count(list); i++) {
        JobSpec job = {0};
        keys_read(job_keys, node_child(list, i), "workload.jobs", &job, NULL);
        json_array_append_new(jobs, keys_to_json(job_keys, &job));
    }
    return jobs;
}

json_t *workload_spec_to_json(const WorkloadSpec *spec)
{
    json_t *object = keys_to_json(workload_keys, spec);
    if (spec->jobs)
        json_object_set_new(object, "jobs", jobs_to_json(spec->jobs));
    if (spec->generate)
        json_object_set_new(object, "generate", keys_to_json(generate_keys, &spec->generator));
    if (spec->columns)
        json_object_set_new(object, "columns", keys_to_json(column_keys, spec->column_of));
    if (spec->deadline_rule == DEADLINES_COMMON)
        json_object_set_new(object, "deadline", json_real(spec->common_deadline));
    return object;
}
