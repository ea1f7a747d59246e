#include "model/node.h"

#include <string.h>

#include "common/limits.h"

static void destroy_child(gpointer child)
{
    node_destroy(child);
}

Node *node_create(NodeKind kind, const char *text, Location location)
{
    Node *node = g_new(Node, 1);
    *node = (Node){.kind = kind, .text = g_strdup(text), .location = location};
    if (kind == NODE_LIST || kind == NODE_MAP)
        node->children = g_ptr_array_new_with_free_func(destroy_child);
    return node;
}

Node *node_copy(const Node *node)
{
    Node *copy = node_create(node->kind, node->text, node->location);
    copy->key = g_strdup(node->key);
    copy->from_file = node->from_file;
    for (size_t i = 0; i < node_count(node); i++)
        g_ptr_array_add(copy->children, node_copy(node_child(node, i)));
    return copy;
}

void node_destroy(Node *node)
{
    if (!node)
        return;
    if (node->children)
        g_ptr_array_unref(node->children);
    g_free(node->key);
    g_free(node->text);
    g_free(node);
}

size_t node_count(const Node *node)
{
    return node && node->children ? node->children->len : 0;
}

Node *node_child(const Node *node, size_t index)
{
    return node->children->pdata[index];
}

/* Where the entry of a map, or the numbered item of a list, is held. */
static gpointer *find_slot(const Node *node, const char *step)
{
    guint64 index = 0;
    if (node->kind == NODE_LIST && g_ascii_string_to_unsigned(step, 10, 0, G_MAXUINT, &index, NULL))
        return index < node_count(node) ? &node->children->pdata[index] : NULL;
    for (size_t i = 0; node->kind == NODE_MAP && i < node_count(node); i++)
        if (strcmp(node_child(node, i)->key, step) == 0)
            return &node->children->pdata[i];
    return NULL;
}

Node *node_get(const Node *map, const char *key)
{
    gpointer *slot = map ? find_slot(map, key) : NULL;
    return slot ? *slot : NULL;
}

Node *node_given(const Node *map, const char *key)
{
    Node *value = node_get(map, key);
    return value && value->kind != NODE_NULL ? value : NULL;
}

Node *node_find(const Node *root, const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    Node *node = steps[0] ? node_get(root, steps[0]) : NULL;
    for (size_t i = 1; node && steps[i]; i++)
        node = node_get(node, steps[i]);
    return node;
}

void node_put(Node *map, const char *key, Node *value)
{
    gpointer *slot = find_slot(map, key);
    char *own_key = map->kind == NODE_MAP ? g_strdup(key) : NULL;
    g_free(value->key);
    value->key = own_key;
    if (slot) {
        node_destroy(*slot);
        *slot = value;
    } else {
        g_ptr_array_add(map->children, value);
    }
}

static bool can_hold(const Node *node, const char *step)
{
    return *step && (node->kind == NODE_MAP || find_slot(node, step));
}

bool node_set(Node *root, const char *path, Node *value, GError **error)
{
    g_auto(GStrv) steps = g_strsplit(path, ".", (gint)MAX_NESTING);
    const Location location = value->location;
    Node *parent = root;
    for (size_t i = 0; steps[i] && can_hold(parent, steps[i]); i++) {
        if (!steps[i + 1]) {
            node_put(parent, steps[i], value);
            return true;
        }
        const Node *child = node_get(parent, steps[i]);
        if (!child || child->kind == NODE_NULL)
            node_put(parent, steps[i], node_create(NODE_MAP, NULL, location));
        parent = node_get(parent, steps[i]);
    }
    node_destroy(value);
    if (parent->kind == NODE_SCALAR && parent->key)
        return fail_at(error, parent->location, "%s is a single value, so it has no place for '%s'",
                       parent->key, path);
    return fail_at(error, location, "the scenario has no place '%s'", path);
}

char *node_path(const Node *node)
{
    if (!node->from_file || g_path_is_absolute(node->text))
        return g_strdup(node->text);
    g_autofree char *folder = g_path_get_dirname(node->location.source);
    return strcmp(folder, ".") == 0 ? g_strdup(node->text)
                                    : g_build_filename(folder, node->text, NULL);
}

static void append_scalar(GString *line, const char *text, bool nested)
{
    if (!nested || (*text && !strpbrk(text, ",:[]{}#&*!|>'\"%@`"))) {
        g_string_append(line, text);
        return;
    }
    g_autoptr(GString) quoted = g_string_new(text);
    g_string_replace(quoted, "'", "''", 0);
    g_string_append_printf(line, "'%s'", quoted->str);
}

static void append_node(GString *line, const Node *node, bool nested)
{
    if (!node->children) {
        append_scalar(line, node->kind == NODE_NULL ? "null" : node->text, nested);
        return;
    }
    g_string_append_c(line, node->kind == NODE_MAP ? '{' : '[');
    for (size_t i = 0; i < node_count(node); i++) {
        if (i > 0)
            g_string_append(line, ", ");
        if (node->kind == NODE_MAP)
            g_string_append_printf(line, "%s: ", node_child(node, i)->key);
        append_node(line, node_child(node, i), true);
    }
    g_string_append_c(line, node->kind == NODE_MAP ? '}' : ']');
}

char *node_to_text(const Node *node)
{
    GString *line = g_string_new(NULL);
    append_node(line, node, false);
    return g_string_free(line, FALSE);
}
