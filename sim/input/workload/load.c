#include "input/workload/load.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/random.h"
#include "input/keys/workload_keys.h"
#include "input/workload/formats.h"

static char *name_of(const char *path)
{
    g_autofree char *plain = path_without_packing(path);
    g_autofree char *base = g_path_get_basename(plain);
    char *dot = strrchr(base, '.');
    if (dot && dot > base)
        *dot = '\0';
    return printable(base);
}

static void warn_of_guessed_ids(Workload *workload)
{
    for (size_t j = 0; j < workload->count; j++) {
        if (!g_str_is_ascii(workload->ids[j])) {
            warn(workload->warnings,
                 "the workload is not UTF-8, and ids such as '%.80s' were read as Windows-1252",
                 workload->ids[j]);
            return;
        }
    }
}

static Workload *load_file(const WorkloadSpec *spec, const Machine *machine, GError **error)
{
    g_autofree char *path = node_path(spec->file);
    g_autoptr(Text) text = text_load(path, MAX_FILE_BYTES, error);
    if (!text) {
        if (spec->file->from_file)
            g_prefix_error(error, "%s:%zu: ", spec->file->location.source,
                           spec->file->location.line);
        return NULL;
    }
    g_autoptr(WorkloadBuilder) builder = builder_create(spec, machine);
    if (!workload_read_text(text, builder, error))
        return NULL;
    const Location file = {text->path, 0};
    const bool guessed_encoding = text->guessed_encoding;
    g_clear_pointer(&text, text_destroy); /* a baseline is planned next, and needs the memory */
    Workload *workload = builder_finish(builder, file, error);
    if (!workload)
        return NULL;
    workload->name = name_of(path);
    if (guessed_encoding)
        warn_of_guessed_ids(workload);
    return workload;
}

static bool add_listed(const Node *list, WorkloadBuilder *builder, GError **error)
{
    for (size_t i = 0; i < node_count(list); i++) {
        const Node *item = node_child(list, i);
        JobSpec job = {0};
        if (!keys_read(job_keys, item, "workload.jobs", &job, error))
            return false;
        JobRecord record = job_record_blank(item->location);
        record.id = job.id ? job.id->text : NULL;
        record.size = job.size ? (double)job.size : NAN;
        record.work = job.work;
        record.release = job.release;
        record.deadline = job.deadline;
        record.actual_work = job.actual_work;
        record.memory_bound = job.memory_bound;
        if (!builder_add(builder, record, error))
            return false;
    }
    return true;
}

static double draw(dvfs_random *random, Interval interval)
{
    return interval.low + (interval.high - interval.low) * random_uniform(random);
}

/* Each job takes four draws, so changing one range leaves the other fields as they were. */
static bool add_generated(const WorkloadSpec *spec, WorkloadBuilder *builder, GError **error)
{
    const GenerateSpec *ranges = &spec->generator;
    dvfs_random random = random_stream(ranges->seed, "workload");
    for (uint64_t i = 0; i < ranges->jobs; i++) {
        JobRecord record = job_record_blank(spec->generate->location);
        const double size = draw(&random, (Interval){ranges->size.low, ranges->size.high + 1});
        record.size = fmin(floor(size), ranges->size.high);
        record.work = draw(&random, ranges->work);
        record.release = draw(&random, ranges->release);
        record.deadline = record.release + draw(&random, ranges->window);
        if (!builder_add(builder, record, error))
            return false;
    }
    return true;
}

Workload *workload_load(const WorkloadSpec *spec, const Machine *machine, GError **error)
{
    if (spec->file)
        return load_file(spec, machine, error);
    g_autoptr(WorkloadBuilder) builder = builder_create(spec, machine);
    if (!(spec->jobs ? add_listed(spec->jobs, builder, error)
                     : add_generated(spec, builder, error)))
        return NULL;
    Workload *workload =
        builder_finish(builder, (spec->jobs ? spec->jobs : spec->generate)->location, error);
    if (workload)
        workload->name = g_strdup(spec->jobs ? "inline" : "generated");
    return workload;
}
