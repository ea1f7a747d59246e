#include "online/replan/place.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    double start;
    double end;
    size_t step; /* of the profile, from which it holds its processors */
} slot;

/* The lengths that the rule allows a task. */
typedef struct {
    double shortest;
    double wanted;
} length_range;

dvfs_task_placer dvfs_task_placer_create(size_t tasks, dvfs_arena *arena)
{
    return (dvfs_task_placer){.times = DVFS_NEW(arena, double, tasks + 1),
                              .free = DVFS_NEW(arena, size_t, tasks + 1),
                              .postponed = DVFS_NEW(arena, dvfs_keyed, tasks)};
}

static length_range lengths_of(const dvfs_task *task, dvfs_slot_rule rule)
{
    double pace = rule.pace;
    if (rule.keeps_planned && task->compute > 0 && !isnan(task->planned_length))
        pace = (task->planned_length - task->fixed) / task->compute;
    pace = dvfs_clamp(pace, task->least_pace, task->most_pace);
    const double hasty = task->has_top_speed ? 0 : pace / PLACE_MOST_HASTE;
    return (length_range){dvfs_task_length(task, dvfs_max(hasty, task->least_pace)),
                          dvfs_task_length(task, pace)};
}

static double end_from(const dvfs_task *task, length_range lengths, double start)
{
    const double end = dvfs_clamp(task->due, start + lengths.shortest, start + lengths.wanted);
    return end > start ? end : nextafter(start, INFINITY);
}

static slot earliest_slot(const dvfs_task_placer *p, const dvfs_window *window,
                          const dvfs_task *task, length_range lengths)
{
    const size_t size = task->width;
    for (size_t first = 0;;) {
        while (p->free[first] < size)
            first++;
        const double end = end_from(task, lengths, p->times[first]);
        size_t next = first + 1;
        while (next < p->step_count && p->times[next] < end && p->free[next] >= size)
            next++;
        if (next == p->step_count || p->times[next] >= end)
            return (slot){p->times[first], end, first};
        if (p->times[next] >= end - window->rounding) /* only rounding is in the way */
            return (slot){p->times[first], p->times[next], first};
        first = next;
    }
}

static void book(dvfs_task_placer *p, slot taken, size_t size)
{
    size_t step = taken.step;
    for (; step < p->step_count && p->times[step] < taken.end; step++) {
        assert(p->free[step] >= size);
        p->free[step] -= size;
    }
    if (step < p->step_count && p->times[step] == taken.end)
        return;
    const size_t later = p->step_count++ - step;
    memmove(&p->times[step + 1], &p->times[step], later * sizeof *p->times);
    memmove(&p->free[step + 1], &p->free[step], later * sizeof *p->free);
    p->times[step] = taken.end;
    p->free[step] = p->free[step - 1] + size;
}

/* A stable partition, in place. */
static size_t bring_forward(const dvfs_window *window, size_t *order, size_t placed,
                            bool (*goes_first)(const dvfs_task *task))
{
    for (size_t i = placed; i < window->count; i++) {
        const size_t task = order[i];
        if (!goes_first(&window->tasks[task]))
            continue;
        memmove(&order[placed + 1], &order[placed], (i - placed) * sizeof *order);
        order[placed++] = task;
    }
    return placed;
}

static bool is_pinned(const dvfs_task *task)
{
    return task->is_pinned;
}

static bool is_overdue(const dvfs_task *task)
{
    return task->is_overdue;
}

static double end_of_borrowers(const dvfs_window *window, dvfs_slot_rule rule, size_t lender)
{
    double end = 0;
    for (size_t i = 0; i < window->loan_count; i++) {
        const dvfs_task *borrower = &window->tasks[window->loans[i].borrower];
        if (window->loans[i].lender == lender)
            end = dvfs_max(end, end_from(borrower, lengths_of(borrower, rule), 0));
    }
    return end;
}

static slot slot_for(const dvfs_task_placer *p, const dvfs_window *window, dvfs_slot_rule rule,
                     size_t t)
{
    const dvfs_task *task = &window->tasks[t];
    const length_range lengths = lengths_of(task, rule);
    if (!task->is_pinned)
        return earliest_slot(p, window, task, lengths);
    const double start = task->role == DVFS_TASK_LENDER ? end_of_borrowers(window, rule, t) : 0;
    return (slot){start, end_from(task, lengths, start), 0};
}

static void enter(dvfs_task_placer *p, const dvfs_window *window, size_t task, slot taken,
                  dvfs_draft *draft)
{
    book(p, taken, window->tasks[task].width);
    draft->starts[task] = taken.start;
    draft->lengths[task] = taken.end - taken.start;
}

void dvfs_place_tasks(dvfs_task_placer *placer, const dvfs_window *window, dvfs_slot_rule rule,
                      dvfs_draft *draft)
{
    placer->times[0] = 0;
    placer->free[0] = window->processors;
    placer->step_count = 1;
    size_t *order = draft->order;
    const size_t pinned = bring_forward(window, order, 0, is_pinned);
    const size_t leading = bring_forward(window, order, pinned, is_overdue);
    size_t placed = 0;
    size_t postponed = 0;
    for (size_t i = 0; i < window->count; i++) {
        const dvfs_task *task = &window->tasks[order[i]];
        const slot taken = slot_for(placer, window, rule, order[i]);
        if (rule.postpones_late && i >= leading && task->has_top_speed &&
            dvfs_task_misses(task, taken.end)) {
            placer->postponed[postponed++] = (dvfs_keyed){task->left.work, order[i]};
            continue;
        }
        enter(placer, window, order[i], taken, draft);
        order[placed++] = order[i];
    }
    dvfs_keyed_sort(placer->postponed, postponed);
    for (size_t i = 0; i < postponed; i++) {
        const size_t task = placer->postponed[i].index;
        enter(placer, window, task, slot_for(placer, window, rule, task), draft);
        order[placed++] = task;
    }
}
