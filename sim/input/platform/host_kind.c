#include "input/platform/host_kind.h"

#include <math.h>

#include "model/power_fit.h"

void host_kind_overlay(HostKind *kind, const Node *map, const PlatformSpec *spec)
{
    PlatformSpec merged = {.host = *kind};
    keys_overlay(platform_keys, map, spec, &merged);
    keys_overlay(sleep_keys, spec->sleep, &spec->host.sleep, &merged.host.sleep);
    *kind = merged.host;
}

void host_kind_set_pstates(HostKind *kind, const GArray *pstates)
{
    g_free((gpointer)kind->model.pstates);
    kind->model.pstates = g_memdup2(pstates->data, pstates->len * sizeof(dvfs_pstate));
    kind->model.pstate_count = pstates->len;
    kind->measured = pstates->len > 0;
    for (guint i = 0; i < pstates->len; i++)
        kind->measured &= !isnan(g_array_index(pstates, dvfs_pstate, i).power);
}

void host_kind_fit_formula(HostKind *kind)
{
    const PowerFit fit = power_fit(kind->model.pstates, kind->model.pstate_count);
    if (fit.alpha > 1 && fit.coefficient > 0 && fit.static_power >= 0) {
        kind->model.alpha = fit.alpha;
        kind->model.coefficient = fit.coefficient;
        kind->model.static_power = fit.static_power;
    }
}

void host_kind_divide_speeds(HostKind *kind, double divisor)
{
    dvfs_platform *model = &kind->model;
    for (size_t i = 0; i < model->pstate_count; i++)
        ((dvfs_pstate *)model->pstates)[i].speed /= divisor;
    model->min_speed /= divisor;
    model->max_speed /= divisor;
    model->coefficient *= pow(divisor, model->alpha);
}

static bool pstates_equal(const dvfs_platform *a, const dvfs_platform *b)
{
    if (a->pstate_count != b->pstate_count)
        return false;
    for (size_t i = 0; i < a->pstate_count; i++)
        if (!keys_equal(pstate_keys, &(PstateSpec){.pstate = a->pstates[i]},
                        &(PstateSpec){.pstate = b->pstates[i]}))
            return false;
    return true;
}

/* A host with P-states draws their powers, so its formula does not set it apart. */
static PlatformSpec to_compare(const HostKind *kind)
{
    PlatformSpec spec = {.host = *kind};
    dvfs_platform *model = &spec.host.model;
    if (model->pstate_count > 0)
        model->alpha = model->coefficient = model->static_power = NAN;
    return spec;
}

static bool kinds_equal(const HostKind *left, const HostKind *right)
{
    if (!pstates_equal(&left->model, &right->model))
        return false;
    const PlatformSpec a = to_compare(left);
    const PlatformSpec b = to_compare(right);
    return keys_equal(platform_keys, &a, &b) && keys_equal(sleep_keys, &left->sleep, &right->sleep);
}

guint host_kind_find_or_add(Machine *machine, const HostKind *kind)
{
    for (guint i = machine->kinds->len; i-- > 0;)
        if (kinds_equal(machine_kind(machine, i), kind))
            return i;
    return machine_append_kind(machine, kind);
}
