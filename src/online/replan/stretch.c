#include "online/replan/stretch.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "online/replan/precedence.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/numeric.h"

/* By position in the graph. */
typedef struct dvfs_timing {
    const dvfs_task *task;
    double most_pace;
    double limit;  /* by when it must end; least paces always meet it */
    double weight; /* tasks are level when their paces are in proportion to this */
    double pace;
    double start;
    double end;
    size_t blocker; /* the predecessor that ends last, or DVFS_NONE */
    double latest;  /* end that keeps the successors within their limits */
} timing;

dvfs_stretcher dvfs_stretcher_create(size_t tasks, dvfs_arena *arena)
{
    return (dvfs_stretcher){dvfs_precedence_create(tasks, arena), DVFS_NEW(arena, timing, tasks)};
}

static void follow_predecessors(dvfs_stretcher *s, size_t position)
{
    timing *own = &s->timings[position];
    own->start = 0;
    own->blocker = DVFS_NONE;
    for (size_t a = s->graph.first_arc[position]; a < s->graph.first_arc[position + 1]; a++) {
        const size_t before = s->graph.arcs[a];
        if (s->timings[before].end >= own->start) {
            own->start = s->timings[before].end;
            own->blocker = before;
        }
    }
    own->end = own->start + dvfs_task_length(own->task, own->pace);
}

void dvfs_find_late_tasks(dvfs_stretcher *stretcher, const dvfs_window *window, dvfs_draft *draft)
{
    dvfs_precedence_derive(&stretcher->graph, window, draft);
    draft->late_count = 0;
    for (size_t position = 0; position < window->count; position++) {
        const size_t t = stretcher->graph.by_start[position].index;
        const dvfs_task *task = &window->tasks[t];
        timing *own = &stretcher->timings[position];
        *own = (timing){.task = task, .weight = 1, .pace = task->least_pace};
        follow_predecessors(stretcher, position);
        const bool is_late = dvfs_task_misses(task, own->end);
        const double eventually = STRETCH_LATE_WAIT * (draft->starts[t] + draft->lengths[t]);
        own->limit = dvfs_max(own->end, is_late ? dvfs_max(task->promise, eventually) : task->due);
        own->most_pace = is_late ? task->late_pace : task->most_pace;
        draft->is_late[t] = is_late;
        draft->late_count += is_late;
    }
}

/* The level to which the path's slowest tasks can fall together, before another task joins them or
 * one of them reaches its top speed. `compute` gets the weighted sum of theirs. */
static double next_level(const timing *timings, size_t last, double level, double *compute)
{
    double next = 0;
    *compute = 0;
    for (size_t at = last; at != DVFS_NONE; at = timings[at].blocker) {
        const timing *own = &timings[at];
        const double present = own->pace / own->weight;
        const double least = own->task->least_pace / own->weight;
        if (present < level) {
            next = dvfs_max(next, present);
        } else if (least < level) {
            *compute += own->task->compute * own->weight;
            next = dvfs_max(next, least);
        }
    }
    return next;
}

/* Speed up the slowest tasks on the critical path to `last`, to one level that brings it within its
 * limit. Returns the path's first position. */
static size_t shorten_path(timing *timings, size_t last)
{
    double excess = timings[last].end - timings[last].limit;
    double level = INFINITY;
    while (excess > 0 && level > 0) {
        double compute = 0;
        const double next = next_level(timings, last, level, &compute);
        const double gain = compute > 0 ? compute * (level - next) : 0;
        level = gain > excess ? level - excess / compute : next;
        excess -= gain;
    }
    size_t first = last;
    for (size_t at = last; at != DVFS_NONE; at = timings[at].blocker) {
        timing *own = &timings[at];
        own->pace = dvfs_clamp(level * own->weight, own->task->least_pace, own->pace);
        first = at;
    }
    return first;
}

static void hasten_all(timing *timings, size_t last)
{
    for (size_t at = 0; at <= last; at++)
        timings[at].pace = dvfs_max(timings[at].pace / 2, timings[at].task->least_pace);
}

/* Paces only fall, from the slowest. In a graph with too many paths, all tasks are hastened at
 * once. Returns whether any task had to be. */
static bool meet_limits(dvfs_stretcher *s, const dvfs_window *window)
{
    size_t paths_left = STRETCH_PATHS_PER_JOB * window->count;
    for (size_t position = 0; position < window->count; position++)
        s->timings[position].pace = s->timings[position].most_pace;
    for (size_t position = 0; position < window->count;) {
        follow_predecessors(s, position);
        const timing *own = &s->timings[position];
        if (own->end <= own->limit + 1e-14 * own->limit) {
            position++;
        } else if (paths_left > 0) {
            paths_left--;
            position = shorten_path(s->timings, position);
        } else {
            hasten_all(s->timings, position);
            position = 0;
        }
    }
    return paths_left < STRETCH_PATHS_PER_JOB * window->count;
}

/* A task that was sped up for one path may have time to spare once others have been too. */
static void use_spare_time(dvfs_stretcher *s, size_t count)
{
    for (size_t position = 0; position < count; position++)
        s->timings[position].latest = s->timings[position].limit;
    for (size_t position = count; position-- > 0;) {
        const timing *own = &s->timings[position];
        const double start = own->latest - dvfs_task_length(own->task, own->pace);
        for (size_t a = s->graph.first_arc[position]; a < s->graph.first_arc[position + 1]; a++) {
            timing *before = &s->timings[s->graph.arcs[a]];
            before->latest = dvfs_min(before->latest, start);
        }
    }
    for (size_t position = 0; position < count; position++) {
        timing *own = &s->timings[position];
        follow_predecessors(s, position);
        if (own->task->compute == 0 || own->latest <= own->end)
            continue;
        own->pace =
            dvfs_min(own->pace + (own->latest - own->end) / own->task->compute, own->most_pace);
        own->end = own->start + dvfs_task_length(own->task, own->pace);
    }
}

static double cost_of(const dvfs_stretcher *s, const dvfs_window *window)
{
    double cost = 0;
    for (const timing *own = s->timings; own < s->timings + window->count; own++) {
        const dvfs_task *task = own->task;
        if (task->compute == 0)
            continue;
        const double power = dvfs_job_power(window->platform, &task->left, 1 / own->pace);
        const double busy = task->left.work * task->left.memory_bound + task->compute * own->pace;
        cost += (double)task->left.size * busy * (power - window->resting_power + window->price);
    }
    return cost;
}

static void write_slots(const dvfs_stretcher *s, const dvfs_window *window, dvfs_draft *draft)
{
    for (size_t position = 0; position < window->count; position++) {
        const timing *own = &s->timings[position];
        const size_t t = s->graph.by_start[position].index;
        draft->starts[t] = own->start;
        draft->lengths[t] = dvfs_task_length(own->task, own->pace);
    }
}

/* Take the lengths with which the tasks were placed. False unless they meet the limits. */
static bool adopt_placed_lengths(dvfs_stretcher *s, const dvfs_window *window,
                                 const dvfs_draft *draft)
{
    for (size_t position = 0; position < window->count; position++) {
        timing *own = &s->timings[position];
        const dvfs_task *task = own->task;
        const double length = draft->lengths[s->graph.by_start[position].index];
        const double pace = task->compute > 0 ? (length - task->fixed) / task->compute : 0;
        own->pace = dvfs_clamp(pace, task->least_pace, own->most_pace);
        follow_predecessors(s, position);
        if (own->end > own->limit + window->rounding)
            return false;
    }
    return true;
}

static void offer_paces(dvfs_stretcher *s, const dvfs_window *window, double least_gain,
                        dvfs_draft *draft)
{
    use_spare_time(s, window->count);
    const double cost = cost_of(s, window);
    if (draft->cost < cost + least_gain * fabs(cost))
        return;
    draft->cost = cost;
    write_slots(s, window, draft);
}

/* Even speeds are best where the machine is full. Where one task follows another alone, power
 * speed^alpha makes it best for each to have a pace in proportion to size^(1/alpha). */
void dvfs_stretch_tasks(dvfs_stretcher *stretcher, const dvfs_window *window, double least_gain,
                        dvfs_draft *draft)
{
    draft->cost = INFINITY;
    if (adopt_placed_lengths(stretcher, window, draft))
        offer_paces(stretcher, window, 0, draft);
    const bool is_tight = meet_limits(stretcher, window);
    offer_paces(stretcher, window, least_gain, draft);
    if (!is_tight || window->platform->pstate_count > 0 || window->platform->processors == 1)
        return;
    for (timing *own = stretcher->timings; own < stretcher->timings + window->count; own++)
        own->weight = own->task->chain_weight;
    meet_limits(stretcher, window);
    offer_paces(stretcher, window, fabs(least_gain), draft);
}
