#include "model/machine.h"

#include <math.h>

#include "common/error.h"
#include "common/limits.h"

#define DEFAULT_FLOPS 1e9

HostKind host_kind_ideal(void)
{
    return (HostKind){.model = dvfs_platform_default(0), .sleep = {NAN, NAN, NAN, NAN, NAN}};
}

static void clear_kind(gpointer data)
{
    HostKind *kind = data;
    g_free((gpointer)kind->model.pstates);
    g_free(kind->example);
}

static GArray *create_kinds(void)
{
    GArray *kinds = g_array_new(FALSE, FALSE, sizeof(HostKind));
    g_array_set_clear_func(kinds, clear_kind);
    return kinds;
}

Machine *machine_create(void)
{
    Machine *machine = g_new(Machine, 1);
    *machine = (Machine){.kinds = create_kinds(), .flops = DEFAULT_FLOPS};
    return machine;
}

guint machine_append_kind(Machine *machine, const HostKind *kind)
{
    HostKind copy = *kind;
    copy.model.pstates =
        g_memdup2(kind->model.pstates, kind->model.pstate_count * sizeof(dvfs_pstate));
    copy.example = g_strdup(kind->example);
    g_array_append_val(machine->kinds, copy);
    return machine->kinds->len - 1;
}

/* Kinds are numbered by first appearance, so the kinds of the first hosts come first. */
static void keep_first_hosts(Machine *machine, size_t processors)
{
    guint kinds = 1;
    for (size_t p = 0; p < processors; p++)
        kinds = MAX(kinds, g_array_index(machine->kind_of, guint, p) + 1);
    g_array_set_size(machine->kind_of, (guint)processors);
    g_array_set_size(machine->kinds, kinds);
}

static void adopt_slowest(Machine *machine)
{
    const HostKind *slowest = machine_kind(machine, 0);
    for (guint i = 1; i < machine->kinds->len; i++) {
        const HostKind *kind = machine_kind(machine, i);
        if (dvfs_platform_top_speed(&kind->model) < dvfs_platform_top_speed(&slowest->model))
            slowest = kind;
    }
    machine->slowest = slowest;
    machine->platform = slowest->model;
    machine->off_power = slowest->off_power;
}

bool machine_resize(Machine *machine, size_t processors, GError **error)
{
    if (processors > MAX_PROCESSORS)
        return fail(error, "%zu processors are past the limit of %zu", processors, MAX_PROCESSORS);
    if (machine->kinds->len > 1 && processors > machine->kind_of->len)
        return fail(error,
                    "%s has only %u hosts, which are unequal, so it cannot be %zu processors",
                    machine->from, machine->kind_of->len, processors);
    if (machine->kinds->len > 1 && processors > 0)
        keep_first_hosts(machine, processors);
    if (machine->kinds->len == 1 && machine->kind_of)
        g_array_unref(g_steal_pointer(&machine->kind_of));
    adopt_slowest(machine);
    machine->platform.processors = processors;
    return true;
}

void machine_destroy(Machine *machine)
{
    if (!machine)
        return;
    g_array_unref(machine->kinds);
    if (machine->kind_of)
        g_array_unref(machine->kind_of);
    g_free(machine->from);
    g_free(machine);
}

static gint compare_pstates(gconstpointer left, gconstpointer right)
{
    const dvfs_pstate *a = left;
    const dvfs_pstate *b = right;
    if (a->speed != b->speed)
        return a->speed < b->speed ? -1 : 1;
    return (a->power > b->power) - (a->power < b->power);
}

double pstates_sort(GArray *pstates)
{
    g_array_sort(pstates, compare_pstates);
    const dvfs_pstate *sorted = (const dvfs_pstate *)pstates->data;
    for (guint i = 1; i < pstates->len; i++)
        if (sorted[i].speed == sorted[i - 1].speed)
            return sorted[i].speed;
    return NAN;
}
