#include "execute/plan/turns.h"

#include "execute/state.h"
#include "support/keyed.h"

static dvfs_processor_set processors_of(const dvfs_turns *turns, size_t segment)
{
    return dvfs_segment_processors(turns->plan, &turns->plan->segments[segment]);
}

/* By start, then by end, then by place in the plan. */
static void sort_by_time(dvfs_keyed *order, size_t count, const dvfs_schedule *plan)
{
    dvfs_keyed_sort(order, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const double start = order[first].key;
        for (; end < count && order[end].key == start; end++)
            order[end].key = plan->segments[order[end].index].end;
        if (end - first > 1)
            dvfs_keyed_sort(order + first, end - first);
    }
}

/* Leaves each head at its queue's end, from where the queue is filled backwards. */
static void size_queues(dvfs_turns *turns, const dvfs_keyed *order, size_t processors,
                        dvfs_arena *arena)
{
    for (size_t i = 0; i < turns->remaining; i++) {
        const dvfs_processor_set set = processors_of(turns, order[i].index);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            turns->end[p]++;
    }
    size_t total = 0;
    for (size_t p = 0; p < processors; p++) {
        total += turns->end[p];
        turns->head[p] = turns->end[p] = total;
    }
    turns->entries = DVFS_NEW(arena, uint32_t, total);
}

static void push_front(dvfs_turns *turns, uint32_t segment)
{
    const size_t job = turns->plan->segments[segment].job;
    const dvfs_processor_set set = processors_of(turns, segment);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        turns->entries[--turns->head[p]] = segment;
    turns->obstacles[segment] = (uint32_t)dvfs_processor_set_size(set) + 1;
    turns->next[segment] = turns->current[job];
    turns->current[job] = segment;
}

static void clear_obstacle(dvfs_turns *turns, uint32_t segment, size_t job)
{
    if (segment != DVFS_NO_SEGMENT && --turns->obstacles[segment] == 0)
        turns->fresh[turns->fresh_count++] = (dvfs_turn){segment, job};
}

static void promote_head(dvfs_turns *turns, size_t processor, size_t job)
{
    size_t *head = &turns->head[processor];
    while (*head < turns->end[processor] && turns->retired[turns->entries[*head]])
        ++*head;
    if (*head < turns->end[processor])
        clear_obstacle(turns, turns->entries[*head], job);
}

bool dvfs_turns_init(dvfs_turns *turns, const dvfs_problem *problem, const dvfs_schedule *plan,
                     dvfs_arena *arena)
{
    const size_t processors = problem->platform.processors;
    const size_t segments = plan->segment_count;
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, segments);
    *turns = (dvfs_turns){.plan = plan,
                          .head = DVFS_NEW(arena, size_t, processors),
                          .end = DVFS_NEW(arena, size_t, processors),
                          .obstacles = DVFS_NEW(arena, uint32_t, segments),
                          .next = DVFS_NEW(arena, uint32_t, segments),
                          .retired = DVFS_NEW(arena, bool, segments),
                          .current = DVFS_NEW(arena, uint32_t, problem->job_count),
                          .fresh = DVFS_NEW(arena, dvfs_turn, segments)};
    if (arena->failed)
        return false;
    for (size_t s = 0; s < segments; s++)
        if (plan->segments[s].job < problem->job_count)
            order[turns->remaining++] = (dvfs_keyed){plan->segments[s].start, s};
    sort_by_time(order, turns->remaining, plan);
    size_queues(turns, order, processors, arena);
    if (arena->failed)
        return false;
    for (size_t job = 0; job < problem->job_count; job++)
        turns->current[job] = DVFS_NO_SEGMENT;
    for (size_t i = turns->remaining; i-- > 0;)
        push_front(turns, (uint32_t)order[i].index);
    for (size_t p = 0; p < processors; p++)
        promote_head(turns, p, 0);
    for (size_t job = 0; job < problem->job_count; job++)
        clear_obstacle(turns, turns->current[job], job);
    return true;
}

static void retire_current(dvfs_turns *turns, size_t job)
{
    const uint32_t segment = turns->current[job];
    const dvfs_processor_set set = processors_of(turns, segment);
    turns->retired[segment] = true;
    turns->remaining--;
    turns->current[job] = turns->next[segment];
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (turns->entries[turns->head[p]] == segment)
            promote_head(turns, p, job);
}

void dvfs_turns_advance(dvfs_turns *turns, size_t job)
{
    retire_current(turns, job);
    clear_obstacle(turns, turns->current[job], job);
}

void dvfs_turns_drop(dvfs_turns *turns, size_t job)
{
    while (turns->current[job] != DVFS_NO_SEGMENT)
        retire_current(turns, job);
}
