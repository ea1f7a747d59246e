#include "schedule/retime/arcs.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/range_map.h"

static const size_t NOBODY = SIZE_MAX;

bool dvfs_arcs_add(dvfs_arcs *arcs, dvfs_arc arc)
{
    dvfs_arc *items = dvfs_grow(arcs->items, &arcs->capacity, arcs->count + 1, sizeof *items);
    if (!items)
        return false;
    arcs->items = items;
    items[arcs->count++] = arc;
    return true;
}

/* Free processors that one slot has left. */
typedef struct {
    size_t slot;
    size_t count;
} freed_set;

typedef struct {
    const dvfs_problem *problem;
    const dvfs_slot *slots;
    freed_set *freed; /* a queue, longest free first */
    size_t first;
    size_t end;
    size_t free;
} handover;

/* A job that must wait for some job that ends as it starts had best wait for only one, of its own
 * size. Brings that set to the front. */
static void prefer_same_size(handover *h, size_t size, double now)
{
    size_t older = h->free;
    size_t match = NOBODY;
    for (size_t i = h->end; i-- > h->first && i + 8 >= h->end;) {
        if (h->freed[i].slot == NOBODY || h->slots[h->freed[i].slot].end < now)
            break;
        older -= h->freed[i].count;
        match = h->freed[i].count == size ? i : match;
    }
    if (match == NOBODY || older >= size || match - h->first > 32)
        return;
    const freed_set chosen = h->freed[match];
    for (; match > h->first; match--)
        h->freed[match] = h->freed[match - 1];
    h->freed[match] = chosen;
}

static bool hand_over(handover *h, size_t slot, dvfs_arcs *arcs)
{
    const dvfs_job *jobs = h->problem->jobs;
    const dvfs_job *job = &jobs[h->slots[slot].job];
    prefer_same_size(h, job->size, h->slots[slot].start);
    h->free -= job->size;
    for (size_t wanted = job->size; wanted > 0;) {
        freed_set *oldest = &h->freed[h->first];
        const size_t taken = dvfs_min_size(wanted, oldest->count);
        wanted -= taken;
        oldest->count -= taken;
        h->first += !oldest->count;
        const bool can_bind =
            oldest->slot != NOBODY && jobs[h->slots[oldest->slot].job].deadline > job->release;
        if (can_bind && !dvfs_arcs_add(arcs, (dvfs_arc){.from = oldest->slot, .to = slot}))
            return false;
    }
    return true;
}

bool dvfs_arcs_of_slots(const dvfs_problem *problem, const dvfs_slot *slots, dvfs_arcs *arcs)
{
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    dvfs_heap running = {DVFS_NEW(&arena, dvfs_keyed, count), 0};
    handover h = {problem, slots, DVFS_NEW(&arena, freed_set, count + 1),
                  0,       1,     problem->platform.processors};
    bool ok = !arena.failed;
    if (ok) {
        h.freed[0] = (freed_set){NOBODY, h.free};
        dvfs_slots_order(slots, count, order);
    }
    for (size_t i = 0; ok && i < count; i++) {
        const dvfs_slot *slot = &slots[order[i].index];
        while (running.count &&
               (running.items[0].key <= slot->start || h.free < problem->jobs[slot->job].size)) {
            const size_t ended = dvfs_heap_pop(&running).index;
            h.freed[h.end] = (freed_set){ended, problem->jobs[slots[ended].job].size};
            h.free += h.freed[h.end++].count;
        }
        ok = hand_over(&h, order[i].index, arcs);
        dvfs_heap_push(&running, slot->end, order[i].index);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

static bool follow(dvfs_range_map *last, dvfs_range range, size_t segment, size_t *followers,
                   dvfs_arcs *arcs)
{
    const size_t end = (size_t)range.first + range.count;
    dvfs_range_map_cut(last, range.first);
    dvfs_range_map_cut(last, end);
    for (size_t first = range.first; first < end; first = dvfs_range_map_next(last, first)) {
        const size_t before = last->values[first];
        if (before == NOBODY || followers[before] == segment)
            continue;
        followers[before] = segment;
        if (!dvfs_arcs_add(arcs, (dvfs_arc){.from = before, .to = segment}))
            return false;
    }
    dvfs_range_map_fill(last, range.first, end, segment);
    return true;
}

bool dvfs_arcs_of_schedule(const dvfs_problem *problem, const dvfs_schedule *schedule,
                           dvfs_arcs *arcs)
{
    dvfs_arena arena = {0};
    size_t *followers = DVFS_NEW(&arena, size_t, schedule->segment_count);
    dvfs_range_map last;
    bool ok = dvfs_range_map_init(&last, problem->platform.processors, NOBODY, &arena);
    for (size_t i = 0; ok && i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        for (size_t r = 0; ok && r < segment->range_count; r++)
            ok = follow(&last, schedule->ranges[segment->first_range + r], i, followers, arcs);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
