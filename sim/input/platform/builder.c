#include "input/platform/builder.h"

#include <math.h>

#include "input/platform/host_kind.h"

/* A transition that is not mentioned takes no time. */
static bool complete_transition(double *time, double *power)
{
    *time = isnan(*time) ? 0 : *time;
    if (isnan(*power) && *time == 0)
        *power = 0;
    return !isnan(*power);
}

static bool complete_sleep(dvfs_sleep *sleep, Location location, GError **error)
{
    const HostKind ideal = host_kind_ideal();
    if (keys_equal(sleep_keys, sleep, &ideal.sleep))
        return true;
    if (isnan(sleep->power))
        return fail_at(error, location, "the platform's sleep needs a power");
    if (!complete_transition(&sleep->down_time, &sleep->down_power))
        return fail_at(error, location,
                       "the platform's sleep has a down_time, so it needs a down_power");
    return complete_transition(&sleep->up_time, &sleep->up_power) ||
           fail_at(error, location, "the platform's sleep has an up_time, so it needs an up_power");
}

/* Add to `machine` what a kind of the builder comes to. */
static bool finish_kind(const MachineBuilder *builder, HostKind kind, Machine *machine,
                        guint *index, GError **error)
{
    const dvfs_platform model = kind.model;
    if (model.min_speed > model.max_speed)
        return fail_at(error, builder->location, "min_speed %g is above max_speed %g",
                       model.min_speed, model.max_speed);
    g_autofree dvfs_pstate *pstates = g_new(dvfs_pstate, model.pstate_count);
    size_t count = 0;
    for (size_t i = 0; i < model.pstate_count; i++) {
        dvfs_pstate pstate = model.pstates[i];
        if (isnan(pstate.power))
            pstate.power = model.static_power + model.coefficient * pow(pstate.speed, model.alpha);
        if (!isfinite(pstate.power))
            return fail_at(error, builder->location, "speed^alpha overflows at the P-state %g",
                           pstate.speed);
        if (pstate.speed >= model.min_speed && pstate.speed <= model.max_speed)
            pstates[count++] = pstate;
    }
    if (model.pstate_count > 0 && count == 0)
        return fail_at(error, builder->location,
                       "no P-state lies between min_speed %g and max_speed %g", model.min_speed,
                       model.max_speed);
    kind.model.pstates = pstates;
    kind.model.pstate_count = count;
    /* Hosts that never sleep are not unequal for their figures of sleep. */
    if (!builder->context.sleep)
        kind.sleep = machine_kind(builder->machine, 0)->sleep;
    if (!complete_sleep(&kind.sleep, builder->sleep_location, error))
        return false;
    *index = host_kind_find_or_add(machine, &kind);
    return true;
}

static bool refuse_sleep(const HostKind *kind, const char *section, Location location,
                         GError **error)
{
    g_autofree char *host =
        kind->example
            ? g_strdup_printf(" (the host '%.80s' has no usable sleep_pstates)", kind->example)
            : g_strdup("");
    error_set(error, SIM_ERROR_INAPPLICABLE, location,
              "scheduler.sleep needs to know what sleeping costs%s; give %s.sleep: {power, "
              "down_time, down_power, up_time, up_power}",
              host, section);
    return false;
}

static bool allow_sleep(Machine *machine, const char *section, Location location, GError **error)
{
    for (guint i = 0; i < machine->kinds->len; i++) {
        HostKind *kind = machine_kind(machine, i);
        if (!host_kind_can_sleep(kind))
            return refuse_sleep(kind, section, location, error);
        kind->model.sleep = &kind->sleep;
    }
    machine->platform.sleep = machine->slowest->model.sleep;
    return true;
}

/* The same machine, with no hosts yet. */
static Machine *create_like(const Machine *source)
{
    Machine *machine = machine_create();
    GArray *kinds = machine->kinds;
    *machine = *source;
    machine->kinds = kinds;
    machine->kind_of = g_array_new(FALSE, FALSE, sizeof(guint));
    machine->from = g_strdup(source->from);
    return machine;
}

bool machine_builder_finish(const MachineBuilder *builder, const char *section, size_t processors,
                            Machine **finished, GError **error)
{
    if (builder->wattage_faults)
        return fail(error, "%s\nmend the file, or give the powers in %s.pstates and %s.idle_power",
                    builder->wattage_faults, section, section);
    const Machine *source = builder->machine;
    Machine *machine = *finished = create_like(source);
    g_autofree guint *renumbered = g_new0(guint, source->kinds->len);
    for (guint i = 0; i < source->kinds->len; i++)
        if (!finish_kind(builder, *machine_kind(source, i), machine, &renumbered[i], error))
            return false;
    for (guint p = 0; source->kind_of && p < source->kind_of->len; p++)
        g_array_append_val(machine->kind_of, renumbered[g_array_index(source->kind_of, guint, p)]);
    const Node *sleep = builder->context.sleep;
    return machine_resize(machine, processors, error) &&
           (!sleep || allow_sleep(machine, section, sleep->location, error));
}
