#include "input/platform/pstates.h"

#include <math.h>

#include "common/limits.h"
#include "input/keys/platform_keys.h"

static bool read_item(const Node *item, const char *name, PstateSpec *spec, GError **error)
{
    *spec = (PstateSpec){.pstate.power = NAN, .frequency = NAN};
    if (item->kind != NODE_MAP)
        return key_read_value(&(Key){.type = KEY_POSITIVE}, item, "a P-state's speed",
                              &spec->pstate.speed, error);
    if (!keys_read(pstate_keys, item, name, spec, error))
        return false;
    if (isnan(spec->pstate.speed) && isnan(spec->frequency))
        return fail_at(error, item->location, "a P-state needs a speed or a frequency");
    return isnan(spec->pstate.speed) || isnan(spec->frequency) ||
           fail_at(error, item->location, "a P-state has a speed or a frequency, not both");
}

bool pstates_read(const Node *list, const char *section, PstateList *pstates, GError **error)
{
    g_autofree char *name = g_strconcat(section, ".pstates", NULL);
    if (node_count(list) > MAX_PSTATES)
        return fail_at(error, list->location, "more P-states than the limit of %zu", MAX_PSTATES);
    for (size_t i = 0; i < node_count(list); i++) {
        const Node *item = node_child(list, i);
        PstateSpec spec;
        if (!read_item(item, name, &spec, error))
            return false;
        const bool by_frequency = !isnan(spec.frequency);
        if (i > 0 && by_frequency != pstates->by_frequency)
            return fail_at(error, item->location,
                           "give all P-states by speed, or all by frequency");
        pstates->by_frequency = by_frequency;
        if (by_frequency)
            spec.pstate.speed = spec.frequency;
        g_array_append_val(pstates->items, spec.pstate);
    }
    const double repeated = pstates_sort(pstates->items);
    return isnan(repeated) || fail_at(error, list->location, "%s has the %s %.15g twice", name,
                                      pstates->by_frequency ? "frequency" : "speed", repeated);
}

double pstates_top(const PstateList *pstates)
{
    return g_array_index(pstates->items, dvfs_pstate, pstates->items->len - 1).speed;
}

void pstates_warn_of_frequencies(const PstateList *pstates, const char *section,
                                 GPtrArray *warnings)
{
    if (pstates->by_frequency || pstates->items->len == 0)
        return;
    const dvfs_pstate slowest = g_array_index(pstates->items, dvfs_pstate, 0);
    const double top = pstates_top(pstates);
    /* A table of measured powers in which even the slowest is above 1 may well be in GHz. */
    const bool all_above_one =
        pstates->items->len > 1 && slowest.speed > 1 && !isnan(slowest.power);
    if (top >= FREQUENCY_LIKE_SPEED || all_above_one)
        warn(warnings,
             "%s.pstates: at the speed %.15g a job takes 1/%.15g of its run time; if these are "
             "frequencies, write 'frequency' in place of 'speed'",
             section, top, top);
}
