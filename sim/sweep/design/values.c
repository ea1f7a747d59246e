#include "sweep/design/values.h"

#include <math.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"

#define EXACT_LIMIT 9007199254740992.0 /* 2^53: doubles hold every whole number below it */
#define MAX_DECIMALS 22                /* and every power of ten up to this one */

typedef struct {
    double from;
    double to;
    double step;
} Range;

static bool is_whole_in(double value, double units)
{
    return fabs(value * units) < EXACT_LIMIT && nearbyint(value * units) / units == value;
}

/* The least power of ten that makes the whole range whole numbers, or 0. */
static double decimal_units(Range range)
{
    double units = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++, units *= 10)
        if (is_whole_in(range.from, units) && is_whole_in(range.step, units) &&
            is_whole_in(range.to, units))
            return units;
    return 0;
}

/* Counting in whole units gives 0.3 and 0, where adding steps gives 0.30000000000000004 and 5e-17.
 */
static NumberText range_value(Range range, double units, double index)
{
    if (units > 0)
        return number_format(
            (nearbyint(range.from * units) + index * nearbyint(range.step * units)) / units + 0.0);
    NumberText text;
    g_ascii_formatd(text.text, sizeof text.text, "%.15g", range.from + index * range.step);
    return text;
}

static double range_steps(Range range, double units)
{
    if (units == 0)
        return floor((range.to - range.from) / range.step + 1e-9);
    return floor((nearbyint(range.to * units) - nearbyint(range.from * units)) /
                 nearbyint(range.step * units));
}

static bool add_range(Node *list, Range range, const char *key, Location location, GError **error)
{
    const double units = decimal_units(range);
    const double steps = range.step == 0 ? -1 : range_steps(range, units);
    if (!(steps >= 0))
        return fail_at(error, location, "the range of %s does not get from %s to %s in steps of %s",
                       key, number_format(range.from).text, number_format(range.to).text,
                       number_format(range.step).text);
    if (steps + (double)node_count(list) >= (double)MAX_SWEEP_CELLS)
        return fail_at(error, location,
                       "the range of %s has more values than the limit of %zu cells", key,
                       MAX_SWEEP_CELLS);
    for (size_t i = 0; i <= (size_t)steps; i++)
        g_ptr_array_add(
            list->children,
            node_create(NODE_SCALAR, range_value(range, units, (double)i).text, location));
    return true;
}

static bool read_field(const Node *map, const char *name, double *value)
{
    const Node *field = node_get(map, name);
    return field && field->kind == NODE_SCALAR && number_parse(field->text, value);
}

static bool add_range_map(Node *list, const Node *map, const char *key, GError **error)
{
    Range range = {0, 0, 0};
    if (node_count(map) != 3 || !read_field(map, "from", &range.from) ||
        !read_field(map, "to", &range.to) || !read_field(map, "step", &range.step))
        return fail_at(error, map->location,
                       "the range of %s needs the numbers from, to and step, and nothing else",
                       key);
    return add_range(list, range, key, map->location, error);
}

static bool add_item(Node *list, const Node *item, const char *key, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(item->kind == NODE_SCALAR ? item->text : "", ":", 4);
    Range range = {0, 0, 0};
    if (g_strv_length(parts) < 2 || !number_parse(parts[0], &range.from)) {
        g_ptr_array_add(list->children, node_copy(item));
        return true;
    }
    if (g_strv_length(parts) != 3 || !number_parse(parts[1], &range.to) ||
        !number_parse(parts[2], &range.step))
        return fail_at(error, item->location,
                       "the range '%s' of %s is not from:to:step, as in 2:3:0.25", item->text, key);
    return add_range(list, range, key, item->location, error);
}

/* A seed named twice would count as two replications. */
static bool check_distinct(const Node *list, const char *key, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < node_count(list); i++) {
        const Node *value = node_child(list, i);
        g_autofree char *text = values_canonical(value);
        if (!g_hash_table_add(seen, g_strdup(text)))
            return fail_at(error, value->location, "%s takes the value %.80s twice", key, text);
    }
    return node_count(list) > 0 || fail_at(error, list->location, "%s has no values", key);
}

bool values_is_range_map(const Node *node)
{
    return node->kind == NODE_MAP && (node_get(node, "to") || node_get(node, "step"));
}

Node *values_expand(const Node *written, const char *key, GError **error)
{
    g_autoptr(Node) list = node_create(NODE_LIST, NULL, written->location);
    bool sound = true;
    if (written->kind == NODE_MAP)
        sound = add_range_map(list, written, key, error);
    else if (written->kind == NODE_SCALAR)
        sound = add_item(list, written, key, error);
    for (size_t i = 0; written->kind == NODE_LIST && sound && i < node_count(written); i++)
        sound = add_item(list, node_child(written, i), key, error);
    return sound && check_distinct(list, key, error) ? g_steal_pointer(&list) : NULL;
}

char *values_canonical(const Node *value)
{
    double number = 0;
    if (value->kind == NODE_SCALAR && number_parse(value->text, &number) &&
        fabs(number) < EXACT_LIMIT)
        return g_strdup(number_format(number).text);
    return node_to_text(value);
}
