/* A libFuzzer target for every reader. The input's first byte picks the reader, and the rest is the
 * file. tests/fuzz/run builds and runs it. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "input/platform/xml_prepare.h"
#include "input/scenario/scenario.h"
#include "input/schedule/schedule_file.h"
#include "input/text/yaml.h"
#include "input/workload/formats.h"
#include "input/workload/load.h"
#include "input/workload/readers.h"
#include "study/load.h"

#define MOST_JOBS 1000
#define MOST_BYTES (1 << 20)

typedef bool Reader(const char *path, GError **error);

static Scenario *small_scenario(void)
{
    g_autoptr(Node) tree = node_parse(
        "{platform: {processors: 8}, workload: {generate: {jobs: 3}}}", "scenario", NULL);
    return scenario_create(tree, NULL);
}

/* Whatever a reader accepts, the library must accept too. */
static bool insist_sound(Workload *loaded, const Machine *machine)
{
    g_autoptr(Workload) workload = loaded;
    if (!workload)
        return false;
    dvfs_problem problem = {
        .jobs = workload->jobs, .job_count = workload->count, .platform = machine->platform};
    problem.platform.processors = workload->processors;
    dvfs_error error;
    if (dvfs_problem_validate(&problem, &error) != DVFS_OK)
        g_error("%s", error.message);
    return true;
}

/* The scenarios under which a workload is read. Each takes other paths through the readers. */
static const char *const workload_scenarios[] = {
    "{platform: {processors: 8}, workload: {file: x}}",
    "{workload: {file: x, deadline: recorded, work: requested, allowance: 1}}",
    "{workload: {file: x, deadline: baseline, time_unit: min, cores_per_processor: 2}}",
    "{platform: {processors: 8}, workload: {file: x, columns: {id: 1, size: 2, work: 3, end: 4}}}",
};

static bool read_under(const char *yaml, const char *path, WorkloadReader *read, GError **error)
{
    g_autoptr(Node) tree = node_parse(yaml, "scenario", NULL);
    g_autoptr(Scenario) scenario = scenario_create(tree, NULL);
    g_autoptr(Text) text = text_load(path, MOST_BYTES, error);
    g_autoptr(WorkloadBuilder) builder = builder_create(&scenario->workload, scenario->planned);
    return text && read(text, builder, error) &&
           insist_sound(builder_finish(builder, (Location){path, 0}, error), scenario->planned);
}

static void insist_explained(bool succeeded, const GError *error)
{
    if (succeeded == (error != NULL))
        abort(); /* a failure without a message, or a message without a failure */
}

static bool read_workload(const char *path, WorkloadReader *read, GError **error)
{
    for (size_t i = 1; i < G_N_ELEMENTS(workload_scenarios); i++) {
        g_autoptr(GError) fault = NULL;
        const bool succeeded = read_under(workload_scenarios[i], path, read, &fault);
        insist_explained(succeeded, fault);
    }
    return read_under(workload_scenarios[0], path, read, error);
}

static bool read_any_format(const char *path, GError **error)
{
    return read_workload(path, workload_read_text, error);
}

static bool read_table(const char *path, GError **error)
{
    return read_workload(path, workload_read_table, error);
}

static bool read_swf(const char *path, GError **error)
{
    return read_workload(path, workload_read_swf, error);
}

static bool read_pbs(const char *path, GError **error)
{
    return read_workload(path, workload_read_pbs, error);
}

static bool read_batsim(const char *path, GError **error)
{
    return read_workload(path, workload_read_batsim, error);
}

static bool read_schedule(const char *path, GError **error)
{
    g_autoptr(Scenario) scenario = small_scenario();
    g_autoptr(Workload) workload = workload_load(&scenario->workload, scenario->planned, NULL);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    dvfs_schedule schedule = {0};
    const bool read = schedule_file_load(path, workload, &scenario->planned->platform, &schedule,
                                         texts, texts, error);
    dvfs_schedule_clear(&schedule);
    return read;
}

/* A scenario that names files is not followed out into the file system. */
static bool read_scenario(const char *path, GError **error)
{
    g_autoptr(Node) tree = node_load(path, error);
    if (tree && (node_find(tree, "platform.from") || node_find(tree, "execution.platform.from")))
        return true;
    g_autoptr(Scenario) scenario = tree ? scenario_create(tree, error) : NULL;
    if (!scenario)
        return false;
    json_decref(scenario_settings(scenario));
    return scenario->workload.file || scenario->workload.generator.jobs > MOST_JOBS ||
           insist_sound(workload_load(&scenario->workload, scenario->planned, error),
                        scenario->planned);
}

/* What follows the preparation is SimGrid's loader, in a process of its own. */
static bool read_xml(const char *path, GError **error)
{
    g_autoptr(Text) text = text_load(path, MOST_BYTES, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (!text || !xml_prepare(text, warnings, error))
        return false;
    g_free(xml_element_at(text, xml_line_of_host(text, "node1")));
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char marks[] = "acwpjsyx";
    static Reader *const readers[] = {read_any_format, read_table,    read_swf,      read_pbs,
                                      read_batsim,     read_schedule, read_scenario, read_xml};
    const char *mark = size > 0 && data[0] ? strchr(marks, data[0]) : NULL;
    if (!mark)
        return 0;
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    const int file = memfd_create("input", 0);
    if (write(file, data + 1, size - 1) != (ssize_t)(size - 1))
        abort();
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    g_autoptr(GError) error = NULL;
    const bool succeeded = readers[mark - marks](path, &error);
    insist_explained(succeeded, error);
    close(file);
    return 0;
}
