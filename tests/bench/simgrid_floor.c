/* The floor for executing a schedule: a bare SimGrid program that loads as many P-states and runs
 * as many execs, in the cheapest way known to us. It keeps no order, checks nothing and records
 * nothing.
 *
 *     simgrid_floor SCHEDULE.csv PROCESSORS
 */
#include <glib.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/plugins/energy.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "engine/simgrid/object_cache.h"

/* SimGrid searches all of an actor's execs whenever one ends. */
#define BATCH 32

typedef struct {
    GString *speeds;
    GString *wattages;
    GHashTable *pstate_of; /* by the text of the speed, which is interned */
    sg_host_t host;
    guint pstate;
} Host;

typedef struct {
    guint host;
    guint pstate;
    gboolean ends_batch;
    double work;
} Exec;

typedef struct {
    Host *hosts;
    size_t host_count;
    size_t pstate_count;
    GArray *execs;
} Floor;

typedef struct {
    const char *key;
    char speed[40];
    char wattage[40];
    double work;
} Row;

static void add_exec(Floor *floor, const Row *row, size_t processor)
{
    Host *host = &floor->hosts[processor % floor->host_count];
    gpointer found = NULL;
    if (!g_hash_table_lookup_extended(host->pstate_of, row->key, NULL, &found)) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): GLib's way to keep a number in a table */
        found = GUINT_TO_POINTER(g_hash_table_size(host->pstate_of));
        g_hash_table_insert(host->pstate_of, (gpointer)row->key, found);
        g_string_append(host->speeds, row->speed);
        g_string_append(host->wattages, row->wattage);
        floor->pstate_count++;
    }
    const Exec exec = {(guint)(host - floor->hosts), GPOINTER_TO_UINT(found), FALSE, row->work};
    g_array_append_val(floor->execs, exec);
}

static void read_row(Floor *floor, char *line)
{
    strsep(&line, ",");
    const double start = strtod(strsep(&line, ","), NULL);
    const double end = strtod(strsep(&line, ","), NULL);
    Row row = {.key = g_intern_string(strsep(&line, ","))};
    const double speed = strtod(row.key, NULL);
    row.work = (end - start) * speed;
    snprintf(row.speed, sizeof row.speed, ",%af", speed);
    snprintf(row.wattage, sizeof row.wattage, ",0:%a", speed * speed * speed);
    while (*line && *line != '\n') {
        const size_t first = strtoul(line, &line, 10);
        const size_t last = *line == '-' ? strtoul(line + 1, &line, 10) : first;
        for (size_t p = first; p <= last; p++)
            add_exec(floor, &row, p);
    }
    g_array_index(floor->execs, Exec, floor->execs->len - 1).ends_batch = TRUE;
}

static void load_platform(Floor *floor)
{
    FILE *xml = fdopen(memfd_create("platform", 0), "w");
    fputs("<?xml version='1.0'?><!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">"
          "<platform version=\"4.1\"><zone id=\"z\" routing=\"None\">",
          xml);
    for (size_t p = 0; p < floor->host_count; p++) {
        const Host *host = &floor->hosts[p];
        fprintf(
            xml,
            "<host id=\"%zu\" speed=\"%s\"><prop id=\"wattage_per_state\" value=\"%s\"/></host>", p,
            host->speeds->len ? host->speeds->str + 1 : "1f",
            host->wattages->len ? host->wattages->str + 1 : "0:1");
    }
    fputs("</zone></platform>\n", xml);
    fflush(xml);
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fileno(xml));
    simgrid_load_platform(path);
    fclose(xml);
    for (size_t p = 0; p < floor->host_count; p++) {
        g_autofree char *name = g_strdup_printf("%zu", p);
        floor->hosts[p].host = sg_host_by_name(name);
    }
}

static void run_execs(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    const Floor *floor = sg_actor_self_get_data();
    sg_exec_t batch[BATCH];
    size_t count = 0;
    for (guint i = 0; i < floor->execs->len; i++) {
        const Exec *exec = &g_array_index(floor->execs, Exec, i);
        Host *host = &floor->hosts[exec->host];
        if (host->pstate != exec->pstate)
            sg_host_set_pstate(host->host, host->pstate = exec->pstate);
        batch[count] = sg_actor_exec_init(exec->work);
        sg_exec_set_host(batch[count], host->host);
        sg_exec_start(batch[count++]);
        if (count < BATCH && !exec->ends_batch)
            continue;
        for (size_t k = 0; k < count; k++)
            if (k == 0 || !sg_exec_test(batch[k]))
                sg_exec_wait(batch[k]);
        count = 0;
    }
    double energy = 0;
    for (size_t p = 0; p < floor->host_count; p++)
        energy += sg_host_get_consumed_energy(floor->hosts[p].host);
    printf("{\"pstates\": %zu, \"execs\": %u, \"energy\": %.17g}\n", floor->pstate_count,
           floor->execs->len, energy);
    fflush(stdout);
    _exit(EXIT_SUCCESS);
}

static void read_schedule(Floor *floor, FILE *file)
{
    for (size_t p = 0; p < floor->host_count; p++)
        floor->hosts[p] =
            (Host){g_string_new(NULL), g_string_new(NULL), g_hash_table_new(NULL, NULL), NULL, 0};
    char *line = NULL;
    size_t capacity = 0;
    for (size_t number = 0; getline(&line, &capacity, file) > 0; number++)
        if (number > 0)
            read_row(floor, line);
    free(line);
}

int main(int argc, char **argv)
{
    const size_t processors = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    FILE *file = processors > 0 ? fopen(argv[1], "r") : NULL;
    if (!file) {
        fputs("usage: simgrid_floor SCHEDULE.csv PROCESSORS\n", stderr);
        return EXIT_FAILURE;
    }
    Floor floor = {g_new(Host, processors), processors, 0, g_array_new(FALSE, FALSE, sizeof(Exec))};
    read_schedule(&floor, file);
    fclose(file);
    char *options[] = {argv[0], "--log=root.thresh:error", NULL};
    object_cache_enable();
    simgrid_init(&(int){2}, options);
    sg_host_energy_plugin_init();
    load_platform(&floor);
    sg_actor_t actor = sg_actor_init("floor", floor.hosts[0].host);
    sg_actor_set_data(actor, &floor);
    sg_actor_start_(actor, run_execs, 0, NULL);
    simgrid_run();
    return EXIT_FAILURE;
}
