/* The command compare. */
#include "cli/options.h"
#include "compare/compare_files.h"
#include "compare/compare_terminal.h"
#include "compare/measure.h"
#include "compare/setup.h"
#include "output/terminal.h"

#define SEVERAL_RUNS 2

static ExitStatus present(const Comparison *comparison, const Options *options)
{
    terminal_write_warnings(comparison->warnings);
    (options->json ? comparison_write_json : comparison_print)(stdout, comparison);
    for (guint i = 0; i < comparison->rows->len; i++)
        if (comparison_row(comparison, i)->result.status == CELL_FAILED)
            return STATUS_FOUND_FAULTS;
    return STATUS_DONE;
}

static ExitStatus carry_out(const Request *request, const Options *options, GError **error)
{
    g_autoptr(Comparison) comparison = comparison_set_up(request, error);
    if (!comparison || (options->out && !comparison_check_folder(comparison, options->out, error)))
        return STATUS_BAD_INPUT;
    const SupervisorOutcome outcome = comparison_measure(comparison, error);
    if (outcome == SUPERVISOR_INTERRUPTED) {
        fputs("dvfsim: interrupted; nothing was written\n", stderr);
        return STATUS_FOUND_FAULTS;
    }
    if (outcome == SUPERVISOR_FAILED ||
        (options->out && !comparison_write(comparison, options->out, error)))
        return STATUS_BAD_INPUT;
    return present(comparison, options);
}

static ExitStatus compare_main(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, command, NULL, argc, argv, error))
        return STATUS_BAD_INPUT;
    if (options.out && !store_check_absent(options.out, error))
        return STATUS_BAD_INPUT;
    g_autoptr(Node) tree = options_scenario_tree(&options, error);
    if (!tree)
        return STATUS_BAD_INPUT;
    g_autofree char *arguments = options_words_without(&options, "scheduler.algorithm");
    const Request request = {.input = options.operand,
                             .tree = tree,
                             .arguments = arguments,
                             .run = options_for_run(&options, SEVERAL_RUNS),
                             .jobs = cores_share(options.cores, SEVERAL_RUNS).jobs};
    return carry_out(&request, &options, error);
}

const Command compare_command = {
    .name = "compare",
    .operand = "INPUT",
    .summary = "Set the ways to save energy side by side: slowing down, sleep, planning",
    .examples = "  dvfsim compare log.swf.gz --platform taurus --out comparison\n"
                "  dvfsim compare log.swf.gz --platform taurus --set workload.memory_bound=0.5",
    .takes_scenario = true,
    .takes_scheduler = true,
    .takes_jobs = true,
    .chooses_algorithm = true,
    .takes_json = true,
    .main = compare_main,
};
