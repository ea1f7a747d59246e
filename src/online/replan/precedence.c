#include "online/replan/precedence.h"

#include <stddef.h>

#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* An arc stands for a loan, or uses up either its source's processors or its target's need. */
dvfs_precedence dvfs_precedence_create(size_t tasks, dvfs_arena *arena)
{
    return (dvfs_precedence){.by_start = DVFS_NEW(arena, dvfs_keyed, tasks),
                             .first_arc = DVFS_NEW(arena, size_t, tasks + 1),
                             .arcs = DVFS_NEW(arena, size_t, 3 * tasks),
                             .positions = DVFS_NEW(arena, size_t, tasks),
                             .unclaimed = DVFS_NEW(arena, size_t, tasks),
                             .ending.items = DVFS_NEW(arena, dvfs_keyed, tasks),
                             .ended.items = DVFS_NEW(arena, dvfs_keyed, tasks)};
}

/* Ended tasks are ranked by when they would like to end, so that a successor takes its processors
 * from those that it hurries least. */
static void end_next(dvfs_precedence *graph, const dvfs_window *window)
{
    const size_t position = dvfs_heap_pop(&graph->ending).index;
    const dvfs_keyed start = graph->by_start[position];
    const dvfs_task *task = &window->tasks[start.index];
    const double leisurely = start.key + dvfs_task_length(task, task->most_pace);
    dvfs_heap_push(&graph->ended, dvfs_min(leisurely, task->due), position);
}

static size_t claim(dvfs_precedence *graph, const dvfs_window *window, size_t needed, size_t arc)
{
    while (needed > 0) {
        if (graph->ended.count == 0) /* rounding has put an end just after this start */
            end_next(graph, window);
        const size_t source = graph->ended.items[0].index;
        const size_t taken = dvfs_min_size(needed, graph->unclaimed[source]);
        graph->arcs[arc++] = source;
        needed -= taken;
        graph->unclaimed[source] -= taken;
        if (graph->unclaimed[source] == 0)
            dvfs_heap_pop(&graph->ended);
    }
    return arc;
}

static size_t follow_borrowers(dvfs_precedence *graph, const dvfs_window *window, size_t lender,
                               size_t arc)
{
    for (size_t i = 0; i < window->loan_count; i++)
        if (window->loans[i].lender == lender)
            graph->arcs[arc++] = graph->positions[window->loans[i].borrower];
    return arc;
}

void dvfs_precedence_derive(dvfs_precedence *graph, const dvfs_window *window,
                            const dvfs_draft *draft)
{
    size_t unused = window->processors;
    for (size_t t = 0; t < window->count; t++) {
        graph->by_start[t] = (dvfs_keyed){draft->starts[t], t};
        unused -= window->tasks[t].is_pinned ? window->tasks[t].width : 0;
    }
    dvfs_keyed_sort(graph->by_start, window->count);
    graph->ending.count = graph->ended.count = 0;
    for (size_t position = 0; position < window->count; position++) {
        const dvfs_keyed start = graph->by_start[position];
        while (graph->ending.count && graph->ending.items[0].key <= start.key * (1 + 1e-15))
            end_next(graph, window);
        const dvfs_task *task = &window->tasks[start.index];
        const size_t size = task->width;
        const size_t fresh = task->is_pinned ? 0 : dvfs_min_size(size, unused);
        const size_t arc = graph->first_arc[position];
        unused -= fresh;
        graph->first_arc[position + 1] = task->is_pinned
                                             ? follow_borrowers(graph, window, start.index, arc)
                                             : claim(graph, window, size - fresh, arc);
        graph->positions[start.index] = position;
        graph->unclaimed[position] = size;
        if (size > 0)
            dvfs_heap_push(&graph->ending, start.key + draft->lengths[start.index], position);
    }
}
