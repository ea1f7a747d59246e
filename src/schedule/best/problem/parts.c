#include "schedule/best/problem/parts.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/random.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/coarse.h"
#include "schedule/best/problem/groups.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/parallel.h"
#include "support/random.h"

typedef struct {
    const size_t *members;
    size_t count;
    double from; /* the time that its jobs keep to */
    double until;
    uint64_t seed;
    double share; /* of the pass's steps */
    double done;  /* the shares of the parts that start before it */
} part;

/* Parts that are improved at once. */
typedef struct {
    const dvfs_instance *whole;
    const dvfs_pass *pass;
    dvfs_slot *slots;
    part *parts;
    dvfs_keyed *order; /* largest first, so that the threads end together */
    double done;       /* the shares of the parts of earlier batches */
} batch;

static double claim_of(const dvfs_pass *pass, const size_t *jobs, size_t count)
{
    double weight = 0;
    for (size_t i = 0; i < count; i++)
        weight += pass->weights ? pass->weights[jobs[i]] : 1;
    return sqrt((double)count * dvfs_clamp(weight, 1e-200, 1e200));
}

static bool improve_part(void *context, size_t index, bool on_caller)
{
    const batch *b = context;
    const dvfs_pass *pass = b->pass;
    const part *own = &b->parts[b->order[index].index];
    dvfs_budget budget = {.random = {own->seed},
                          .settings = pass->settings,
                          .phase = on_caller ? pass->phase : NULL,
                          .done = own->done,
                          .part = own->share,
                          .expected = pass->steps * dvfs_coarsen(own->share, 4)};
    dvfs_budget_report(&budget);
    dvfs_arena arena = {0};
    dvfs_subset subset;
    bool ok = dvfs_subset_init(&subset, b->whole, own->members, own->count, b->slots, &arena);
    if (ok)
        dvfs_subset_narrow(&subset, own->from, own->until);
    ok = ok && pass->improve(&subset, &budget, pass->context);
    if (ok)
        dvfs_subset_store(&subset, b->slots);
    dvfs_arena_clear(&arena);
    return ok;
}

static bool improve_batch(batch *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        b->order[i] = (dvfs_keyed){-b->parts[i].share, i};
    dvfs_keyed_sort(b->order, count);
    for (size_t i = 0; i < count; i++) {
        part *own = &b->parts[b->order[i].index];
        own->done = b->done;
        b->done += own->share;
    }
    return dvfs_run_tasks(count, b->pass->settings->threads, improve_part, b);
}

/* A part for each of `count` runs of `jobs`, with all of time. NULL when out of memory. */
static part *create_parts(const dvfs_pass *pass, const size_t *jobs, const size_t *starts,
                          size_t count, dvfs_arena *arena)
{
    part *parts = DVFS_NEW(arena, part, count);
    dvfs_random seeds = {pass->seed};
    double total = 0;
    for (size_t i = 0; parts && i < count; i++) {
        parts[i] = (part){.members = &jobs[starts[i]],
                          .count = starts[i + 1] - starts[i],
                          .from = -INFINITY,
                          .until = INFINITY,
                          .seed = dvfs_random_bits(&seeds)};
        parts[i].share = claim_of(pass, parts[i].members, parts[i].count);
        total += parts[i].share;
    }
    for (size_t i = 0; parts && i < count; i++)
        parts[i].share /= total;
    return parts;
}

bool dvfs_improve_groups(const dvfs_instance *whole, const dvfs_pass *pass,
                         const dvfs_groups *groups, dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    batch b = {.whole = whole,
               .pass = pass,
               .slots = slots,
               .parts = create_parts(pass, groups->jobs, groups->starts, groups->count, &arena),
               .order = DVFS_NEW(&arena, dvfs_keyed, groups->count)};
    const bool ok = b.parts && b.order && improve_batch(&b, groups->count);
    dvfs_arena_clear(&arena);
    return ok;
}

/* Fill `starts` with where each stretch begins among `jobs`, which are by rising start, and return
 * how many there are. A stretch outlasts the jobs that run into it, so no job is in three. */
static size_t cut(const dvfs_slot *slots, const size_t *jobs, size_t count, size_t first_size,
                  size_t size, size_t *starts)
{
    size_t stretches = 1;
    double latest_end = -INFINITY;
    double earliest_cut = slots[jobs[0]].start;
    for (size_t i = 0, next = first_size; count > 2 * size && i + size / 3 < count; i++) {
        const dvfs_slot slot = slots[jobs[i]];
        if (i >= next && slot.start >= earliest_cut && slot.start > slots[jobs[i - 1]].start) {
            starts[stretches++] = i;
            next = i + size;
            earliest_cut = latest_end;
        }
        latest_end = dvfs_max(latest_end, slot.end);
    }
    starts[stretches] = count;
    return stretches;
}

/* List as the stretch's members those of the jobs that began in it or next to it that are now in
 * it. */
static void gather(part *stretch, const dvfs_slot *slots, const size_t *jobs, size_t count,
                   size_t *members)
{
    stretch->members = members;
    stretch->count = 0;
    for (size_t i = 0; i < count; i++) {
        const dvfs_slot slot = slots[jobs[i]];
        if (slot.start < stretch->until &&
            (slot.end > stretch->from || slot.start >= stretch->from))
            members[stretch->count++] = jobs[i];
    }
}

typedef struct {
    size_t *jobs;   /* by rising start, before the pass */
    size_t *starts; /* where each stretch begins among them */
    part *stretches;
    size_t count;
    size_t *members; /* room for those of a batch */
} timeline;

static bool improve_alternate(batch *b, const timeline *line, size_t first)
{
    size_t count = 0;
    size_t *members = line->members;
    for (size_t i = first; i < line->count; i += 2) {
        const size_t begin = line->starts[i > 2 ? i - 2 : 0];
        const size_t end = line->starts[dvfs_min_size(i + 2, line->count)];
        part *own = &b->parts[count];
        *own = line->stretches[i];
        gather(own, b->slots, &line->jobs[begin], end - begin, members);
        members += own->count;
        count += own->count > 0;
    }
    assert(members <= line->members + b->whole->problem.job_count);
    return improve_batch(b, count);
}

static bool lay_out(timeline *line, const batch *b, size_t size, dvfs_arena *arena)
{
    const size_t count = b->whole->problem.job_count;
    line->jobs = DVFS_NEW(arena, size_t, count);
    line->starts = DVFS_NEW(arena, size_t, count + 1);
    line->members = DVFS_NEW(arena, size_t, count);
    if (arena->failed)
        return false;
    dvfs_slots_order(b->slots, count, b->order);
    for (size_t i = 0; i < count; i++)
        line->jobs[i] = b->order[i].index;
    dvfs_random random = {~b->pass->seed};
    const size_t first_size = size - dvfs_random_below(&random, size * 2 / 3);
    line->count = cut(b->slots, line->jobs, count, first_size, size, line->starts);
    line->stretches = create_parts(b->pass, line->jobs, line->starts, line->count, arena);
    for (size_t i = 1; line->stretches && i < line->count; i++)
        line->stretches[i - 1].until = line->stretches[i].from = b->order[line->starts[i]].key;
    return line->stretches != NULL;
}

bool dvfs_improve_stretches(const dvfs_instance *whole, const dvfs_pass *pass, size_t size,
                            dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    batch b = {.whole = whole,
               .pass = pass,
               .slots = slots,
               .order = DVFS_NEW(&arena, dvfs_keyed, whole->problem.job_count)};
    timeline line;
    bool ok = lay_out(&line, &b, size, &arena);
    b.parts = ok ? DVFS_NEW(&arena, part, line.count) : NULL;
    ok = b.parts && improve_alternate(&b, &line, 0) && improve_alternate(&b, &line, 1);
    dvfs_arena_clear(&arena);
    return ok;
}
