/* The commands sweep and merge. */
#include "cli/options.h"
#include "common/plural.h"
#include "output/shell_word.h"
#include "sweep/design/shard.h"
#include "sweep/findings/remarks.h"
#include "sweep/present/sweep_files.h"
#include "sweep/present/sweep_terminal.h"
#include "sweep/workers/supervisor.h"

#define MAX_LISTED_MESSAGES 10
#define MAX_LISTED_CELLS 1000

typedef enum {
    WHEN_COMPLETE,
    EVEN_IF_PARTIAL,
} WriteRule;

typedef struct {
    size_t total;
    size_t by_status[CELL_STATUS_COUNT];
} Tally;

static Tally tally_findings(const Findings *findings)
{
    Tally tally = {.total = findings->space.cell_count};
    for (CellStatus status = CELL_OK; status < CELL_STATUS_COUNT; status++)
        tally.by_status[status] = findings_count(findings, status);
    return tally;
}

static ExitStatus print_tally(Tally tally, bool as_json)
{
    json_t *object = json_pack("{sI}", "cells", (json_int_t)tally.total);
    g_autoptr(GString) line = g_string_new(NULL);
    for (CellStatus status = CELL_OK; status < CELL_STATUS_COUNT; status++) {
        const size_t count = tally.by_status[status];
        const char *name = cell_status_name(status);
        json_object_set_new(object, name, json_integer((json_int_t)count));
        if (count > 0)
            g_string_append_printf(line, "%s %zu %s", line->len ? "," : ":", count, name);
    }
    if (as_json)
        json_write(stdout, json_incref(object));
    else
        printf("%zu cell%s%s\n", tally.total, plural(tally.total), line->str);
    json_decref(object);
    return tally.by_status[CELL_MISSING] + tally.by_status[CELL_FAILED] > 0 ? STATUS_FOUND_FAULTS
                                                                            : STATUS_DONE;
}

static void print_messages(const char *kind, GPtrArray *messages)
{
    for (guint i = 0; i < MIN(messages->len, MAX_LISTED_MESSAGES); i++)
        fprintf(stderr, "dvfsim: %s: %s\n", kind, (const char *)messages->pdata[i]);
    if (messages->len > MAX_LISTED_MESSAGES)
        fprintf(stderr, "dvfsim: %s: %u more in results.csv\n", kind,
                messages->len - MAX_LISTED_MESSAGES);
    g_ptr_array_unref(messages);
}

static void print_cell(const char *kind, const Space *space, size_t cell, const char *message)
{
    g_autofree char *values = space_describe(space, ALL_AXES, cell);
    g_autofree char *safe = printable(values);
    fprintf(stderr, "dvfsim: %s cell %zu: %s%s%s\n", kind, cell, safe, message ? ": " : "",
            message ? message : "");
}

static void print_missing(const Findings *findings)
{
    size_t count = 0;
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        if (findings->rows[cell].status == CELL_MISSING && count++ < MAX_LISTED_CELLS)
            print_cell("missing", &findings->space, cell, NULL);
    if (count > MAX_LISTED_CELLS)
        fprintf(stderr, "dvfsim: and %zu more\n", count - MAX_LISTED_CELLS);
    fprintf(stderr,
            "dvfsim: no results were written; the same sweep command, in dvfsim %s, runs what is "
            "missing, and 'dvfsim merge --partial' writes the cells that are done\n",
            findings->release);
}

/* Write the results of a folder. */
static ExitStatus conclude(const char *path, WriteRule rule, bool as_json, GError **error)
{
    g_autoptr(Findings) findings = store_load(path, error);
    if (!findings)
        return STATUS_BAD_INPUT;
    const Tally tally = tally_findings(findings);
    if (tally.by_status[CELL_MISSING] > 0 && rule == WHEN_COMPLETE) {
        print_missing(findings);
        return print_tally(tally, as_json);
    }
    if (!sweep_write(findings, path, error))
        return STATUS_BAD_INPUT;
    print_messages("warning", findings_warnings(findings));
    print_messages("inapplicable", findings_messages(findings, CELL_INAPPLICABLE));
    print_messages("failed", findings_messages(findings, CELL_FAILED));
    if (!as_json)
        sweep_print(stdout, findings);
    const ExitStatus status = print_tally(tally, as_json);
    g_autofree char *shown = printable(path);
    if (!as_json)
        printf("results.csv and report.html are in %s\n", shown);
    return status;
}

/* A failure may have been the machine's, such as a lack of memory, so it is tried again. */
static GArray *unfinished(const Store *store, const GArray *cells)
{
    GArray *left = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (guint i = 0; i < cells->len; i++) {
        g_auto(SweepRow) row = store_get(store, g_array_index(cells, size_t, i));
        if (row.status == CELL_MISSING || row.status == CELL_FAILED)
            g_array_append_val(left, g_array_index(cells, size_t, i));
    }
    return left;
}

/* With `name_failures`, the first failed cells are also printed. */
static Tally tally_cells(const Sweep *sweep, const GArray *cells, bool name_failures)
{
    Tally tally = {.total = cells->len};
    for (guint i = 0; i < cells->len; i++) {
        const size_t cell = g_array_index(cells, size_t, i);
        g_auto(SweepRow) row = store_get(sweep->store, cell);
        if (tally.by_status[row.status]++ < MAX_LISTED_MESSAGES && row.status == CELL_FAILED &&
            name_failures)
            print_cell("failed", &sweep->experiment->space, cell, row.message);
    }
    return tally;
}

static SupervisorOutcome run_cells(Sweep sweep, const GArray *cells, Cores given, GError **error)
{
    const Cores cores = cores_share(given, cells->len);
    g_autofree char *activity = g_strdup_printf("Running %u cells", cells->len);
    sweep.activity = activity;
    sweep.threads = cores.threads;
    return supervisor_run(&sweep, cells, cores.jobs, error);
}

static ExitStatus run_shard(const Sweep *sweep, Shard shard, const Options *options, GError **error)
{
    const bool as_json = options->json;
    g_autoptr(GArray) cells =
        shard_cells(shard, &sweep->experiment->space, experiment_execution_axes(sweep->experiment));
    g_autoptr(GArray) left = unfinished(sweep->store, cells);
    if (left->len < cells->len)
        fprintf(stderr, "dvfsim: %u of %u cells are already done\n", cells->len - left->len,
                cells->len);
    const SupervisorOutcome outcome = run_cells(*sweep, left, options->cores, error);
    if (outcome == SUPERVISOR_FAILED)
        return STATUS_INTERNAL;
    if (outcome == SUPERVISOR_INTERRUPTED) {
        fputs("dvfsim: interrupted; the same command runs the rest\n", stderr);
        print_tally(tally_cells(sweep, cells, false), as_json);
        return STATUS_FOUND_FAULTS;
    }
    if (shard.count == 1)
        return conclude(sweep->store->path, WHEN_COMPLETE, as_json, error);
    if (!as_json)
        printf("Shard %zu/%zu is done; dvfsim merge joins the shards\n", shard.index, shard.count);
    return print_tally(tally_cells(sweep, cells, true), as_json);
}

static void warn_of_overridden(const Options *options, const Space *space)
{
    for (size_t i = 0; i < space->axis_count; i++)
        if (options_set_key(options, space->axes[i].key))
            fprintf(stderr, "dvfsim: warning: %s is both set and varied; it varies\n",
                    space->axes[i].key);
}

/* Releases differ in their results, so none adds cells to another's folder. */
static ExitStatus reopen(const char *path, const char *release, bool as_json, GError **error)
{
    g_autoptr(Findings) findings = store_load(path, error);
    if (!findings)
        return STATUS_BAD_INPUT;
    const size_t missing = findings_count(findings, CELL_MISSING);
    if (missing == 0)
        return conclude(path, WHEN_COMPLETE, as_json, error);
    g_autofree char *quoted = shell_word(path);
    fail(error,
         "%s was begun by dvfsim %s, and lacks %zu of its %zu cells. This is " DVFSIM_VERSION
         ", whose results may differ, so it has left the folder as it is. You can:\n"
         "  run the whole study with this version, by giving another --out;\n"
         "  write the results of the cells that are done: dvfsim merge %s --partial;\n"
         "  or finish it with dvfsim %s, after which either version merges it",
         path, release, missing, findings->space.cell_count, quoted, release);
    return STATUS_BAD_INPUT;
}

static Experiment *load_experiment(const Options *options, char *const *varied, GError **error)
{
    g_autoptr(Node) tree = options_scenario_tree(options, error);
    g_autoptr(Experiment) experiment = tree ? experiment_create(tree, varied, options->settings,
                                                                options_for_run(options, 1), error)
                                            : NULL;
    if (experiment && options->scheduler &&
        space_axes_in(&experiment->space, "scheduler.algorithm")) {
        fail(error, "--scheduler takes the place of the algorithm, so scheduler.algorithm cannot "
                    "vary; 'dvfsim compare --scheduler' sets it beside the others");
        return NULL;
    }
    return g_steal_pointer(&experiment);
}

static ExitStatus run_experiment(const Options *options, const Experiment *experiment, Shard shard,
                                 GError **error)
{
    g_autofree char *begun_by = store_release(options->out);
    const char *release = begun_by ? begun_by : DVFSIM_VERSION;
    g_autoptr(Identity) identity = identity_create(experiment, release, error);
    if (!identity)
        return STATUS_BAD_INPUT;
    g_autofree char *name = g_path_get_basename(options->operand);
    const Manifest manifest = {identity->digest, name, options->scheduler, &experiment->space};
    g_autoptr(Store) store = store_claim(options->out, &manifest, error);
    if (!store)
        return STATUS_BAD_INPUT;
    if (!g_str_equal(release, DVFSIM_VERSION))
        return reopen(options->out, release, options->json, error);
    warn_of_overridden(options, &experiment->space);
    const Sweep sweep = {.experiment = experiment, .identity = identity, .store = store};
    return run_shard(&sweep, shard, options, error);
}

static ExitStatus sweep_main(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(GStrv) varied = NULL;
    g_autofree char *shard_option = NULL;
    const GOptionEntry own[] = {
        {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &varied,
         "Vary a scenario key over a,b,c or from:to:step; repeatable", "KEY=VALUES"},
        {"shard", 0, 0, G_OPTION_ARG_FILENAME, &shard_option,
         "Run part I of N, from 0 (default: as the Slurm array says)", "I/N"},
        {0},
    };
    g_auto(Options) options = {0};
    Shard shard;
    if (!options_parse(&options, command, own, argc, argv, error) ||
        !(options.out || fail(error, "sweep needs --out DIR, where it keeps its cells")) ||
        !shard_choose(shard_option, &shard, error))
        return STATUS_BAD_INPUT;
    g_autoptr(Experiment) experiment = load_experiment(&options, varied, error);
    return experiment ? run_experiment(&options, experiment, shard, error) : STATUS_BAD_INPUT;
}

static ExitStatus merge_main(const Command *command, int argc, char **argv, GError **error)
{
    gboolean partial = FALSE;
    const GOptionEntry own[] = {
        {"partial", 0, 0, G_OPTION_ARG_NONE, &partial,
         "Write the results even if cells are missing", NULL},
        {0},
    };
    g_auto(Options) options = {0};
    if (!options_parse(&options, command, own, argc, argv, error))
        return STATUS_BAD_INPUT;
    return conclude(options.operand, partial ? EVEN_IF_PARTIAL : WHEN_COMPLETE, options.json,
                    error);
}

const Command sweep_command = {
    .name = "sweep",
    .operand = "INPUT",
    .summary = "Run every combination of some keys' values, on all cores",
    .examples = "  dvfsim sweep scenarios/alpha-sensitivity.yaml --out alpha\n"
                "  dvfsim sweep log.swf --vary workload.slack=1.5:4:0.5 \\\n"
                "      --vary scheduler.algorithm=best,race --out slack\n"
                "  dvfsim sweep study.yaml --shard 0/4 --out study\n",
    .takes_scenario = true,
    .takes_scheduler = true,
    .takes_jobs = true,
    .takes_json = true,
    .main = sweep_main,
};

const Command merge_command = {
    .name = "merge",
    .operand = "DIR",
    .summary = "Join a sweep's shards into its results, or name the missing cells",
    .examples = "  dvfsim merge study\n",
    .takes_json = true,
    .main = merge_main,
};
