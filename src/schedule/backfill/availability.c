#include "schedule/backfill/availability.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/backfill/treap.h"

typedef struct {
    dvfs_treap_links links;
    double time;
    ptrdiff_t change;
    /* Of the subtree: the sum of its changes, and the extremes of the running sum. */
    ptrdiff_t total;
    ptrdiff_t lowest;
    ptrdiff_t highest;
} step;

/* A search for the first step after `from` that leaves between `least` and `most` free. */
typedef struct {
    const step *steps;
    double from;
    ptrdiff_t least;
    ptrdiff_t most;
} search;

static int compare(const void *node, const void *other)
{
    const step *a = node;
    const step *b = other;
    return (a->time > b->time) - (a->time < b->time);
}

static void widen(step *own, ptrdiff_t lowest, ptrdiff_t highest)
{
    own->lowest = lowest < own->lowest ? lowest : own->lowest;
    own->highest = highest > own->highest ? highest : own->highest;
}

static void summarize(void *node, const void *left, const void *right)
{
    step *own = node;
    const step *earlier = left;
    const step *later = right;
    const ptrdiff_t through = own->change + (earlier ? earlier->total : 0);
    own->lowest = own->highest = own->total = through;
    if (earlier)
        widen(own, earlier->lowest, earlier->highest);
    if (later) {
        widen(own, through + later->lowest, through + later->highest);
        own->total += later->total;
    }
}

static const dvfs_treap_type STEPS = {sizeof(step), compare, summarize};

bool dvfs_availability_change(dvfs_availability *profile, double time, ptrdiff_t change)
{
    const step *steps = profile->changes.nodes;
    uint32_t at = profile->changes.root;
    while (at && steps[at].time != time)
        at = time < steps[at].time ? steps[at].links.left : steps[at].links.right;
    const step merged = {.time = time, .change = change + (at ? steps[at].change : 0)};
    if (merged.change != 0)
        return dvfs_treap_put(&profile->changes, &STEPS, &merged);
    dvfs_treap_remove(&profile->changes, &STEPS, &merged);
    return true;
}

/* The sum of the changes in a subtree up to and including its root's. */
static ptrdiff_t through_root(const step *steps, uint32_t root)
{
    const uint32_t left = steps[root].links.left;
    return steps[root].change + (left ? steps[left].total : 0);
}

ptrdiff_t dvfs_availability_at(const dvfs_availability *profile, double time)
{
    const step *steps = profile->changes.nodes;
    ptrdiff_t free = profile->initial;
    for (uint32_t at = profile->changes.root; at;) {
        if (steps[at].time <= time) {
            free += through_root(steps, at);
            at = steps[at].links.right;
        } else {
            at = steps[at].links.left;
        }
    }
    return free;
}

/* `before` are free before the subtree's first step. Returns NULL when no step qualifies. */
static const step *find(const search *s, uint32_t root, ptrdiff_t before)
{
    if (!root)
        return NULL;
    const step *own = &s->steps[root];
    if (before + own->highest < s->least || before + own->lowest > s->most)
        return NULL;
    const ptrdiff_t free = before + through_root(s->steps, root);
    if (own->time > s->from) {
        const step *earlier = find(s, own->links.left, before);
        if (earlier)
            return earlier;
        if (free >= s->least && free <= s->most)
            return own;
    }
    return find(s, own->links.right, free);
}

static double first_between(const dvfs_availability *profile, double from, ptrdiff_t least,
                            ptrdiff_t most)
{
    const ptrdiff_t free = dvfs_availability_at(profile, from);
    if (free >= least && free <= most)
        return from;
    const search s = {profile->changes.nodes, from, least, most};
    const step *found = find(&s, profile->changes.root, profile->initial);
    return found ? found->time : INFINITY;
}

double dvfs_availability_first_room(const dvfs_availability *profile, double from, size_t size)
{
    return first_between(profile, from, (ptrdiff_t)size, PTRDIFF_MAX);
}

double dvfs_availability_first_lack(const dvfs_availability *profile, double from, size_t size)
{
    return first_between(profile, from, PTRDIFF_MIN, (ptrdiff_t)size - 1);
}

typedef struct {
    const step *steps;
    double from;
    ptrdiff_t size;
    double start; /* of the present hole; NAN between holes */
    dvfs_hole_visitor *visit;
    void *context;
} hole_walk;

/* A subtree in which no hole begins or ends is passed over. Returns whether to go on. */
static bool walk(hole_walk *w, uint32_t root, ptrdiff_t before)
{
    while (root) {
        const step *own = &w->steps[root];
        if (isnan(w->start) ? before + own->highest < w->size : before + own->lowest >= w->size)
            return true;
        if (own->time > w->from && !walk(w, own->links.left, before))
            return false;
        before += through_root(w->steps, root);
        root = own->links.right;
        if (own->time <= w->from || isnan(w->start) == (before < w->size))
            continue;
        if (!isnan(w->start) && !w->visit(w->context, w->start, own->time))
            return false;
        w->start = isnan(w->start) ? own->time : NAN;
    }
    return true;
}

void dvfs_availability_each_hole(const dvfs_availability *profile, double from, size_t size,
                                 dvfs_hole_visitor *visit, void *context)
{
    const bool has_room = dvfs_availability_at(profile, from) >= (ptrdiff_t)size;
    hole_walk w = {profile->changes.nodes, from,  (ptrdiff_t)size,
                   has_room ? from : NAN,  visit, context};
    if (walk(&w, profile->changes.root, profile->initial) && !isnan(w.start))
        visit(context, w.start, INFINITY);
}

void dvfs_availability_clear(dvfs_availability *profile)
{
    dvfs_treap_clear(&profile->changes);
}
