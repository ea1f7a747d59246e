#include "input/keys/keys.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "common/limits.h"
#include "common/number.h"
#include "common/spelling.h"
#include "input/text/yaml.h"
#include "model/interval.h"

#define LARGEST_EXACT_WHOLE 0x1p53

/* What each type takes: in words and, for numbers, as a range. */
static const struct {
    const char *wanted;
    double least;
    bool infinite_allowed;
} types[] = {
    [KEY_TIME] = {"a number within -1e30 to 1e30", -MAX_MAGNITUDE, false},
    [KEY_TIME_OR_NEVER] = {"a number within -1e30 to 1e30, or .inf", -MAX_MAGNITUDE, true},
    [KEY_POSITIVE] = {"a positive number (1e-30 to 1e30)", MIN_MAGNITUDE, false},
    [KEY_POSITIVE_OR_INFINITE] = {"a positive number (1e-30 to 1e30) or .inf", MIN_MAGNITUDE, true},
    [KEY_NOT_NEGATIVE] = {"0 or a positive number (1e-30 to 1e30)", 0, false},
    [KEY_LIMIT] = {"0, a positive number (up to 1e30) or .inf", 0, true},
    [KEY_FRACTION] = {"a number from 0 up to, but not including, 1", 0, false},
    [KEY_ABOVE_ONE] = {"a finite number greater than 1", 0x1.0000000000001p0, false},
    [KEY_WHOLE] = {"a whole number, 0 or more", 0, false},
    [KEY_COUNT] = {"a whole number, 1 or more", 1, false},
    [KEY_FLAG] = {"true or false", 0, false},
    [KEY_CHOICE] = {"one of", 0, false},
    [KEY_INTERVAL] = {"a number, or [low, high] with low <= high", -MAX_MAGNITUDE, false},
    [KEY_TEXT] = {"a single value", 0, false},
    [KEY_LIST] = {"a list", 0, false},
    [KEY_MAP] = {"a map of keys to values", 0, false},
};

static bool is_one_of(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (g_ascii_strcasecmp(text, *words) == 0)
            return true;
    return false;
}

static bool read_number(KeyType type, const Node *node, double *value)
{
    static const char *const infinities[] = {".inf", "+.inf", "inf", "infinity", NULL};
    if (node->kind != NODE_SCALAR)
        return false;
    if (types[type].infinite_allowed && is_one_of(node->text, infinities)) {
        *value = INFINITY;
        return true;
    }
    if (!number_parse(node->text, value))
        return false;
    const bool too_small = type == KEY_NOT_NEGATIVE && *value > 0 && *value < MIN_MAGNITUDE;
    const bool too_large = type == KEY_FRACTION ? *value >= 1 : *value > MAX_MAGNITUDE;
    return *value >= types[type].least && !too_small && !too_large;
}

static bool read_whole(KeyType type, const Node *node, uint64_t *whole)
{
    double value = 0;
    if (!read_number(type, node, &value))
        return false;
    guint64 exact = 0;
    if (g_ascii_string_to_unsigned(node->text, 10, 0, G_MAXINT64, &exact, NULL))
        *whole = exact;
    else if (value == floor(value) && value <= LARGEST_EXACT_WHOLE)
        *whole = (uint64_t)value;
    else
        return false;
    return true;
}

static bool read_flag(const Node *node, bool *flag)
{
    static const char *const yes[] = {"true", "yes", "on", NULL};
    static const char *const no[] = {"false", "no", "off", NULL};
    *flag = node->kind == NODE_SCALAR && is_one_of(node->text, yes);
    return *flag || (node->kind == NODE_SCALAR && is_one_of(node->text, no));
}

static bool read_choice(const Key *key, const Node *node, int *value)
{
    for (int i = 0; node->kind == NODE_SCALAR && key->choice(i); i++) {
        if (g_ascii_strcasecmp(node->text, key->choice(i)) == 0) {
            *value = i;
            return true;
        }
    }
    return false;
}

static bool read_interval(const Node *node, Interval *interval)
{
    const bool pair = node->kind == NODE_LIST && node_count(node) == 2;
    return read_number(KEY_INTERVAL, pair ? node_child(node, 0) : node, &interval->low) &&
           read_number(KEY_INTERVAL, pair ? node_child(node, 1) : node, &interval->high) &&
           interval->low <= interval->high;
}

static bool keep_node(const Node *node, NodeKind kind, const Node **field)
{
    *field = node;
    return node->kind == kind;
}

static bool read_field(const Key *key, const Node *node, void *field)
{
    switch (key->type) {
    case KEY_WHOLE:
    case KEY_COUNT:
        return read_whole(key->type, node, field);
    case KEY_FLAG:
        return read_flag(node, field);
    case KEY_CHOICE:
        return read_choice(key, node, field);
    case KEY_INTERVAL:
        return read_interval(node, field);
    case KEY_TEXT:
        return keep_node(node, NODE_SCALAR, field);
    case KEY_LIST:
        return keep_node(node, NODE_LIST, field);
    case KEY_MAP:
        return keep_node(node, NODE_MAP, field);
    default:
        return read_number(key->type, node, field);
    }
}

bool key_read_value(const Key *key, const Node *value, const char *name, void *field,
                    GError **error)
{
    if (read_field(key, value, field))
        return true;
    g_autoptr(GString) wanted = g_string_new(types[key->type].wanted);
    for (int i = 0; key->choice && key->choice(i); i++)
        g_string_append_printf(wanted, "%s %s", i > 0 ? "," : "", key->choice(i));
    g_autofree char *found = node_to_text(value);
    return fail_at(error, value->location, "%s must be %s, not '%.80s'", name, wanted->str, found);
}

static const Key *find_key(const Key *keys, const char *name)
{
    for (; keys && keys->name; keys++)
        if (strcmp(keys->name, name) == 0)
            return keys;
    return NULL;
}

static char *join_path(const char *section, const char *name)
{
    return g_strconcat(section, *section ? "." : "", name, NULL);
}

/* The keys of the maps below count too, for a key that was written at the wrong level. */
static void collect_keys(const Key *keys, const char *section, GPtrArray *names, GPtrArray *paths)
{
    for (const Key *key = keys; key->name; key++) {
        g_ptr_array_add(names, (gpointer)key->name);
        g_ptr_array_add(paths, join_path(section, key->name));
    }
    for (const Key *key = keys; key->name; key++) {
        g_autofree char *path = join_path(section, key->name);
        if (key->type == KEY_MAP && key->nested)
            collect_keys(key->nested, path, names, paths);
    }
}

static bool fail_unknown(const Key *keys, const char *section, const char *name, Location location,
                         GError **error)
{
    if (!keys)
        return fail_at(error, location, "%s has no keys, so no '%.80s'", section, name);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    collect_keys(keys, section, names, paths);
    g_ptr_array_add(names, NULL);
    const char *dot = strrchr(name, '.');
    guint nearest = 0;
    g_ptr_array_find(names, spelling_nearest(dot ? dot + 1 : name, (const char **)names->pdata),
                     &nearest);
    g_autofree char *path = join_path(section, name);
    return fail_at(error, location, "unknown key '%.80s'; the nearest known key is '%s'%s", path,
                   (const char *)paths->pdata[nearest],
                   dot ? ", written in a file as nested maps" : "");
}

static bool holds_double(KeyType type)
{
    return type <= KEY_ABOVE_ONE;
}

static size_t field_size(KeyType type)
{
    switch (type) {
    case KEY_WHOLE:
    case KEY_COUNT:
        return sizeof(uint64_t);
    case KEY_FLAG:
        return sizeof(bool);
    case KEY_CHOICE:
        return sizeof(int);
    case KEY_INTERVAL:
        return sizeof(Interval);
    default:
        return holds_double(type) ? sizeof(double) : sizeof(void *);
    }
}

static void set_default(const Key *key, void *field)
{
    if (key->fallback) {
        g_autoptr(Node) value = node_parse(key->fallback, key->name, NULL);
        read_field(key, value, field);
    } else if (holds_double(key->type)) {
        *(double *)field = NAN;
    } else if (key->type == KEY_INTERVAL) {
        *(Interval *)field = (Interval){NAN, NAN};
    }
}

bool keys_read(const Key *keys, const Node *map, const char *section, void *target, GError **error)
{
    const Node *checked = NULL;
    if (map && !key_read_value(&(Key){.type = KEY_MAP}, map, section, &checked, error))
        return false;
    for (const Key *key = keys; key->name; key++)
        set_default(key, (char *)target + key->offset);
    for (size_t i = 0; i < node_count(map); i++) {
        const Node *value = node_child(map, i);
        const Key *key = find_key(keys, value->key);
        if (!key)
            return fail_unknown(keys, section, value->key, value->location, error);
        g_autofree char *name = join_path(section, key->name);
        if (value->kind != NODE_NULL &&
            !key_read_value(key, value, name, (char *)target + key->offset, error))
            return false;
    }
    return true;
}

void keys_overlay(const Key *keys, const Node *map, const void *source, void *target)
{
    for (const Key *key = keys; key->name; key++)
        if (node_given(map, key->name))
            memcpy((char *)target + key->offset, (const char *)source + key->offset,
                   field_size(key->type));
}

static bool fields_equal(KeyType type, const void *left, const void *right)
{
    if (!holds_double(type))
        return memcmp(left, right, field_size(type)) == 0;
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return a == b || (isnan(a) && isnan(b));
}

bool keys_equal(const Key *keys, const void *left, const void *right)
{
    for (const Key *key = keys; key->name; key++)
        if (!fields_equal(key->type, (const char *)left + key->offset,
                          (const char *)right + key->offset))
            return false;
    return true;
}

bool keys_check_path(const Key *keys, const char *path, Location location, GError **error)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    g_autoptr(GString) section = g_string_new(NULL);
    bool in_list = false;
    for (size_t i = 0; steps[i]; i++) {
        const Key *key = in_list ? NULL : find_key(keys, steps[i]);
        if (in_list && !g_ascii_string_to_unsigned(steps[i], 10, 0, G_MAXUINT, NULL, NULL))
            return fail_at(error, location, "%s is a list: name an item by its number, as in %s.0",
                           section->str, section->str);
        if (!in_list && !key)
            return fail_unknown(keys, section->str, steps[i], location, error);
        keys = key ? key->nested : keys;
        in_list = key && (key->type == KEY_LIST || key->type == KEY_INTERVAL);
        g_string_append_printf(section, "%s%s", i > 0 ? "." : "", steps[i]);
    }
    return steps[0] || fail_at(error, location, "the key is empty");
}

json_t *json_number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_text_or_null(const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return valid ? json_string(valid) : json_null();
}

static json_t *field_to_json(const Key *key, const void *field)
{
    const Interval *interval = field;
    const double *number = field;
    const uint64_t *whole = field;
    const Node *const *node = field;
    switch (key->type) {
    case KEY_WHOLE:
    case KEY_COUNT:
        return key->type == KEY_COUNT && !*whole ? json_null() : json_integer((json_int_t)*whole);
    case KEY_FLAG:
        return json_boolean(*(const bool *)field);
    case KEY_CHOICE:
        return json_string(key->choice(*(const int *)field));
    case KEY_INTERVAL:
        return isnan(interval->low) ? json_null()
                                    : json_pack("[ff]", interval->low, interval->high);
    case KEY_TEXT:
        return json_text_or_null(*node ? (*node)->text : NULL);
    case KEY_LIST:
    case KEY_MAP:
        return json_null();
    case KEY_LIMIT:
        return isinf(*number) ? json_string(".inf") : json_number_or_null(*number);
    default:
        return json_number_or_null(*number);
    }
}

json_t *keys_to_json(const Key *keys, const void *source)
{
    json_t *object = json_object();
    for (const Key *key = keys; key->name; key++)
        json_object_set_new(object, key->name,
                            field_to_json(key, (const char *)source + key->offset));
    return object;
}
