/* From libyaml's events to a tree, within the limits on size, nesting and aliases. */
#include "input/text/yaml.h"

#include <string.h>
#include <yaml.h>

#include "common/limits.h"
#include "input/text/text.h"

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event; /* the current one */
    const char *bytes;
    const char *source;
    bool from_file;
    GHashTable *anchors; /* name to a copy of its node */
    size_t nodes;
    size_t aliased_nodes;
} Reader;

static Node *read_node(Reader *reader, size_t depth, GError **error);

static Location location_of(const Reader *reader, yaml_mark_t mark)
{
    return (Location){reader->source, reader->from_file ? mark.line + 1 : 0};
}

static Location here(const Reader *reader)
{
    return location_of(reader, reader->event.start_mark);
}

/* What pasting leaves in a line, and an editor does not show. */
static const char *hint_for(const char *line)
{
    const char *start = line + strspn(line, " ");
    if (*start == '\t')
        return "; indent with spaces, not tabs";
    if (g_str_has_prefix(start, "```"))
        return "; delete the lines of ```, which are Markdown's";
    if (g_strstr_len(line, (gssize)strcspn(line, "\n"), "\u00a0"))
        return "; the line has a no-break space, so type its spaces anew";
    return "";
}

static bool next_event(Reader *reader, GError **error)
{
    yaml_event_delete(&reader->event);
    const yaml_parser_t *parser = &reader->parser;
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    yaml_mark_t mark = parser->problem_mark;
    for (size_t i = 0; parser->error == YAML_READER_ERROR && i < parser->problem_offset; i++)
        mark.line += reader->bytes[i] == '\n';
    const char *line = reader->bytes;
    for (size_t i = 0; i < mark.line && strchr(line, '\n'); i++)
        line = strchr(line, '\n') + 1;
    return fail_at(error, location_of(reader, mark), "not valid YAML: %s%s%s%s",
                   parser->problem ? parser->problem : "out of memory", parser->context ? " " : "",
                   parser->context ? parser->context : "", hint_for(line));
}

static Node *create(const Reader *reader, NodeKind kind, const char *text)
{
    Node *node = node_create(kind, text, here(reader));
    node->from_file = reader->from_file;
    return node;
}

/* Count a copy of `node` against the limits; a long text counts as many nodes. */
static bool afford_copy(Reader *reader, const Node *node, size_t depth)
{
    const size_t bytes =
        (node->text ? strlen(node->text) : 0) + (node->key ? strlen(node->key) : 0);
    reader->aliased_nodes += 1 + bytes / 64;
    if (reader->aliased_nodes > MAX_ALIASED_NODES || depth > MAX_NESTING)
        return false;
    for (size_t i = 0; i < node_count(node); i++)
        if (!afford_copy(reader, node_child(node, i), depth + 1))
            return false;
    return true;
}

static Node *copy_within_limits(Reader *reader, const Node *node, size_t depth, GError **error)
{
    if (afford_copy(reader, node, depth))
        return node_copy(node);
    fail_at(error, here(reader), "aliases expand past the limit of %zu values or %zu levels",
            MAX_ALIASED_NODES, MAX_NESTING);
    return NULL;
}

static Node *read_alias(Reader *reader, size_t depth, GError **error)
{
    const char *name = (const char *)reader->event.data.alias.anchor;
    const Node *target = g_hash_table_lookup(reader->anchors, name);
    if (target)
        return copy_within_limits(reader, target, depth, error);
    fail_at(error, here(reader), "the alias *%s refers to itself or to no earlier anchor", name);
    return NULL;
}

static Node *read_scalar(const Reader *reader, GError **error)
{
    static const char *const nulls[] = {"", "~", "null", "Null", "NULL", NULL};
    const char *text = (const char *)reader->event.data.scalar.value;
    if (strlen(text) != reader->event.data.scalar.length) {
        fail_at(error, here(reader), "a value holds a NUL character");
        return NULL;
    }
    const bool null = reader->event.data.scalar.plain_implicit && g_strv_contains(nulls, text);
    return null ? create(reader, NODE_NULL, NULL) : create(reader, NODE_SCALAR, text);
}

static bool read_items(Reader *reader, Node *list, size_t depth, GError **error)
{
    while (next_event(reader, error)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        Node *item = read_node(reader, depth + 1, error);
        if (!item)
            return false;
        g_ptr_array_add(list->children, item);
    }
    return false;
}

/* `<<: *base` supplies the keys that the map lacks. */
static bool merge(Node *map, const Node *base, GError **error)
{
    if (!base->children)
        return fail_at(error, base->location, "'<<' takes a map or a list of maps");
    for (size_t i = 0; i < node_count(base) && node_count(map) <= MAX_MAP_KEYS; i++) {
        const Node *entry = node_child(base, i);
        if (base->kind == NODE_LIST && !merge(map, entry, error))
            return false;
        if (base->kind == NODE_MAP && !node_get(map, entry->key))
            node_put(map, entry->key, node_copy(entry));
    }
    return true;
}

static bool apply_merge_key(Node *map, GError **error)
{
    guint index = 0;
    if (!g_ptr_array_find(map->children, node_get(map, "<<"), &index))
        return true;
    g_autoptr(Node) base = g_ptr_array_steal_index(map->children, index);
    return merge(map, base, error);
}

static bool read_entry(Reader *reader, Node *map, size_t depth, GError **error)
{
    g_autoptr(Node) key = read_node(reader, depth + 1, error);
    if (!key)
        return false;
    if (key->kind != NODE_SCALAR)
        return fail_at(error, key->location, "a key must be plain text");
    if (node_get(map, key->text))
        return fail_at(error, key->location, "the key '%.80s' is given twice", key->text);
    if (node_count(map) >= MAX_MAP_KEYS)
        return fail_at(error, key->location, "more keys than the limit of %zu", MAX_MAP_KEYS);
    Node *value = next_event(reader, error) ? read_node(reader, depth + 1, error) : NULL;
    if (!value)
        return false;
    value->location = key->location;
    node_put(map, key->text, value);
    return true;
}

static bool read_entries(Reader *reader, Node *map, size_t depth, GError **error)
{
    while (next_event(reader, error)) {
        if (reader->event.type == YAML_MAPPING_END_EVENT)
            return apply_merge_key(map, error);
        if (!read_entry(reader, map, depth, error))
            return false;
    }
    return false;
}

static Node *read_collection(Reader *reader, size_t depth, GError **error)
{
    const bool is_map = reader->event.type == YAML_MAPPING_START_EVENT;
    Node *node = create(reader, is_map ? NODE_MAP : NODE_LIST, NULL);
    if (is_map ? read_entries(reader, node, depth, error) : read_items(reader, node, depth, error))
        return node;
    node_destroy(node);
    return NULL;
}

static char *anchor_of(const yaml_event_t *event)
{
    const yaml_char_t *name = event->type == YAML_SCALAR_EVENT ? event->data.scalar.anchor
                              : event->type == YAML_MAPPING_START_EVENT
                                  ? event->data.mapping_start.anchor
                                  : event->data.sequence_start.anchor;
    return g_strdup((const char *)name);
}

static Node *read_node(Reader *reader, size_t depth, GError **error)
{
    if (depth > MAX_NESTING || ++reader->nodes > MAX_YAML_NODES) {
        fail_at(error, here(reader), "past the limit of %zu levels of nesting or %zu values",
                MAX_NESTING, MAX_YAML_NODES);
        return NULL;
    }
    if (reader->event.type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth, error);
    g_autofree char *anchor = anchor_of(&reader->event);
    g_autoptr(Node) node = reader->event.type == YAML_SCALAR_EVENT
                               ? read_scalar(reader, error)
                               : read_collection(reader, depth, error);
    if (node && anchor) {
        Node *copy = copy_within_limits(reader, node, depth, error);
        if (!copy)
            return NULL;
        g_hash_table_insert(reader->anchors, g_strdup(anchor), copy);
    }
    return g_steal_pointer(&node);
}

/* Empty documents, as a closing `---` makes, are passed over. */
static Node *read_stream(Reader *reader, GError **error)
{
    g_autoptr(Node) root = NULL;
    while (next_event(reader, error)) {
        if (reader->event.type == YAML_STREAM_END_EVENT)
            return root ? g_steal_pointer(&root) : create(reader, NODE_NULL, NULL);
        if (reader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        g_autoptr(Node) node = next_event(reader, error) ? read_node(reader, 0, error) : NULL;
        if (!node)
            return NULL;
        if (node->kind != NODE_NULL && root) {
            fail_at(error, node->location, "a second YAML document; a file holds one");
            return NULL;
        }
        if (node->kind != NODE_NULL)
            root = g_steal_pointer(&node);
    }
    return NULL;
}

static void destroy_anchored(gpointer node)
{
    node_destroy(node);
}

static Node *parse(const char *bytes, const char *source, bool from_file, GError **error)
{
    Reader reader = {.bytes = bytes, .source = g_intern_string(source), .from_file = from_file};
    if (!yaml_parser_initialize(&reader.parser)) {
        fail_as(error, SIM_ERROR_INTERNAL, "out of memory");
        return NULL;
    }
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)bytes, strlen(bytes));
    reader.anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, destroy_anchored);
    Node *root = read_stream(&reader, error);
    g_hash_table_unref(reader.anchors);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}

Node *node_load(const char *path, GError **error)
{
    g_autoptr(Text) text = text_load(path, MAX_YAML_BYTES, error);
    return text ? parse(text->bytes, path, true, error) : NULL;
}

Node *node_parse(const char *text, const char *source, GError **error)
{
    return parse(text, source, false, error);
}
