/* The commands run, plan and validate. */
#include "study/run.h"
#include "cli/options.h"
#include "input/scenario/scenario.h"
#include "input/workload/load.h"
#include "output/run_files.h"
#include "output/summary.h"
#include "output/terminal.h"
#include "study/load.h"
#include "sweep/storage/store.h"

/* The `sweep` section is not used here, but a slip in it should not go unnoticed. */
static bool check_sweep_section(Scenario *scenario, GError **error)
{
    const Node *sweep = node_get(scenario->tree, "sweep");
    for (size_t i = 0; i < node_count(sweep); i++)
        if (!scenario_key_check(node_child(sweep, i)->key, node_child(sweep, i)->location, error))
            return false;
    if (node_count(sweep) > 0)
        warn(scenario->warnings,
             "this is one run; 'dvfsim sweep' runs the scenario's sweep section");
    return true;
}

static Scenario *load_scenario(const Options *options, GError **error)
{
    g_autoptr(Node) tree = options_scenario_tree(options, error);
    g_autoptr(Scenario) scenario = tree ? scenario_create(tree, error) : NULL;
    return scenario && check_sweep_section(scenario, error) ? g_steal_pointer(&scenario) : NULL;
}

static bool check_out(const char *path, const Scenario *scenario, GError **error)
{
    return store_check_absent(path, error) &&
           results_check_folder(path, scenario->input_files, error);
}

static bool compute(Results *results, Scenario *scenario, const char *schedule_path, GError **error)
{
    Progress progress = progress_start();
    const bool done =
        (schedule_path ? run_read_schedule(results, schedule_path, error)
                       : run_plan(results, &progress, error)) &&
        (results->kind == COMMAND_PLAN ? run_bound(results, &progress, error)
                                       : run_execute(results, scenario, &progress, error));
    progress_clear(&progress);
    return done;
}

static ExitStatus present(const Results *results, bool json)
{
    g_autoptr(GPtrArray) warnings = results_warnings(results);
    terminal_write_warnings(warnings);
    (json ? summary_write_json : terminal_write_results)(stdout, results);
    const bool faulty = results->violations.count > 0 ||
                        (results->measurement && results->measurement->totals.deadline_misses > 0);
    return results->kind == COMMAND_VALIDATE && faulty ? STATUS_FOUND_FAULTS : STATUS_DONE;
}

static ExitStatus carry_out(RunKind kind, const Options *options, const char *schedule_path,
                            GError **error)
{
    g_autoptr(Scenario) scenario = load_scenario(options, error);
    if (!scenario)
        return STATUS_BAD_INPUT;
    scenario->options = options_for_run(options, 1);
    if (schedule_path)
        g_ptr_array_add(scenario->input_files, g_strdup(schedule_path));
    g_autoptr(Workload) workload = workload_load(&scenario->workload, scenario->planned, error);
    g_autoptr(Results) results = workload ? run_create(scenario, workload, error) : NULL;
    if (!results || (options->out && !check_out(options->out, scenario, error)))
        return STATUS_BAD_INPUT;
    results->kind = kind;
    if (!compute(results, scenario, schedule_path, error) ||
        (options->out && !results_write(results, options->out, error)))
        return STATUS_BAD_INPUT;
    return present(results, options->json);
}

static ExitStatus plan_or_run(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, command, NULL, argc, argv, error))
        return STATUS_BAD_INPUT;
    return carry_out(command == &plan_command ? COMMAND_PLAN : COMMAND_RUN, &options, NULL, error);
}

static ExitStatus validate(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    g_autofree char *schedule_path = NULL;
    const GOptionEntry own[] = {
        {"schedule", 0, 0, G_OPTION_ARG_FILENAME, &schedule_path,
         "A CSV of job,start,end,speed,processors, or Batsim's jobs.csv", "FILE"},
        {0},
    };
    if (!options_parse(&options, command, own, argc, argv, error) ||
        (!schedule_path && !fail(error, "validate needs --schedule FILE")))
        return STATUS_BAD_INPUT;
    return carry_out(COMMAND_VALIDATE, &options, schedule_path, error);
}

const Command run_command = {
    .name = "run",
    .operand = "INPUT",
    .summary = "Plan, check, execute in SimGrid and report",
    .examples = "  dvfsim run scenarios/quickstart.yaml --out out\n"
                "  dvfsim run jobs.csv -m 64 --alpha 2.5 --json\n"
                "  dvfsim run log.swf.gz --platform taurus --set workload.work=requested\n"
                "  dvfsim run log.swf.gz --scheduler 'python3 examples/fcfs.py'",
    .takes_scenario = true,
    .takes_scheduler = true,
    .takes_json = true,
    .main = plan_or_run,
};

const Command plan_command = {
    .name = "plan",
    .operand = "INPUT",
    .summary = "Plan and check, without executing",
    .examples = "  dvfsim plan jobs.csv -m 64 --out plan\n"
                "  dvfsim plan log.swf --algorithm two-stage --set workload.windows=common",
    .takes_scenario = true,
    .takes_json = true,
    .main = plan_or_run,
};

const Command validate_command = {
    .name = "validate",
    .operand = "INPUT",
    .summary = "Check and execute a schedule from any source; exit 1 on a violation or miss",
    .examples = "  dvfsim validate jobs.csv -m 64 --schedule plan/schedule.csv\n"
                "  dvfsim validate study.yaml --schedule mine.csv --set scheduler.preemption=true",
    .takes_scenario = true,
    .takes_json = true,
    .main = validate,
};
