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

bool dvfs_hole_bounds_add(dvfs_hole_bounds *bounds, size_t size, dvfs_hole_bound proved)
{
    return dvfs_treap_put(&bounds->bounds, &BOUNDS,
                          &(bound){.size = size, .length = proved.length, .time = proved.time});
}

typedef struct {
    const bound *bounds;
    size_t size;
    double length;
    dvfs_hole_bound found;
} search;

static void visit(search *s, uint32_t root)
{
    if (!root)
        return;
    const bound *own = &s->bounds[root];
    if (own->latest <= s->found.time || own->least_size > s->size || own->least_length > s->length)
        return;
    if (own->size <= s->size && own->length <= s->length && own->time > s->found.time)
        s->found = (dvfs_hole_bound){own->length, own->time};
    visit(s, own->links.right);
    visit(s, own->links.left);
}

dvfs_hole_bound dvfs_hole_bounds_latest(const dvfs_hole_bounds *bounds, size_t size, double length)
{
    search s = {bounds->bounds.nodes, size, length, {0, -INFINITY}};
    visit(&s, bounds->bounds.root);
    return s.found;
}

void dvfs_hole_bounds_clear(dvfs_hole_bounds *bounds)
{
    dvfs_treap_clear(&bounds->bounds);
}
