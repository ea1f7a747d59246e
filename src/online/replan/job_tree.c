#include "online/replan/job_tree.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "online/replan/tuning.h"
#include "schedule/backfill/treap.h"
#include "support/numeric.h"

/* Processor-seconds at speed 1: those that shrink with speed, and those that do not. */
typedef struct {
    double compute;
    double memory;
} volume;

typedef struct {
    dvfs_treap_links links;
    dvfs_job_key key;
    size_t size;
    volume own;
    /* Of the subtree. */
    size_t least_size;
    double earliest;
    volume total;
} entry;

static int compare_keys(dvfs_job_key a, dvfs_job_key b)
{
    if (a.time != b.time)
        return a.time < b.time ? -1 : 1;
    return (a.rank > b.rank) - (a.rank < b.rank);
}

static int compare(const void *node, const void *other)
{
    return compare_keys(((const entry *)node)->key, ((const entry *)other)->key);
}

static volume sum(volume a, volume b)
{
    return (volume){a.compute + b.compute, a.memory + b.memory};
}

static void absorb(entry *own, const entry *child)
{
    if (!child)
        return;
    own->least_size = dvfs_min_size(own->least_size, child->least_size);
    own->earliest = dvfs_min(own->earliest, child->earliest);
    own->total = sum(own->total, child->total);
}

static void summarize(void *node, const void *left, const void *right)
{
    entry *own = node;
    own->least_size = own->size;
    own->earliest = own->key.time;
    own->total = own->own;
    absorb(own, left);
    absorb(own, right);
}

static const dvfs_treap_type ENTRIES = {sizeof(entry), compare, summarize};

bool dvfs_job_tree_put(dvfs_job_tree *tree, dvfs_job_key key, const dvfs_job *job)
{
    const double whole = (double)job->size * job->work;
    const volume own = {whole * (1 - job->memory_bound), whole * job->memory_bound};
    return dvfs_treap_put(&tree->jobs, &ENTRIES,
                          &(entry){.key = key, .size = job->size, .own = own});
}

void dvfs_job_tree_remove(dvfs_job_tree *tree, dvfs_job_key key)
{
    dvfs_treap_remove(&tree->jobs, &ENTRIES, &(entry){.key = key});
}

dvfs_job_key dvfs_job_key_least(void)
{
    return (dvfs_job_key){.time = -INFINITY};
}

static const entry *first_after(const entry *entries, uint32_t root, size_t size, dvfs_job_key key)
{
    if (!root || entries[root].least_size > size)
        return NULL;
    const entry *own = &entries[root];
    if (compare_keys(own->key, key) > 0) {
        const entry *earlier = first_after(entries, own->links.left, size, key);
        if (earlier || own->size <= size)
            return earlier ? earlier : own;
    }
    return first_after(entries, own->links.right, size, key);
}

bool dvfs_job_tree_next(const dvfs_job_tree *tree, size_t size, dvfs_job_key *key)
{
    const entry *next = first_after(tree->jobs.nodes, tree->jobs.root, size, *key);
    if (next)
        *key = next->key;
    return next != NULL;
}

typedef struct {
    const entry *entries;
    double from;
    double now;
    double processors;
    double highest;
    size_t visits_left;
} speed_search;

static double speed_for(const speed_search *s, volume due, double time)
{
    const double room = s->processors * (dvfs_max(time, s->from) - s->now) - due.memory;
    return room > 0 ? due.compute / room : INFINITY;
}

/* Branch and bound: no time of a subtree needs more than all its work by its earliest time. */
static void raise_speed(speed_search *s, uint32_t root, volume before)
{
    if (!root || s->visits_left == 0)
        return;
    const entry *own = &s->entries[root];
    if (speed_for(s, sum(before, own->total), own->earliest) <= s->highest)
        return;
    s->visits_left--;
    const uint32_t left = own->links.left;
    const volume through = sum(sum(before, own->own), left ? s->entries[left].total : (volume){0});
    const bool counts = own->key.time >= s->from;
    if (counts)
        s->highest = dvfs_max(s->highest, speed_for(s, through, own->key.time));
    raise_speed(s, own->links.right, through);
    if (counts)
        raise_speed(s, left, before);
}

double dvfs_job_tree_needed_speed(const dvfs_job_tree *tree, double from, double now,
                                  size_t processors)
{
    speed_search s = {tree->jobs.nodes, from, now, (double)processors, 0, NEEDED_SPEED_VISITS};
    raise_speed(&s, tree->jobs.root, (volume){0});
    return s.highest;
}

void dvfs_job_tree_clear(dvfs_job_tree *tree)
{
    dvfs_treap_clear(&tree->jobs);
}
