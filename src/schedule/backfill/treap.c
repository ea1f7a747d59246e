#include "schedule/backfill/treap.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "support/arena.h"
#include "support/random.h"

typedef struct {
    dvfs_treap *treap;
    const dvfs_treap_type *type;
} tree;

static dvfs_treap_links *node_at(const tree *t, uint32_t number)
{
    return (dvfs_treap_links *)((char *)t->treap->nodes + number * t->type->node_size);
}

static uint32_t summarized(const tree *t, uint32_t number)
{
    dvfs_treap_links *node = node_at(t, number);
    t->type->summarize(node, node->left ? node_at(t, node->left) : NULL,
                       node->right ? node_at(t, node->right) : NULL);
    return number;
}

static uint32_t fill(const tree *t, uint32_t number, const void *item, dvfs_treap_links links)
{
    memcpy(node_at(t, number), item, t->type->node_size);
    *node_at(t, number) = links;
    return summarized(t, number);
}

static uint32_t create(const tree *t, const void *item)
{
    dvfs_treap *treap = t->treap;
    const uint32_t number = treap->unused ? treap->unused : ++treap->highest;
    if (treap->unused)
        treap->unused = node_at(t, number)->left;
    dvfs_random random = {number};
    return fill(t, number, item,
                (dvfs_treap_links){.priority = (uint32_t)dvfs_random_bits(&random)});
}

/* Each of these takes the root of a subtree, and returns its new root. */

static uint32_t put(const tree *t, uint32_t root, const void *item)
{
    if (!root)
        return create(t, item);
    dvfs_treap_links *node = node_at(t, root);
    const int order = t->type->compare(item, node);
    if (order == 0)
        return fill(t, root, item, *node);
    uint32_t *link = order < 0 ? &node->left : &node->right;
    const uint32_t child = put(t, *link, item);
    dvfs_treap_links *below = node_at(t, child);
    if (below->priority <= node->priority) {
        *link = child;
        return summarized(t, root);
    }
    uint32_t *inner = order < 0 ? &below->right : &below->left;
    *link = *inner;
    *inner = summarized(t, root);
    return summarized(t, child);
}

static uint32_t join(const tree *t, uint32_t left, uint32_t right)
{
    if (!left || !right)
        return left ? left : right;
    dvfs_treap_links *first = node_at(t, left);
    dvfs_treap_links *second = node_at(t, right);
    if (first->priority >= second->priority) {
        first->right = join(t, first->right, right);
        return summarized(t, left);
    }
    second->left = join(t, left, second->left);
    return summarized(t, right);
}

static uint32_t erase(const tree *t, uint32_t root, const void *key)
{
    if (!root)
        return 0;
    dvfs_treap_links *node = node_at(t, root);
    const int order = t->type->compare(key, node);
    if (order != 0) {
        uint32_t *link = order < 0 ? &node->left : &node->right;
        *link = erase(t, *link, key);
        return summarized(t, root);
    }
    const uint32_t rest = join(t, node->left, node->right);
    node->left = t->treap->unused;
    t->treap->unused = root;
    return rest;
}

bool dvfs_treap_put(dvfs_treap *treap, const dvfs_treap_type *type, const void *node)
{
    if (treap->highest == UINT32_MAX)
        return false;
    void *nodes =
        dvfs_grow(treap->nodes, &treap->capacity, (size_t)treap->highest + 2, type->node_size);
    if (!nodes)
        return false;
    treap->nodes = nodes;
    treap->root = put(&(tree){treap, type}, treap->root, node);
    return true;
}

void dvfs_treap_remove(dvfs_treap *treap, const dvfs_treap_type *type, const void *key)
{
    treap->root = erase(&(tree){treap, type}, treap->root, key);
}

void dvfs_treap_clear(dvfs_treap *treap)
{
    free(treap->nodes);
    *treap = (dvfs_treap){0};
}
