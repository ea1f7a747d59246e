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
#include "study/load.h"

#define MOST_JOBS 1000

typedef bool Reader(const char *path, GError **error);
typedef bool FormatReader(Text *text, WorkloadBuilder *builder, GError **error);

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
    dvfs_problem problem = {workload->jobs, workload->count, machine->platform, 0};
    problem.platform.processors = workload->processors;
    dvfs_error error;
    if (dvfs_problem_validate(&problem, &error) != DVFS_OK)
        g_error("%s", error.message);
    return true;
}

static bool read_workload(const char *path, FormatReader *read, bool is_log, GError **error)
{
    g_autoptr(Scenario) scenario = small_scenario();
    g_autoptr(Text) text = text_load(path, 1 << 20, error);
    scenario->workload.generate = NULL;
    g_autoptr(WorkloadBuilder) builder =
        builder_create(&scenario->workload, scenario->planned, is_log);
    return text && read(text, builder, error) &&
           insist_sound(builder_finish(builder, (Location){path, 0}, error), scenario->planned);
}

static bool read_csv(const char *path, GError **error)
{
    return read_workload(path, workload_read_csv, false, error);
}

static bool read_swf(const char *path, GError **error)
{
    return read_workload(path, workload_read_swf, true, error);
}

static bool read_batsim(const char *path, GError **error)
{
    return read_workload(path, workload_read_batsim, true, error);
}

static bool read_schedule(const char *path, GError **error)
{
    g_autoptr(Scenario) scenario = small_scenario();
    g_autoptr(Workload) workload = workload_load(&scenario->workload, scenario->planned, NULL);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    dvfs_schedule schedule = {0};
    const bool read = schedule_file_read(path, workload, &schedule, texts, texts, error);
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
    g_autoptr(Text) text = text_load(path, 1 << 20, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (!text || !xml_prepare(text, warnings, error))
        return false;
    g_free(xml_element_at(text, xml_line_of_host(text, "node1")));
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char marks[] = "cwjsyx";
    static Reader *const readers[] = {read_csv,      read_swf,      read_batsim,
                                      read_schedule, read_scenario, read_xml};
    const char *mark = size > 0 && data[0] ? strchr(marks, data[0]) : NULL;
    if (!mark)
        return 0;
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    const int file = memfd_create("input", 0);
    if (write(file, data + 1, size - 1) != (ssize_t)(size - 1))
        abort();
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
    g_autoptr(GError) error = NULL;
    if (readers[mark - marks](path, &error) == (error != NULL))
        abort(); /* a failure without a message, or a message without a failure */
    close(file);
    return 0;
}
