#include "cli/options.h"
#include "output/platform_view.h"
#include "output/terminal.h"
#include "study/load.h"

static ExitStatus show_platform(const Command *command, int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, command, NULL, argc, argv, error))
        return STATUS_BAD_INPUT;
    const Location nowhere = {NULL, 0};
    g_autoptr(Node) map = node_create(NODE_MAP, NULL, nowhere);
    node_put(map, "from", node_create(NODE_SCALAR, options.operand, nowhere));
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(Machine) machine = machine_load(map, files, warnings, error);
    if (!machine)
        return STATUS_BAD_INPUT;
    if (machine->kind_of)
        warn(warnings, "the hosts are unequal: plans are for the slowest, and have no lower bound");
    terminal_write_warnings(warnings);
    if (options.json)
        platform_write_json(stdout, machine, warnings);
    else
        platform_write_table(stdout, machine);
    return STATUS_DONE;
}

const Command platform_command = {
    .name = "platform",
    .operand = "NAME|FILE",
    .summary = "Show a platform's P-states, fitted power curve and cheapest speed",
    .examples = "  dvfsim platform taurus\n"
                "  dvfsim platform cluster.xml --json",
    .takes_json = true,
    .main = show_platform,
};
