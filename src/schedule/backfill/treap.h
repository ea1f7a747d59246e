/* A treap: a search tree that random priorities keep balanced. Each node holds an item of the
 * user's type, and whatever summary of its subtree the user keeps there. */
#ifndef DVFS_SCHEDULE_BACKFILL_TREAP_H
#define DVFS_SCHEDULE_BACKFILL_TREAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The first member of every node. Nodes are numbered from 1, and 0 is none. */
typedef struct {
    uint32_t left;
    uint32_t right;
    uint32_t priority;
} dvfs_treap_links;

typedef struct {
    size_t node_size;
    int (*compare)(const void *node, const void *other);
    /* Work out the node's summary from its own item and its children, which may be NULL. */
    void (*summarize)(void *node, const void *left, const void *right);
} dvfs_treap_type;

/* All zeros is an empty treap. */
typedef struct {
    void *nodes;
    size_t capacity;
    uint32_t highest; /* the highest number that was ever in use */
    uint32_t unused;  /* the first of the removed nodes, which `left` chains */
    uint32_t root;
} dvfs_treap;

/* Store a copy of `node`, in place of an equal one if there is any. False when out of memory. */
bool dvfs_treap_put(dvfs_treap *treap, const dvfs_treap_type *type, const void *node);

/* Remove the node that equals `key`, if there is one. */
void dvfs_treap_remove(dvfs_treap *treap, const dvfs_treap_type *type, const void *key);

void dvfs_treap_clear(dvfs_treap *treap);

#endif
