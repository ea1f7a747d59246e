/* A platform is built in layers: the file that `from` names, then the keys beside `from`, then
 * those of `execution.platform`. While layers are applied, the machine's P-states are not yet cut
 * to the speed range, and their powers are NAN where the formula is to give them. */
#include "input/platform/platform.h"

#include <math.h>

#include "common/limits.h"
#include "input/keys/platform_keys.h"
#include "input/platform/host_kind.h"
#include "input/platform/locate.h"
#include "input/platform/pstates.h"
#include "input/platform/xml.h"
#include "input/text/text.h"
#include "input/text/yaml.h"

#define MAX_FROM_DEPTH 16

typedef struct {
    Machine *machine;
    size_t processors;
    bool formula_given;
    Location location; /* of the last layer */
    LoadContext context;
} MachineBuilder;

static bool apply_layer(MachineBuilder *builder, const Node *map, const char *section, size_t depth,
                        GError **error);

static void start_over(MachineBuilder *builder, Machine *machine, size_t processors)
{
    machine_destroy(builder->machine);
    builder->machine = machine;
    builder->processors = processors;
    builder->formula_given = false;
}

static Machine *create_ideal(void)
{
    Machine *machine = machine_create();
    machine_append_kind(machine, &(HostKind){.model = dvfs_platform_default(0)});
    return machine;
}

static bool apply_xml(MachineBuilder *builder, const char *path, GError **error)
{
    Machine *machine =
        platform_xml_load(path, builder->context.list_hosts, builder->context.warnings, error);
    if (!machine)
        return false;
    start_over(builder, machine, machine->kind_of->len);
    for (guint i = 0; i < machine->kinds->len; i++)
        host_kind_fit_formula(machine_kind(machine, i));
    return true;
}

/* The file holds platform keys, by themselves or as a scenario's `platform` section. */
static bool apply_yaml(MachineBuilder *builder, const char *path, size_t depth, GError **error)
{
    g_autoptr(Node) root = node_load(path, error);
    if (!root)
        return false;
    const Node *section = node_get(root, "platform");
    start_over(builder, create_ideal(), 0);
    return apply_layer(builder, section ? section : root, "platform", depth + 1, error);
}

static bool apply_from(MachineBuilder *builder, const Node *from, size_t depth, GError **error)
{
    if (depth >= MAX_FROM_DEPTH)
        return fail_at(error, from->location, "platform files name each other in a circle");
    g_autofree char *path = platform_locate(from, error);
    if (!path)
        return false;
    g_ptr_array_add(builder->context.files, g_strdup(path));
    if (!(path_has_extension(path, ".xml") ? apply_xml(builder, path, error)
                                           : apply_yaml(builder, path, depth, error)))
        return false;
    g_free(builder->machine->from);
    builder->machine->from = g_strdup(from->text);
    return true;
}

static bool apply_layer(MachineBuilder *builder, const Node *map, const char *section, size_t depth,
                        GError **error)
{
    PlatformSpec spec = {0};
    g_autoptr(GArray) pstates = g_array_new(FALSE, FALSE, sizeof(dvfs_pstate));
    if (!keys_read(platform_keys, map, section, &spec, error) ||
        (spec.pstates && !pstates_read(spec.pstates, section, pstates, error)) ||
        (spec.from && !apply_from(builder, spec.from, depth, error)))
        return false;
    if (spec.processors > MAX_PROCESSORS)
        return fail_at(error, node_get(map, "processors")->location,
                       "more processors than the limit of %zu", MAX_PROCESSORS);
    const bool sets_formula = node_given(map, "alpha") || node_given(map, "coefficient") ||
                              node_given(map, "static_power");
    builder->formula_given |= sets_formula;
    builder->processors = spec.processors ? spec.processors : builder->processors;
    builder->location = map ? map->location : builder->location;
    for (guint i = 0; i < builder->machine->kinds->len; i++) {
        HostKind *kind = machine_kind(builder->machine, i);
        if (spec.pstates)
            host_kind_set_pstates(kind, pstates);
        if (spec.pstates && kind->measured && !builder->formula_given)
            host_kind_fit_formula(kind);
        host_kind_overlay(kind, map, &spec);
    }
    if (sets_formula && machine_kind(builder->machine, 0)->measured)
        warn(builder->context.warnings,
             "%s: every P-state has a power of its own, so alpha, coefficient and static_power do "
             "not change what the machine draws",
             section);
    return true;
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
    *index = host_kind_find_or_add(machine, &kind);
    return true;
}

static bool finish(const MachineBuilder *builder, size_t processors, Machine **finished,
                   GError **error)
{
    const Machine *source = builder->machine;
    Machine *machine = *finished = machine_create();
    machine->flops = source->flops;
    machine->flops_known = source->flops_known;
    machine->from = g_strdup(source->from);
    g_autofree guint *renumbered = g_new0(guint, source->kinds->len);
    for (guint i = 0; i < source->kinds->len; i++)
        if (!finish_kind(builder, *machine_kind(source, i), machine, &renumbered[i], error))
            return false;
    machine->kind_of = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint p = 0; source->kind_of && p < source->kind_of->len; p++)
        g_array_append_val(machine->kind_of, renumbered[g_array_index(source->kind_of, guint, p)]);
    return machine_resize(machine, processors, error);
}

static bool check_keeps_processors(const Node *actual_map, GError **error)
{
    const Node *processors = node_given(actual_map, "processors");
    return !processors ||
           fail_at(error, processors->location,
                   "execution.platform cannot change processors; take some down with an event");
}

bool platform_load(const Node *planned_map, const Node *actual_map, LoadContext context,
                   Machine **planned, Machine **actual, GError **error)
{
    MachineBuilder builder = {.machine = create_ideal(), .context = context};
    const bool loaded = apply_layer(&builder, planned_map, "platform", 0, error) &&
                        finish(&builder, builder.processors, planned, error) &&
                        check_keeps_processors(actual_map, error) &&
                        apply_layer(&builder, actual_map, "execution.platform", 0, error) &&
                        finish(&builder, (*planned)->platform.processors, actual, error);
    machine_destroy(builder.machine);
    return loaded;
}

json_t *platform_to_json(const Machine *machine)
{
    const dvfs_platform *model = &machine->platform;
    const PlatformSpec spec = {.processors = model->processors, .host = *machine->slowest};
    json_t *object = keys_to_json(platform_keys, &spec);
    json_t *pstates = json_array();
    for (size_t i = 0; i < model->pstate_count; i++)
        json_array_append_new(pstates, keys_to_json(pstate_keys, &model->pstates[i]));
    json_object_set_new(object, "pstates", pstates);
    json_object_set_new(object, "from", json_text_or_null(machine->from));
    return object;
}
