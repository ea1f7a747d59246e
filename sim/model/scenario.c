#include "model/scenario.h"

bool scenario_is_online(const Scenario *scenario)
{
    return scenario->options.scheduler_command ||
           scenario->scheduler.algorithm >= DVFS_ALGORITHM_COUNT;
}

const char *scenario_algorithm_name(const Scenario *scenario)
{
    return scenario->options.scheduler_command
               ? "external"
               : scheduler_algorithm_name(scenario->scheduler.algorithm);
}

void scenario_destroy(Scenario *scenario)
{
    if (!scenario)
        return;
    node_destroy(scenario->tree);
    machine_destroy(scenario->planned);
    machine_destroy(scenario->actual);
    g_array_unref(scenario->execution.events);
    g_ptr_array_unref(scenario->input_files);
    g_ptr_array_unref(scenario->warnings);
    g_free(scenario);
}
