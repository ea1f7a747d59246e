#include "model/scenario.h"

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
