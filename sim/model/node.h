/* A YAML document as a tree that remembers where each value was written. */
#ifndef DVFSIM_MODEL_NODE_H
#define DVFSIM_MODEL_NODE_H

#include <glib.h>
#include <stdbool.h>

#include "common/error.h"

typedef enum {
    NODE_NULL,
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAP,
} NodeKind;

typedef struct {
    NodeKind kind;
    char *key;           /* its name in the map that holds it, else NULL */
    char *text;          /* of a scalar */
    GPtrArray *children; /* of a list or a map, in written order */
    Location location;   /* the source is an interned string */
    bool from_file;      /* paths in it are relative to the source, not to the working folder */
} Node;

/* `text` is copied, and is NULL unless the node is a scalar. */
Node *node_create(NodeKind kind, const char *text, Location location);
Node *node_copy(const Node *node);
void node_destroy(Node *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Node, node_destroy)

size_t node_count(const Node *node);
Node *node_child(const Node *node, size_t index);

/* The map's entry for `key`, or NULL. */
Node *node_get(const Node *map, const char *key);

/* Likewise, but NULL too when the entry is null, which stands for the default. */
Node *node_given(const Node *map, const char *key);

/* The value at a dotted path such as "platform.alpha" or "execution.events.0.at", or NULL. */
Node *node_find(const Node *root, const char *path);

/* Make `value` the map's entry for `key`, in place of any other. Takes `value`. */
void node_put(Node *map, const char *key, Node *value);

/* Put `value` at a dotted path, making the maps on the way. Takes `value`, even when it fails. */
bool node_set(Node *root, const char *path, Node *value, GError **error);

/* The file that a scalar names, from the working folder. The caller frees it. */
char *node_path(const Node *node);

/* The node as one line of YAML. The caller frees it. */
char *node_to_text(const Node *node);

#endif
