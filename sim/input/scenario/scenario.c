#include "input/scenario/scenario.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"
#include "common/processor_set.h"
#include "input/keys/platform_keys.h"
#include "input/keys/scenario_keys.h"
#include "input/keys/workload_keys.h"
#include "input/platform/platform.h"
#include "input/scenario/scheduler.h"
#include "input/text/text.h"
#include "input/text/yaml.h"

/* `platform: taurus` is short for `platform: {from: taurus}`. */
static void expand_platform_name(Node *tree)
{
    const Node *name = node_get(tree, "platform");
    if (!name || name->kind != NODE_SCALAR)
        return;
    Node *map = node_create(NODE_MAP, NULL, name->location);
    node_put(map, "from", node_copy(name));
    node_put(tree, "platform", map);
}

Node *scenario_tree_load(const char *path, GError **error)
{
    const Location location = {g_intern_string(path), 0};
    if (!path_has_extension(path, ".yaml") && !path_has_extension(path, ".yml")) {
        Node *tree = node_create(NODE_MAP, NULL, location);
        node_set(tree, "workload.file", node_create(NODE_SCALAR, path, location), NULL);
        return tree;
    }
    g_autoptr(Node) tree = node_load(path, error);
    if (tree && tree->kind == NODE_NULL)
        return node_create(NODE_MAP, NULL, location);
    if (tree && tree->kind != NODE_MAP) {
        fail_at(error, tree->location,
                "a scenario is a map with keys such as platform and workload");
        return NULL;
    }
    if (tree)
        expand_platform_name(tree);
    return g_steal_pointer(&tree);
}

bool scenario_key_check(const char *key, Location location, GError **error)
{
    return keys_check_path(section_keys, key, location, error);
}

static bool read_workload(Scenario *scenario, GError **error)
{
    WorkloadSpec *spec = &scenario->workload;
    if (!workload_spec_read(scenario->tree, scenario->planned->platform.processors, spec, error))
        return false;
    if (spec->file)
        g_ptr_array_add(scenario->input_files, node_path(spec->file));
    return true;
}

static bool read_event(const Node *item, PlatformEvent *event, GError **error)
{
    event->location = item->location;
    if (!keys_read(event_keys, item, "execution.events", event, error))
        return false;
    if (isnan(event->at))
        return fail_at(error, item->location, "an event needs a time 'at'");
    if (isnan(event->max_speed) && !node_get(item, "down"))
        return fail_at(error, item->location, "an event needs 'down: true' or a 'max_speed'");
    event->until = isnan(event->until) ? INFINITY : event->until;
    event->max_speed = isnan(event->max_speed) ? INFINITY : event->max_speed;
    if (event->until <= event->at)
        return fail_at(error, item->location, "an event's 'until' must be later than its 'at'");
    const Node *set = event->processor_text;
    if (set && (!processor_set_parse(set->text, event->processors) || !event->processors->len))
        return fail_at(error, set->location, "'%.80s' is not a set of processors such as \"0-3 7\"",
                       set->text);
    processor_set_merge(event->processors);
    return true;
}

static bool read_events(ExecutionSpec *spec, GError **error)
{
    const size_t count = node_count(spec->event_list);
    if (count > MAX_EVENTS)
        return fail_at(error, spec->event_list->location, "more events than the limit of %zu",
                       MAX_EVENTS);
    for (size_t i = 0; i < count; i++) {
        const PlatformEvent blank = {.processors = g_array_new(FALSE, FALSE, sizeof(dvfs_range))};
        g_array_append_val(spec->events, blank);
        if (!read_event(node_child(spec->event_list, i),
                        &g_array_index(spec->events, PlatformEvent, i), error))
            return false;
    }
    return true;
}

/* The workload is read after the platform, and reports a faulty value then. */
static double workload_flops(const Node *tree)
{
    const Node *node = node_find(tree, "workload.flops");
    double flops = 0;
    const bool sound =
        node && key_read_value(&(Key){.type = KEY_POSITIVE}, node, "flops", &flops, NULL);
    return sound ? flops : 0;
}

static bool read_machines(Scenario *scenario, const Sections *sections, HostLister *list_hosts,
                          GError **error)
{
    const LoadContext context = {
        .files = scenario->input_files,
        .warnings = scenario->warnings,
        .list_hosts = list_hosts,
        .workload_flops = workload_flops(scenario->tree),
        .sleep = scenario->scheduler.sleep ? node_get(sections->scheduler, "sleep") : NULL,
    };
    return platform_load(sections->platform, scenario->execution.platform, context,
                         &scenario->planned, &scenario->actual, error);
}

static bool read_sections(Scenario *scenario, HostLister *list_hosts, GError **error)
{
    Sections sections = {0};
    ExecutionSpec *execution = &scenario->execution;
    return keys_read(section_keys, scenario->tree, "", &sections, error) &&
           scheduler_spec_read(sections.scheduler, &scenario->scheduler, error) &&
           keys_read(execution_keys, sections.execution, "execution", execution, error) &&
           read_events(execution, error) && read_machines(scenario, &sections, list_hosts, error) &&
           read_workload(scenario, error);
}

static void clear_event(gpointer event)
{
    g_array_unref(((PlatformEvent *)event)->processors);
}

Scenario *scenario_read(const Node *tree, HostLister *list_hosts, GError **error)
{
    Scenario *scenario = g_new(Scenario, 1);
    *scenario = (Scenario){
        .tree = node_copy(tree),
        .execution.events = g_array_new(FALSE, FALSE, sizeof(PlatformEvent)),
        .input_files = g_ptr_array_new_with_free_func(g_free),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
    g_array_set_clear_func(scenario->execution.events, clear_event);
    if (read_sections(scenario, list_hosts, error))
        return scenario;
    scenario_destroy(scenario);
    return NULL;
}

/* Only what overrides: a full copy, read back as a scenario, would hide changes to `platform`. */
static json_t *overrides_to_json(const Scenario *scenario)
{
    const Node *given = scenario->execution.platform;
    json_t *planned = platform_to_json(scenario->planned);
    json_t *actual = platform_to_json(scenario->actual);
    for (const Key *key = platform_keys; key->name; key++) {
        if (!node_given(given, key->name) &&
            json_equal(json_object_get(planned, key->name), json_object_get(actual, key->name)))
            json_object_del(actual, key->name);
    }
    /* Null, as an infinite speed is written, would leave the planned limit in place. */
    if (isinf(scenario->actual->platform.max_speed) &&
        isfinite(scenario->planned->platform.max_speed))
        json_object_set_new(actual, "max_speed", json_string(".inf"));
    json_decref(planned);
    return actual;
}

static json_t *execution_to_json(const Scenario *scenario)
{
    const GArray *events = scenario->execution.events;
    json_t *object = keys_to_json(execution_keys, &scenario->execution);
    json_object_set_new(object, "platform", overrides_to_json(scenario));
    json_t *list = json_array();
    for (guint i = 0; i < events->len; i++)
        json_array_append_new(list,
                              keys_to_json(event_keys, &g_array_index(events, PlatformEvent, i)));
    json_object_set_new(object, "events", list);
    return object;
}

json_t *scenario_settings(const Scenario *scenario)
{
    return json_pack("{so so so so}", "platform", platform_to_json(scenario->planned), "workload",
                     workload_spec_to_json(&scenario->workload), "scheduler",
                     scheduler_spec_to_json(&scenario->scheduler), "execution",
                     execution_to_json(scenario));
}
