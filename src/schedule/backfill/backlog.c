#include "schedule/backfill/backlog.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schedule/backfill/treap.h"
#include "support/numeric.h"

typedef struct {
    double key;
    size_t rank;
} priority;

typedef struct {
    dvfs_treap_links links;
    dvfs_waiting waiting;
    /* Of the subtree. */
    priority first;
    dvfs_demand least;
} entry;

typedef struct {
    const entry *entries;
    const dvfs_backlog_filter *filter;
    const dvfs_waiting *found;
} search;

static priority priority_of(const dvfs_waiting *waiting)
{
    return (priority){waiting->key, waiting->rank};
}

static bool precedes(priority a, priority b)
{
    return a.key < b.key || (a.key == b.key && a.rank < b.rank);
}

static int compare(const void *node, const void *other)
{
    const dvfs_waiting *a = &((const entry *)node)->waiting;
    const dvfs_waiting *b = &((const entry *)other)->waiting;
    if (a->demand.size != b->demand.size)
        return a->demand.size < b->demand.size ? -1 : 1;
    return precedes(priority_of(a), priority_of(b)) ? -1 : precedes(priority_of(b), priority_of(a));
}

static void absorb(entry *own, const entry *child)
{
    if (!child)
        return;
    if (precedes(child->first, own->first))
        own->first = child->first;
    own->least = (dvfs_demand){dvfs_min_size(own->least.size, child->least.size),
                               dvfs_min(own->least.shortest, child->least.shortest),
                               dvfs_min(own->least.longest, child->least.longest),
                               dvfs_min(own->least.target, child->least.target)};
}

static void summarize(void *node, const void *left, const void *right)
{
    entry *own = node;
    own->first = priority_of(&own->waiting);
    own->least = own->waiting.demand;
    absorb(own, left);
    absorb(own, right);
}

static const dvfs_treap_type ENTRIES = {sizeof(entry), compare, summarize};

bool dvfs_backlog_put(dvfs_backlog *backlog, const dvfs_waiting *waiting)
{
    return dvfs_treap_put(&backlog->jobs, &ENTRIES, &(entry){.waiting = *waiting});
}

void dvfs_backlog_remove(dvfs_backlog *backlog, const dvfs_waiting *waiting)
{
    dvfs_treap_remove(&backlog->jobs, &ENTRIES, &(entry){.waiting = *waiting});
}

static bool would_improve(const search *s, priority candidate)
{
    return !s->found || precedes(candidate, priority_of(s->found));
}

static void consider(search *s, const dvfs_waiting *waiting)
{
    const dvfs_backlog_filter *filter = s->filter;
    if (would_improve(s, priority_of(waiting)) &&
        filter->may_fit(filter->context, &waiting->demand) &&
        (!filter->fits || filter->fits(filter->context, waiting)))
        s->found = waiting;
}

/* Branch and bound. The child with the earlier job goes first, so as to prune the other. */
static void visit(search *s, uint32_t root)
{
    if (!root)
        return;
    const entry *own = &s->entries[root];
    if (!would_improve(s, own->first) || !s->filter->may_fit(s->filter->context, &own->least))
        return;
    const uint32_t left = own->links.left;
    const uint32_t right = own->links.right;
    const bool right_leads = right && s->entries[right].first.rank == own->first.rank;
    visit(s, right_leads ? right : left);
    consider(s, &own->waiting);
    visit(s, right_leads ? left : right);
}

const dvfs_waiting *dvfs_backlog_find(const dvfs_backlog *backlog,
                                      const dvfs_backlog_filter *filter)
{
    search s = {backlog->jobs.nodes, filter, NULL};
    visit(&s, backlog->jobs.root);
    return s.found;
}

static bool is_within_size(const void *context, const dvfs_demand *demand)
{
    return demand->size <= *(const size_t *)context;
}

const dvfs_waiting *dvfs_backlog_first(const dvfs_backlog *backlog, size_t size)
{
    return dvfs_backlog_find(backlog,
                             &(dvfs_backlog_filter){.may_fit = is_within_size, .context = &size});
}

void dvfs_backlog_clear(dvfs_backlog *backlog)
{
    dvfs_treap_clear(&backlog->jobs);
}
