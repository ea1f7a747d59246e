#include "input/platform/speed_unit.h"

#include "input/platform/host_kind.h"

/* Two top frequencies that are further apart than this are in different units. */
#define MAX_FREQUENCY_RATIO 30

static bool check_same_unit(double frequency, const Machine *planned, Location location,
                            GError **error)
{
    const double ratio = frequency / planned->frequency;
    return (ratio <= MAX_FREQUENCY_RATIO && ratio >= 1.0 / MAX_FREQUENCY_RATIO) ||
           fail_at(error, location,
                   "the top frequency is %.15g in platform and %.15g in execution.platform; write "
                   "both in one unit",
                   planned->frequency, frequency);
}

static void warn_unrelated(const MachineBuilder *builder, const char *remedy)
{
    warn(builder->context.warnings,
         "nothing says how fast execution.platform is beside the planned platform, so its fastest "
         "P-state is taken as speed 1; to relate the two, %s",
         remedy);
}

static void divide_speeds(Machine *machine, double divisor)
{
    for (guint i = 0; i < machine->kinds->len; i++)
        host_kind_divide_speeds(machine_kind(machine, i), divisor);
    machine->flops *= divisor;
    machine->frequency *= divisor;
}

bool speed_unit_adopt(MachineBuilder *builder, const Machine *planned, const Node *from,
                      GError **error)
{
    Machine *machine = builder->machine;
    const double flops = planned->flops_known ? planned->flops : builder->context.workload_flops;
    if (machine->flops_known && flops > 0) {
        divide_speeds(machine, flops / machine->flops);
    } else if (machine->frequency > 0 && planned->frequency > 0) {
        if (!check_same_unit(machine->frequency, planned, from->location, error))
            return false;
        divide_speeds(machine, planned->frequency / machine->frequency);
    } else if (machine->flops_known) {
        warn_unrelated(builder, "set workload.flops to the flop/s of the planned speed 1");
    } else if (machine->frequency > 0) {
        warn_unrelated(builder, "give the P-states of both by frequency");
    }
    return true;
}

bool speed_unit_convert_frequencies(MachineBuilder *builder, const Machine *planned,
                                    const Node *list, PstateList *pstates, GError **error)
{
    double unit = pstates_top(pstates);
    if (planned && planned->frequency > 0) {
        if (!check_same_unit(unit, planned, list->location, error))
            return false;
        unit = planned->frequency;
    } else if (planned) {
        warn_unrelated(builder, "give the P-states of both by frequency");
    }
    for (guint i = 0; i < pstates->items->len; i++)
        g_array_index(pstates->items, dvfs_pstate, i).speed /= unit;
    builder->machine->frequency = unit;
    return true;
}
