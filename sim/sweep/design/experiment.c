#include "sweep/design/experiment.h"

#include <string.h>

#include "input/scenario/scenario.h"
#include "input/text/yaml.h"
#include "study/load.h"
#include "sweep/design/values.h"

#define MAX_PROBED_CELLS 2000
#define WHOLE_SCENARIO "" /* the key of the only axis of an experiment that lists its cells */

/* If `key` lies within `outer`, the rest of its path; else NULL. */
static const char *path_within(const char *key, const char *outer)
{
    const size_t length = strlen(outer);
    return strncmp(key, outer, length) == 0 && key[length] == '.' ? key + length + 1 : NULL;
}

static void remove_entry(Node *map, const char *key)
{
    Node *entry = node_get(map, key);
    if (entry)
        g_ptr_array_remove(map->children, entry);
}

/* Gather the section's entries into `written`, by dotted key; the keys may also be nested. */
static void gather_section(Node *written, const Node *map, const char *prefix)
{
    for (size_t i = 0; i < node_count(map); i++) {
        const Node *entry = node_child(map, i);
        g_autofree char *key = g_strconcat(prefix, entry->key, NULL);
        g_autofree char *inner = g_strconcat(key, ".", NULL);
        if (entry->kind == NODE_MAP && node_count(entry) > 0 && !values_is_range_map(entry))
            gather_section(written, entry, inner);
        else
            node_put(written, key, node_copy(entry));
    }
}

static bool gather_option(Node *written, const char *assignment, GError **error)
{
    const char *values = strchr(assignment, '=');
    if (!values)
        return fail(error, "--vary takes KEY=VALUES, as in platform.alpha=2,3, not '%s'",
                    assignment);
    g_autofree char *key = g_strstrip(g_strndup(assignment, (gsize)(values - assignment)));
    g_autofree char *source = g_strconcat("--vary ", key, NULL);
    const Node *earlier = node_get(written, key);
    if (earlier && g_strcmp0(earlier->location.source, source) == 0)
        return fail(error, "%s is given twice", source);
    g_autofree char *list = g_strconcat("[", values + 1, " ]", NULL);
    Node *node = node_parse(list, source, error);
    if (node)
        node_put(written, key, node);
    return node != NULL;
}

static Node *gather(const Node *tree, char *const *varied, const GPtrArray *settings,
                    GError **error)
{
    const Node *section = node_get(tree, "sweep");
    if (section && section->kind != NODE_MAP && section->kind != NODE_NULL) {
        fail_at(error, section->location, "sweep must be a map from scenario keys to their values");
        return NULL;
    }
    g_autoptr(Node) written = node_create(NODE_MAP, NULL, tree->location);
    gather_section(written, section, "");
    for (guint i = 0; i < settings->len; i++) {
        const char *key = ((const Node *)settings->pdata[i])->key;
        const Node *entry = node_get(written, key);
        if (entry && entry->from_file)
            remove_entry(written, key);
    }
    for (; varied && *varied; varied++)
        if (!gather_option(written, *varied, error))
            return NULL;
    return g_steal_pointer(&written);
}

/* A misspelt key inside a value is a fault of the experiment, not of one cell. */
static bool check_keys_within(const Node *value, const char *key, GError **error)
{
    for (size_t i = 0; i < node_count(value); i++) {
        const Node *child = node_child(value, i);
        g_autofree char *path = value->kind == NODE_MAP ? g_strconcat(key, ".", child->key, NULL)
                                                        : g_strdup_printf("%s.%zu", key, i);
        if ((value->kind == NODE_MAP && !scenario_key_check(path, child->location, error)) ||
            !check_keys_within(child, path, error))
            return false;
    }
    return true;
}

static bool check_key(const Space *space, const char *key, Location location, GError **error)
{
    if (strcmp(key, "sweep") == 0 || path_within(key, "sweep"))
        return fail_at(error, location, "a sweep cannot vary itself");
    if (space_axes_in(space, key))
        return fail_at(error, location, "%s would undo a key within it: vary it first", key);
    return scenario_key_check(key, location, error);
}

/* A value replaces a whole map, yet what the options set within that map must still hold. */
static bool keep_settings(Node *value, const char *key, const GPtrArray *settings, GError **error)
{
    for (guint i = 0; value->children && i < settings->len; i++) {
        const Node *setting = settings->pdata[i];
        const char *path = path_within(setting->key, key);
        if (path && !node_set(value, path, node_copy(setting), error))
            return false;
    }
    return true;
}

static bool add_axis(Experiment *experiment, const Node *written, const GPtrArray *settings,
                     GError **error)
{
    const char *key = written->key;
    if (!check_key(&experiment->space, key, written->location, error))
        return false;
    g_autoptr(Node) values = values_expand(written, key, error);
    if (!values)
        return false;
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < node_count(values); i++) {
        Node *value = node_child(values, i);
        g_autofree char *text = node_to_text(value);
        g_ptr_array_add(labels, printable(text));
        if (!check_keys_within(value, key, error) || !keep_settings(value, key, settings, error))
            return false;
    }
    if (!space_add_axis(&experiment->space, key, g_steal_pointer(&labels), error))
        return false;
    experiment->values[experiment->space.axis_count - 1] = g_steal_pointer(&values);
    return true;
}

static bool is_valid(const Experiment *experiment, size_t cell, GError **error)
{
    g_autoptr(Scenario) scenario = experiment_cell_scenario(experiment, cell, error);
    return scenario != NULL;
}

/* When no cell is valid, the fault is the experiment's. A large one is probed at scattered cells:
 * the stride is a prime above the limit on cells, so none is met twice. */
static bool check_some_cell(const Experiment *experiment, GError **error)
{
    const size_t count = experiment->space.cell_count;
    for (size_t i = 1; i < MIN(count, MAX_PROBED_CELLS); i++)
        if (is_valid(experiment, i * 2654435761U % count, NULL))
            return true;
    return is_valid(experiment, 0, error);
}

static Experiment *create_empty(void)
{
    Experiment *experiment = g_new(Experiment, 1);
    *experiment = (Experiment){.space = SPACE_EMPTY,
                               .run_options = g_array_new(FALSE, FALSE, sizeof(RunOptions))};
    return experiment;
}

Experiment *experiment_create(const Node *tree, char *const *varied, const GPtrArray *settings,
                              RunOptions options, GError **error)
{
    Experiment *experiment = create_empty();
    experiment->base = node_copy(tree);
    options.in_sweep = true;
    g_array_append_val(experiment->run_options, options);
    remove_entry(experiment->base, "sweep");
    g_autoptr(Node) written = gather(tree, varied, settings, error);
    bool sound = written != NULL;
    for (size_t i = 0; sound && i < node_count(written); i++)
        sound = add_axis(experiment, node_child(written, i), settings, error);
    if (sound && check_some_cell(experiment, error))
        return experiment;
    experiment_destroy(experiment);
    return NULL;
}

Experiment *experiment_create_listed(void)
{
    Experiment *experiment = create_empty();
    const Axis axis = {g_strdup(WHOLE_SCENARIO), g_ptr_array_new_with_free_func(g_free), 1};
    experiment->space = (Space){.axes = {axis}, .axis_count = 1};
    experiment->values[0] = node_create(NODE_LIST, NULL, (Location){NULL, 0});
    return experiment;
}

void experiment_append(Experiment *experiment, const char *name, Node *tree, RunOptions options)
{
    g_ptr_array_add(experiment->space.axes[0].labels, g_strdup(name));
    g_ptr_array_add(experiment->values[0]->children, tree);
    g_array_append_val(experiment->run_options, options);
    experiment->space.cell_count++;
}

void experiment_destroy(Experiment *experiment)
{
    if (!experiment)
        return;
    for (size_t i = 0; i < experiment->space.axis_count; i++)
        node_destroy(experiment->values[i]);
    space_clear(&experiment->space);
    node_destroy(experiment->base);
    g_array_unref(experiment->run_options);
    g_free(experiment);
}

AxisSet experiment_execution_axes(const Experiment *experiment)
{
    const Space *space = &experiment->space;
    return space_axes_in(space, "execution") & ~space_axes_in(space, "execution.horizon") &
           ~space_axes_in(space, "execution.bill_until");
}

static Node *tree_with(const Experiment *experiment, AxisSet axes, size_t cell, GError **error)
{
    if (!experiment->base)
        return node_copy(node_child(experiment->values[0], cell));
    g_autoptr(Node) tree = node_copy(experiment->base);
    for (size_t i = 0; i < experiment->space.axis_count; i++) {
        const Axis *axis = &experiment->space.axes[i];
        const Node *value = node_child(experiment->values[i], axis_index(axis, cell));
        if (axes & AXIS_BIT(i) && !node_set(tree, axis->key, node_copy(value), error))
            return NULL;
    }
    return g_steal_pointer(&tree);
}

static Scenario *scenario_of(const Experiment *experiment, size_t cell, const Node *tree,
                             GError **error)
{
    const GArray *options = experiment->run_options;
    Scenario *scenario = tree ? scenario_create(tree, error) : NULL;
    if (scenario)
        scenario->options = g_array_index(options, RunOptions, options->len == 1 ? 0 : cell);
    return scenario;
}

Scenario *experiment_cell_scenario(const Experiment *experiment, size_t cell, GError **error)
{
    g_autoptr(Node) tree = tree_with(experiment, ALL_AXES, cell, error);
    return scenario_of(experiment, cell, tree, error);
}

Scenario *experiment_plan_scenario(const Experiment *experiment, size_t cell, GError **error)
{
    g_autoptr(Node) tree =
        tree_with(experiment, ~experiment_execution_axes(experiment), cell, error);
    if (tree)
        remove_entry(tree, "execution");
    return scenario_of(experiment, cell, tree, error);
}
