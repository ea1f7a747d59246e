#include "schedule/placement/slots.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "schedule/placement/placer.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

dvfs_slot dvfs_slot_within(dvfs_slot slot, const dvfs_job *job)
{
    slot.start = dvfs_clamp(slot.start, job->release, job->deadline);
    slot.end = dvfs_clamp(slot.end, slot.start, job->deadline);
    return slot;
}

void dvfs_slots_order(const dvfs_slot *slots, size_t count, dvfs_keyed *order)
{
    for (size_t i = 0; i < count; i++)
        order[i] = (dvfs_keyed){slots[i].start, slots[i].end > slots[i].start ? count + i : i};
    dvfs_keyed_sort(order, count);
    for (size_t i = 0; i < count; i++)
        order[i].index -= order[i].index < count ? 0 : count;
}

bool dvfs_slots_place(const dvfs_problem *problem, const dvfs_slot *slots, size_t count,
                      dvfs_schedule *schedule)
{
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    dvfs_placer machine;
    bool ok =
        dvfs_placer_init(&machine, problem, schedule, dvfs_problem_span(problem).release, &arena);
    if (ok)
        dvfs_slots_order(slots, count, order);
    for (size_t i = 0; ok && i < count; i++) {
        const dvfs_slot *slot = &slots[order[i].index];
        dvfs_placer_advance(&machine, slot->start);
        dvfs_placer_await(&machine, problem->jobs[slot->job].size);
        ok = dvfs_placer_start(&machine, slot->job, slot->end);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_ends_late(const dvfs_problem *problem, dvfs_slot slot)
{
    const dvfs_job *job = &problem->jobs[slot.job];
    return slot.end > job->deadline + dvfs_problem_time_tolerance(problem, job);
}

size_t dvfs_late_slots(const dvfs_problem *problem, const dvfs_slot *slots)
{
    size_t late = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        late += dvfs_ends_late(problem, slots[j]);
    return late;
}
