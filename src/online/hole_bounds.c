#include "online/hole_bounds.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/backfill/treap.h"
#include "support/numeric.h"

/* Bounds are kept by size and then length. One also holds for wider and longer holes. */
typedef struct {
    dvfs_treap_links links;
    size_t size;
    double length;
    double time;
    /* Of the subtree. */
    size_t least_size;
    double least_length;
    double latest;
} bound;

static int compare(const void *node, const void *other)
{
    const bound *a = node;
    const bound *b = other;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return (a->length > b->length) - (a->length < b->length);
}

static void absorb(bound *own, const bound *child)
{
    if (!child)
        return;
    own->least_size = dvfs_min_size(own->least_size, child->least_size);
    own->least_length = dvfs_min(own->least_length, child->least_length);
    own->latest = dvfs_max(own->latest, child->latest);
}

static void summarize(void *node, const void *left, const void *right)
{
    bound *own = node;
    own->least_size = own->size;
    own->least_length = own->length;
    own->latest = own->time;
    absorb(own, left);
    absorb(own, right);
}

static const dvfs_treap_type BOUNDS = {sizeof(bound), compare, summarize};

bool dvfs_hole_bounds_add(dvfs_hole_bounds *bounds, size_t size, double length, double time)
{
    return dvfs_treap_put(&bounds->bounds, &BOUNDS,
                          &(bound){.size = size, .length = length, .time = time});
}

/* Raise `wanted->time` to the latest bound in the subtree that applies. */
static void raise_time(const bound *bounds, uint32_t root, bound *wanted)
{
    if (!root)
        return;
    const bound *own = &bounds[root];
    if (own->latest <= wanted->time || own->least_size > wanted->size ||
        own->least_length > wanted->length)
        return;
    if (own->size <= wanted->size && own->length <= wanted->length)
        wanted->time = dvfs_max(wanted->time, own->time);
    raise_time(bounds, own->links.right, wanted);
    raise_time(bounds, own->links.left, wanted);
}

double dvfs_hole_bounds_earliest(const dvfs_hole_bounds *bounds, size_t size, double length)
{
    bound wanted = {.size = size, .length = length, .time = -INFINITY};
    raise_time(bounds->bounds.nodes, bounds->bounds.root, &wanted);
    return wanted.time;
}

void dvfs_hole_bounds_clear(dvfs_hole_bounds *bounds)
{
    dvfs_treap_clear(&bounds->bounds);
}
