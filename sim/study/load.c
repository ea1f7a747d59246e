#include "study/load.h"

#include "engine/simgrid/host_list.h"
#include "input/platform/platform.h"
#include "input/scenario/scenario.h"

Scenario *scenario_create(const Node *tree, GError **error)
{
    return scenario_read(tree, host_list_load, error);
}

Machine *machine_load(const Node *map, GPtrArray *files, GPtrArray *warnings, GError **error)
{
    const LoadContext context = {
        .files = files, .warnings = warnings, .list_hosts = host_list_load};
    g_autoptr(Machine) planned = NULL;
    g_autoptr(Machine) actual = NULL;
    if (!platform_load(map, NULL, context, &planned, &actual, error))
        return NULL;
    return g_steal_pointer(&planned);
}
