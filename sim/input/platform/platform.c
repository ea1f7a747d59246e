/* A platform is built in layers: the file that `from` names, then the keys beside `from`, then
 * those of `execution.platform`. The layers gather in a draft, a machine whose P-states are not yet
 * cut to the speed range and whose powers are NAN where the formula is to give them. */
#include "input/platform/platform.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"
#include "input/keys/scenario_keys.h"
#include "input/platform/name.h"
#include "input/platform/xml.h"
#include "input/text/text.h"
#include "input/text/yaml.h"
#include "model/power_fit.h"

#define MAX_FROM_DEPTH 16

typedef struct {
    Machine *machine;
    size_t processors;
    bool formula_given;
    Location location; /* of the last layer */
    LoadContext context;
} Draft;

static bool apply_layer(Draft *draft, const Node *map, const char *section, size_t depth,
                        GError **error);

static void start_over(Draft *draft, Machine *machine, size_t processors)
{
    machine_destroy(draft->machine);
    draft->machine = machine;
    draft->processors = processors;
    draft->formula_given = false;
}

static Machine *create_ideal(void)
{
    Machine *machine = machine_create();
    machine_add_kind(machine, &(HostKind){.model = dvfs_platform_default(0)});
    return machine;
}

/* The formula of a measured table is its fitted curve, where that is one that the model allows. */
static void fit_formula(HostKind *kind)
{
    const PowerFit fit = power_fit(kind->model.pstates, kind->model.pstate_count);
    if (fit.alpha > 1 && fit.coefficient > 0 && fit.static_power >= 0) {
        kind->model.alpha = fit.alpha;
        kind->model.coefficient = fit.coefficient;
        kind->model.static_power = fit.static_power;
    }
}

static bool apply_xml(Draft *draft, const char *path, GError **error)
{
    Machine *machine =
        platform_xml_load(path, draft->context.list_hosts, draft->context.warnings, error);
    if (!machine)
        return false;
    start_over(draft, machine, machine->kind_of->len);
    for (guint i = 0; i < machine->kinds->len; i++)
        fit_formula(&g_array_index(machine->kinds, HostKind, i));
    return true;
}

/* The file holds platform keys, by themselves or as a scenario's `platform` section. */
static bool apply_yaml(Draft *draft, const char *path, size_t depth, GError **error)
{
    g_autoptr(Node) root = node_load(path, error);
    if (!root)
        return false;
    const Node *section = node_get(root, "platform");
    start_over(draft, create_ideal(), 0);
    return apply_layer(draft, section ? section : root, "platform", depth + 1, error);
}

static bool apply_from(Draft *draft, const Node *from, size_t depth, GError **error)
{
    if (depth >= MAX_FROM_DEPTH)
        return fail_at(error, from->location, "platform files name each other in a circle");
    g_autofree char *path = platform_locate(from, error);
    if (!path)
        return false;
    g_ptr_array_add(draft->context.files, g_strdup(path));
    if (!(path_has_extension(path, ".xml") ? apply_xml(draft, path, error)
                                           : apply_yaml(draft, path, depth, error)))
        return false;
    g_free(draft->machine->from);
    draft->machine->from = g_strdup(from->text);
    return true;
}

static bool read_pstate(const Node *item, const char *name, dvfs_pstate *pstate, GError **error)
{
    pstate->power = NAN;
    if (item->kind != NODE_MAP)
        return key_read_value(&pstate_keys[0], item, "a P-state's speed", &pstate->speed, error);
    if (!keys_read(pstate_keys, item, name, pstate, error))
        return false;
    return !isnan(pstate->speed) || fail_at(error, item->location, "a P-state needs a speed");
}

static bool read_pstates(const Node *list, const char *section, GArray *pstates, GError **error)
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

static void replace_pstates(HostKind *kind, const GArray *pstates, bool formula_given)
{
    g_free((gpointer)kind->model.pstates);
    kind->model.pstates = g_memdup2(pstates->data, pstates->len * sizeof(dvfs_pstate));
    kind->model.pstate_count = pstates->len;
    kind->measured = pstates->len > 0;
    for (guint i = 0; i < pstates->len; i++)
        kind->measured &= !isnan(g_array_index(pstates, dvfs_pstate, i).power);
    if (kind->measured && !formula_given)
        fit_formula(kind);
}

static void override(double *field, double value)
{
    if (!isnan(value))
        *field = value;
}

static void override_numbers(HostKind *kind, const PlatformSpec *spec)
{
    override(&kind->model.alpha, spec->alpha);
    override(&kind->model.coefficient, spec->coefficient);
    override(&kind->model.static_power, spec->static_power);
    override(&kind->model.idle_power, spec->idle_power);
    override(&kind->off_power, spec->off_power);
    override(&kind->model.min_speed, spec->min_speed);
    override(&kind->model.max_speed, spec->max_speed);
    override(&kind->model.switch_time, spec->switch_time);
    override(&kind->model.switch_energy, spec->switch_energy);
}

static bool apply_layer(Draft *draft, const Node *map, const char *section, size_t depth,
                        GError **error)
{
    PlatformSpec spec = {0};
    g_autoptr(GArray) pstates = g_array_new(FALSE, FALSE, sizeof(dvfs_pstate));
    if (!keys_read(platform_keys, map, section, &spec, error) ||
        (spec.pstates && !read_pstates(spec.pstates, section, pstates, error)) ||
        (spec.from && !apply_from(draft, spec.from, depth, error)))
        return false;
    if (spec.processors > MAX_PROCESSORS)
        return fail_at(error, node_get(map, "processors")->location,
                       "more processors than the limit of %zu", MAX_PROCESSORS);
    const bool sets_formula =
        !isnan(spec.alpha) || !isnan(spec.coefficient) || !isnan(spec.static_power);
    draft->formula_given |= sets_formula;
    draft->processors = spec.processors ? spec.processors : draft->processors;
    draft->location = map ? map->location : draft->location;
    HostKind *kinds = &g_array_index(draft->machine->kinds, HostKind, 0);
    for (guint i = 0; i < draft->machine->kinds->len; i++) {
        if (spec.pstates)
            replace_pstates(&kinds[i], pstates, draft->formula_given);
        override_numbers(&kinds[i], &spec);
    }
    if (sets_formula && kinds[0].measured)
        warn(draft->context.warnings,
             "%s: every P-state has a power of its own, so alpha, coefficient and static_power do "
             "not change what the machine draws",
             section);
    return true;
}

/* Add to `machine` what a kind of the draft comes to. */
static bool settle_kind(const Draft *draft, HostKind kind, Machine *machine, guint *index,
                        GError **error)
{
    const dvfs_platform model = kind.model;
    if (model.min_speed > model.max_speed)
        return fail_at(error, draft->location, "min_speed %g is above max_speed %g",
                       model.min_speed, model.max_speed);
    g_autofree dvfs_pstate *pstates = g_new(dvfs_pstate, model.pstate_count);
    size_t count = 0;
    for (size_t i = 0; i < model.pstate_count; i++) {
        dvfs_pstate pstate = model.pstates[i];
        if (isnan(pstate.power))
            pstate.power = model.static_power + model.coefficient * pow(pstate.speed, model.alpha);
        if (!isfinite(pstate.power))
            return fail_at(error, draft->location, "speed^alpha overflows at the P-state %g",
                           pstate.speed);
        if (pstate.speed >= model.min_speed && pstate.speed <= model.max_speed)
            pstates[count++] = pstate;
    }
    if (model.pstate_count > 0 && count == 0)
        return fail_at(error, draft->location,
                       "no P-state lies between min_speed %g and max_speed %g", model.min_speed,
                       model.max_speed);
    kind.model.pstates = pstates;
    kind.model.pstate_count = count;
    *index = machine_add_kind(machine, &kind);
    return true;
}

static bool settle(const Draft *draft, size_t processors, Machine **settled, GError **error)
{
    const Machine *source = draft->machine;
    Machine *machine = *settled = machine_create();
    machine->flops = source->flops;
    machine->from = g_strdup(source->from);
    g_autofree guint *renumbered = g_new0(guint, source->kinds->len);
    for (guint i = 0; i < source->kinds->len; i++)
        if (!settle_kind(draft, g_array_index(source->kinds, HostKind, i), machine, &renumbered[i],
                         error))
            return false;
    machine->kind_of = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint p = 0; source->kind_of && p < source->kind_of->len; p++)
        g_array_append_val(machine->kind_of, renumbered[g_array_index(source->kind_of, guint, p)]);
    return machine_resize(machine, processors, error);
}

static bool check_keeps_processors(const Node *actual_map, GError **error)
{
    const Node *processors = node_get(actual_map, "processors");
    return !processors || processors->kind == NODE_NULL ||
           fail_at(error, processors->location,
                   "execution.platform cannot change processors; take some down with an event");
}

bool platform_load(const Node *planned_map, const Node *actual_map, LoadContext context,
                   Machine **planned, Machine **actual, GError **error)
{
    Draft draft = {.machine = create_ideal(), .context = context};
    const bool loaded = apply_layer(&draft, planned_map, "platform", 0, error) &&
                        settle(&draft, draft.processors, planned, error) &&
                        check_keeps_processors(actual_map, error) &&
                        apply_layer(&draft, actual_map, "execution.platform", 0, error) &&
                        settle(&draft, (*planned)->platform.processors, actual, error);
    machine_destroy(draft.machine);
    return loaded;
}

json_t *platform_to_json(const Machine *machine)
{
    const dvfs_platform *model = &machine->platform;
    const PlatformSpec spec = {
        .processors = model->processors,
        .alpha = model->alpha,
        .coefficient = model->coefficient,
        .static_power = model->static_power,
        .idle_power = model->idle_power,
        .off_power = machine->off_power,
        .min_speed = model->min_speed,
        .max_speed = model->max_speed,
        .switch_time = model->switch_time,
        .switch_energy = model->switch_energy,
    };
    json_t *object = keys_to_json(platform_keys, &spec);
    json_t *pstates = json_array();
    for (size_t i = 0; i < model->pstate_count; i++)
        json_array_append_new(pstates, keys_to_json(pstate_keys, &model->pstates[i]));
    json_object_set_new(object, "pstates", pstates);
    json_object_set_new(object, "from", json_text_or_null(machine->from));
    return object;
}
