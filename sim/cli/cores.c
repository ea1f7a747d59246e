#include "cli/cores.h"

#include <sched.h>

#include "common/error.h"
#include "sweep/workers/supervisor.h"

#define MAX_CORES MAX_SWEEP_JOBS

static size_t available(void)
{
    cpu_set_t allowed;
    size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed)
                                                                       : g_get_num_processors();
    /* Slurm does not bind a task to its cores on every cluster. */
    const char *granted = g_getenv("SLURM_CPUS_PER_TASK");
    guint64 limit = 0;
    if (granted && g_ascii_string_to_unsigned(granted, 10, 1, cores, &limit, NULL))
        cores = limit;
    return MIN(cores, MAX_CORES);
}

static bool parse_count(const char *option, const char *text, size_t *count, GError **error)
{
    guint64 number = 0;
    if (g_strcmp0(text, "all") == 0)
        number = available();
    else if (text && !g_ascii_string_to_unsigned(text, 10, 1, MAX_CORES, &number, NULL))
        return fail(error, "%s takes a number from 1 to %d, or 'all', not '%s'", option, MAX_CORES,
                    text);
    *count = number;
    return true;
}

bool cores_parse(const char *jobs, const char *threads, Cores *cores, GError **error)
{
    return parse_count("--jobs", jobs, &cores->jobs, error) &&
           parse_count("--threads", threads, &cores->threads, error);
}

Cores cores_share(Cores given, size_t runs)
{
    Cores cores = given;
    if (cores.jobs == 0)
        cores.jobs = MAX(available() / MAX(given.threads, 1), 1);
    if (cores.threads == 0)
        cores.threads = cores.jobs > 1 && runs > 1 ? 1 : available();
    return cores;
}
