#include "input/platform/pstates.h"

#include <math.h>

#include "common/limits.h"
#include "input/keys/platform_keys.h"

static bool read_pstate(const Node *item, const char *name, dvfs_pstate *pstate, GError **error)
{
    pstate->power = NAN;
    if (item->kind != NODE_MAP)
        return key_read_value(&pstate_keys[0], item, "a P-state's speed", &pstate->speed, error);
    if (!keys_read(pstate_keys, item, name, pstate, error))
        return false;
    return !isnan(pstate->speed) || fail_at(error, item->location, "a P-state needs a speed");
}

bool pstates_read(const Node *list, const char *section, GArray *pstates, GError **error)
{
    g_autofree char *name = g_strconcat(section, ".pstates", NULL);
    if (node_count(list) > MAX_PSTATES)
        return fail_at(error, list->location, "more P-states than the limit of %zu", MAX_PSTATES);
    for (size_t i = 0; i < node_count(list); i++) {
        dvfs_pstate pstate = {0};
        if (!read_pstate(node_child(list, i), name, &pstate, error))
            return false;
        g_array_append_val(pstates, pstate);
    }
    const double repeated = pstates_sort(pstates);
    return isnan(repeated) ||
           fail_at(error, list->location, "%s has the speed %g twice", name, repeated);
}
