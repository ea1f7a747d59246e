#include "schedule/best/search/crossover.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* The times at which a job runs in one schedule but not the other lie in at most two spans, one
 * about each end. Jobs whose spans overlap must be taken from the same schedule. */
static size_t list_spans(const dvfs_slot *slots, const dvfs_slot *other, size_t count,
                         dvfs_slot *spans)
{
    size_t listed = 0;
    for (size_t j = 0; j < count; j++) {
        const dvfs_slot early = slots[j].start < other[j].start ? slots[j] : other[j];
        const dvfs_slot late = slots[j].end > other[j].end ? slots[j] : other[j];
        const double later_start = dvfs_max(slots[j].start, other[j].start);
        const double earlier_end = dvfs_min(slots[j].end, other[j].end);
        if (early.start < later_start)
            spans[listed++] = (dvfs_slot){j, early.start, dvfs_min(early.end, later_start)};
        if (earlier_end < late.end)
            spans[listed++] = (dvfs_slot){j, dvfs_max(late.start, earlier_end), late.end};
    }
    return listed;
}

static size_t root_of(size_t *parents, size_t job)
{
    while (parents[job] != job)
        job = parents[job] = parents[parents[job]];
    return job;
}

static void join_overlapping(const dvfs_slot *spans, size_t count, dvfs_keyed *order,
                             size_t *parents)
{
    dvfs_slots_order(spans, count, order);
    double reach = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        const dvfs_slot *span = &spans[order[i].index];
        if (span->start < reach)
            parents[root_of(parents, span->job)] = root_of(parents, spans[order[i - 1].index].job);
        reach = dvfs_max(reach, span->end);
    }
}

bool dvfs_crossover_by(dvfs_score_fn *score, const void *context, size_t count, dvfs_slot *slots,
                       const dvfs_slot *other)
{
    dvfs_arena arena = {0};
    dvfs_slot *spans = DVFS_NEW(&arena, dvfs_slot, 2 * count);
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, 2 * count);
    size_t *parents = DVFS_NEW(&arena, size_t, count);
    dvfs_score *gains = DVFS_NEW(&arena, dvfs_score, count);
    const bool ok = !arena.failed;
    for (size_t j = 0; ok && j < count; j++)
        parents[j] = j;
    if (ok)
        join_overlapping(spans, list_spans(slots, other, count, spans), order, parents);
    for (size_t j = 0; ok && j < count; j++) {
        const dvfs_score own = score(context, slots[j]);
        const dvfs_score offered = score(context, other[j]);
        dvfs_score *gain = &gains[root_of(parents, j)];
        gain->faults += own.faults - offered.faults;
        gain->cost += own.cost - offered.cost;
    }
    for (size_t j = 0; ok && j < count; j++) {
        const dvfs_score gain = gains[root_of(parents, j)];
        if (gain.faults > 0 || (gain.faults == 0 && gain.cost > 0))
            slots[j] = other[j];
    }
    dvfs_arena_clear(&arena);
    return ok;
}

static dvfs_score energy_score(const void *context, dvfs_slot slot)
{
    const dvfs_instance *instance = context;
    const bool too_short =
        instance->strict && !dvfs_slot_suffices(slot, dvfs_instance_shortest(instance, slot.job));
    return (dvfs_score){too_short, dvfs_instance_slot_cost(instance, slot)};
}

bool dvfs_crossover(const dvfs_instance *instance, dvfs_slot *slots, const dvfs_slot *other)
{
    return dvfs_crossover_by(energy_score, instance, instance->problem.job_count, slots, other);
}
