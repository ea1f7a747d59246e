/* A platform is built in layers: the file that `from` names, then the keys beside `from`, then
 * those of `execution.platform`. */
#include "input/platform/platform.h"

#include "common/limits.h"
#include "input/keys/platform_keys.h"
#include "input/platform/builder.h"
#include "input/platform/host_kind.h"
#include "input/platform/locate.h"
#include "input/platform/pstates.h"
#include "input/platform/speed_unit.h"
#include "input/platform/xml.h"
#include "input/text/text.h"
#include "input/text/yaml.h"

#define MAX_FROM_DEPTH 16

typedef struct {
    const Node *map;        /* of platform keys; may be NULL */
    const char *section;    /* its dotted path, for messages */
    size_t depth;           /* how many files led here through `from` */
    const Machine *planned; /* for the map `execution.platform`, else NULL */
} Layer;

static bool apply_layer(MachineBuilder *builder, const Layer *layer, GError **error);

static Machine *create_ideal(void)
{
    Machine *machine = machine_create();
    const HostKind kind = host_kind_ideal();
    machine_append_kind(machine, &kind);
    return machine;
}

static void start_over(MachineBuilder *builder, Machine *machine)
{
    machine_destroy(builder->machine);
    g_free(builder->wattage_faults);
    *builder = (MachineBuilder){
        .machine = machine, .location = builder->location, .context = builder->context};
}

static bool apply_xml(MachineBuilder *builder, const char *path, GError **error)
{
    XmlPlatform file;
    if (!platform_xml_load(path, &builder->context, &file, error))
        return false;
    start_over(builder, file.machine);
    builder->processors = file.machine->kind_of->len;
    builder->wattage_faults = file.wattage_faults;
    builder->lacks_all_wattages = file.lacks_all_wattages;
    for (guint i = 0; i < file.machine->kinds->len; i++)
        if (machine_kind(file.machine, i)->measured)
            host_kind_fit_formula(machine_kind(file.machine, i));
    return true;
}

/* The file holds platform keys, by themselves or as a scenario's `platform` section. */
static bool apply_yaml(MachineBuilder *builder, const char *path, size_t depth, GError **error)
{
    g_autoptr(Node) root = node_load(path, error);
    if (!root)
        return false;
    const Node *section = node_get(root, "platform");
    start_over(builder, create_ideal());
    const Layer layer = {.map = section ? section : root, .section = "platform", .depth = depth};
    return apply_layer(builder, &layer, error);
}

static bool apply_from(MachineBuilder *builder, const Layer *layer, const Node *from,
                       GError **error)
{
    if (layer->depth >= MAX_FROM_DEPTH)
        return fail_at(error, from->location, "platform files name each other in a circle");
    g_autofree char *path = platform_locate(from, error);
    if (!path)
        return false;
    g_ptr_array_add(builder->context.files, g_strdup(path));
    if (!(path_has_extension(path, ".xml") ? apply_xml(builder, path, error)
                                           : apply_yaml(builder, path, layer->depth + 1, error)))
        return false;
    g_free(builder->machine->from);
    builder->machine->from = g_strdup(from->text);
    return !layer->planned || speed_unit_adopt(builder, layer->planned, from, error);
}

static bool has_unequal_top_speeds(const Machine *machine)
{
    const double first = dvfs_platform_top_speed(&machine_kind(machine, 0)->model);
    for (guint i = 1; i < machine->kinds->len; i++)
        if (dvfs_platform_top_speed(&machine_kind(machine, i)->model) != first)
            return true;
    return false;
}

static bool apply_pstates(MachineBuilder *builder, const Layer *layer, const Node *list,
                          GError **error)
{
    Machine *machine = builder->machine;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(dvfs_pstate));
    PstateList pstates = {.items = items};
    if (!pstates_read(list, layer->section, &pstates, error) ||
        (pstates.by_frequency &&
         !speed_unit_convert_frequencies(builder, layer->planned, list, &pstates, error)))
        return false;
    if (!layer->planned || !layer->planned->flops_known)
        pstates_warn_of_frequencies(&pstates, layer->section, builder->context.warnings);
    if (items->len > 0 && has_unequal_top_speeds(machine))
        warn(builder->context.warnings,
             "%s.pstates makes the file's hosts, which differ in speed, equally fast",
             layer->section);
    for (guint i = 0; i < machine->kinds->len; i++) {
        HostKind *kind = machine_kind(machine, i);
        host_kind_set_pstates(kind, items);
        if (kind->measured && !builder->formula_given)
            host_kind_fit_formula(kind);
    }
    return true;
}

/* The formula stands in for a file's wattages only if no host has any: among hosts that do, it is
 * more likely a slip. */
static void supply_wattages(MachineBuilder *builder, const Layer *layer)
{
    const bool by_table =
        node_given(layer->map, "pstates") && machine_kind(builder->machine, 0)->measured;
    if (!builder->wattage_faults ||
        !(by_table || (builder->formula_given && builder->lacks_all_wattages)))
        return;
    g_clear_pointer(&builder->wattage_faults, g_free);
    if (!node_given(layer->map, "idle_power"))
        warn(builder->context.warnings,
             "hosts without usable wattages draw nothing when idle, unless %s.idle_power is set",
             layer->section);
}

static bool sets_formula(const Node *map)
{
    return node_given(map, "alpha") || node_given(map, "coefficient") ||
           node_given(map, "static_power");
}

static bool read_spec(const Layer *layer, PlatformSpec *spec, GError **error)
{
    g_autofree char *sleep_section = g_strconcat(layer->section, ".sleep", NULL);
    if (!keys_read(platform_keys, layer->map, layer->section, spec, error) ||
        !keys_read(sleep_keys, spec->sleep, sleep_section, &spec->host.sleep, error))
        return false;
    if (spec->processors && layer->planned)
        return fail_at(error, node_get(layer->map, "processors")->location,
                       "execution.platform cannot change processors; take some down with an event");
    return spec->processors <= MAX_PROCESSORS ||
           fail_at(error, node_get(layer->map, "processors")->location,
                   "more processors than the limit of %zu", MAX_PROCESSORS);
}

static bool apply_layer(MachineBuilder *builder, const Layer *layer, GError **error)
{
    PlatformSpec spec = {0};
    if (!read_spec(layer, &spec, error) ||
        (spec.from && !apply_from(builder, layer, spec.from, error)))
        return false;
    Machine *machine = builder->machine;
    builder->formula_given |= sets_formula(layer->map);
    builder->processors = spec.processors ? spec.processors : builder->processors;
    builder->location = layer->map ? layer->map->location : builder->location;
    builder->sleep_location = spec.sleep ? spec.sleep->location : builder->sleep_location;
    machine->cores = spec.cores ? spec.cores : machine->cores;
    if (spec.pstates && !apply_pstates(builder, layer, spec.pstates, error))
        return false;
    for (guint i = 0; i < machine->kinds->len; i++)
        host_kind_overlay(machine_kind(machine, i), layer->map, &spec);
    supply_wattages(builder, layer);
    if (sets_formula(layer->map) && machine_kind(machine, 0)->measured)
        warn(builder->context.warnings,
             "%s: every P-state has a power of its own, so alpha, coefficient and static_power do "
             "not change what the machine draws",
             layer->section);
    return true;
}

bool platform_load(const Node *planned_map, const Node *actual_map, LoadContext context,
                   Machine **planned, Machine **actual, GError **error)
{
    MachineBuilder builder = {.machine = create_ideal(), .context = context};
    const Layer first = {.map = planned_map, .section = "platform"};
    bool loaded =
        apply_layer(&builder, &first, error) &&
        machine_builder_finish(&builder, first.section, builder.processors, planned, error);
    if (loaded) {
        const Layer second = {
            .map = actual_map, .section = "execution.platform", .planned = *planned};
        loaded = apply_layer(&builder, &second, error) &&
                 machine_builder_finish(&builder, second.section, (*planned)->platform.processors,
                                        actual, error);
    }
    machine_destroy(builder.machine);
    g_free(builder.wattage_faults);
    return loaded;
}

json_t *platform_to_json(const Machine *machine)
{
    const dvfs_platform *model = &machine->platform;
    const PlatformSpec spec = {
        .processors = model->processors, .cores = machine->cores, .host = *machine->slowest};
    json_t *object = keys_to_json(platform_keys, &spec);
    json_t *pstates = json_array();
    for (size_t i = 0; i < model->pstate_count; i++) {
        json_t *item = keys_to_json(pstate_keys, &(PstateSpec){.pstate = model->pstates[i]});
        json_object_del(item, "frequency");
        json_array_append_new(pstates, item);
    }
    json_object_set_new(object, "pstates", pstates);
    json_object_set_new(object, "from", json_text_or_null(machine->from));
    if (host_kind_can_sleep(&spec.host))
        json_object_set_new(object, "sleep", keys_to_json(sleep_keys, &spec.host.sleep));
    return object;
}
