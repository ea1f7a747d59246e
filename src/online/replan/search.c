#include "online/replan/search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "online/replan/place.h"
#include "online/replan/stretch.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

/* What the search wants to know of a window. */
typedef struct {
    const dvfs_window *window;
    size_t movable;     /* tasks that are not pinned */
    size_t hopeless;    /* tasks that miss even if they start now */
    bool is_contended;  /* not all can run at once */
    bool has_overdue;   /* then slots are at top speed, or a chain of slow ones could starve it */
    bool has_unplanned; /* some task is not in the previous plan */
    double even_pace;   /* at which the machine does the work by the deadlines, as a fluid */
    double top_pace;    /* the fastest that is tried */
} survey;

static dvfs_draft create_draft(size_t tasks, dvfs_arena *arena)
{
    return (dvfs_draft){.order = DVFS_NEW(arena, size_t, tasks),
                        .starts = DVFS_NEW(arena, double, tasks),
                        .lengths = DVFS_NEW(arena, double, tasks),
                        .is_late = DVFS_NEW(arena, bool, tasks)};
}

static bool make_room(dvfs_window_search *s, size_t tasks)
{
    if (tasks <= s->capacity)
        return true;
    dvfs_arena_clear(&s->arena);
    const size_t capacity = 2 * tasks;
    s->best = create_draft(capacity, &s->arena);
    s->trial = create_draft(capacity, &s->arena);
    s->keys = DVFS_NEW(&s->arena, dvfs_keyed, capacity);
    s->placer = dvfs_task_placer_create(capacity, &s->arena);
    s->stretcher = dvfs_stretcher_create(capacity, &s->arena);
    s->capacity = s->arena.failed ? 0 : capacity;
    return !s->arena.failed;
}

static bool is_hopeless(const dvfs_task *task)
{
    return dvfs_task_misses(task, dvfs_task_length(task, task->least_pace));
}

static double deadline_of(const dvfs_task *task)
{
    return is_hopeless(task) ? INFINITY : task->due;
}

static double area_of(const dvfs_task *task)
{
    return (double)task->left.size * task->left.work;
}

static double latest_start_of(const dvfs_task *task)
{
    return deadline_of(task) - dvfs_task_length(task, task->least_pace);
}

static double planned_start_of(const dvfs_task *task)
{
    return isnan(task->planned_start) ? INFINITY : task->planned_start;
}

/* Ties go to running tasks, so that none is paused for nothing. */
static void order_by(dvfs_window_search *s, const dvfs_window *window,
                     double (*key_of)(const dvfs_task *task))
{
    for (size_t t = 0; t < window->count; t++) {
        const dvfs_task *task = &window->tasks[t];
        s->keys[t] =
            (dvfs_keyed){key_of(task), task->role == DVFS_TASK_WAITING ? window->count + t : t};
    }
    dvfs_keyed_sort(s->keys, window->count);
    for (size_t i = 0; i < window->count; i++)
        s->trial.order[i] = s->keys[i].index % window->count;
}

static double even_pace_of(dvfs_window_search *s, const dvfs_window *window)
{
    order_by(s, window, deadline_of);
    double slowest = 0;
    double pace = INFINITY;
    double compute = 0;
    for (size_t i = 0; i < window->count; i++) {
        const dvfs_task *task = &window->tasks[s->trial.order[i]];
        compute += (double)task->width * task->compute;
        slowest = dvfs_max(slowest, task->most_pace);
        if (compute > 0 && !is_hopeless(task))
            pace = dvfs_min(pace, (double)window->processors * dvfs_max(task->due, 0) / compute);
    }
    return dvfs_min(pace, slowest);
}

static survey survey_of(dvfs_window_search *s, const dvfs_window *window)
{
    survey found = {.window = window, .even_pace = even_pace_of(s, window)};
    size_t width = 0;
    bool has_top_speed = true;
    for (const dvfs_task *task = window->tasks; task < window->tasks + window->count; task++) {
        width += task->width;
        found.movable += !task->is_pinned;
        found.hopeless += is_hopeless(task);
        found.has_overdue |= task->is_overdue;
        found.has_unplanned |= isnan(task->planned_start);
        has_top_speed &= task->has_top_speed;
    }
    found.is_contended = width > window->processors || window->loan_count > 0;
    found.top_pace = has_top_speed ? 0 : found.even_pace / 2;
    return found;
}

static dvfs_slot_rule flat_out(const survey *known)
{
    return (dvfs_slot_rule){.pace = known->top_pace, .postpones_late = true};
}

/* Complete the trial from its order, and keep it if it is the best so far. */
static void try_order(dvfs_window_search *s, const survey *known, dvfs_slot_rule rule)
{
    dvfs_place_tasks(&s->placer, known->window, known->has_overdue ? flat_out(known) : rule,
                     &s->trial);
    dvfs_find_late_tasks(&s->stretcher, known->window, &s->trial);
    if (s->trial.late_count > s->best.late_count)
        return;
    dvfs_stretch_tasks(&s->stretcher, known->window, rule.keeps_planned ? SEARCH_LEAST_GAIN : -1e-9,
                       &s->trial);
    if (s->trial.late_count == s->best.late_count &&
        !(s->trial.cost < s->best.cost - SEARCH_LEAST_GAIN * fabs(s->best.cost)))
        return;
    const dvfs_draft beaten = s->best;
    s->best = s->trial;
    s->trial = beaten;
}

static void move_in_order(size_t *order, size_t from, size_t to)
{
    const size_t task = order[from];
    if (from > to)
        memmove(&order[to + 1], &order[to], (from - to) * sizeof *order);
    else
        memmove(&order[from], &order[from + 1], (to - from) * sizeof *order);
    order[to] = task;
}

static void order_as_best(dvfs_window_search *s, const dvfs_window *window)
{
    memcpy(s->trial.order, s->best.order, window->count * sizeof *s->trial.order);
}

/* Each task that the previous plan lacks goes before the first waiting one that is due later. */
static void insert_unplanned(dvfs_window_search *s, const dvfs_window *window)
{
    size_t *order = s->trial.order;
    for (size_t i = 0; i < window->count; i++) {
        const dvfs_task *task = &window->tasks[order[i]];
        if (!isnan(task->planned_start))
            continue;
        size_t to = 0;
        while (to < i && (window->tasks[order[to]].is_pinned ||
                          deadline_of(&window->tasks[order[to]]) <= deadline_of(task)))
            to++;
        move_in_order(order, i, to);
    }
}

/* With new tasks last and slots no longer than before, no task starts later than was planned. */
static void try_previous_plan(dvfs_window_search *s, const survey *known)
{
    const dvfs_slot_rule as_planned = {.pace = known->even_pace, .keeps_planned = true};
    order_by(s, known->window, planned_start_of);
    try_order(s, known, as_planned);
    if (!known->has_unplanned || known->movable < 2)
        return;
    order_by(s, known->window, planned_start_of);
    insert_unplanned(s, known->window);
    try_order(s, known, as_planned);
}

static bool may_save_more(const dvfs_window_search *s, const survey *known)
{
    return s->best.late_count > known->hopeless;
}

static void try_priorities(dvfs_window_search *s, const survey *known)
{
    order_by(s, known->window, deadline_of);
    try_order(s, known, flat_out(known));
    if (may_save_more(s, known)) {
        order_by(s, known->window, area_of);
        try_order(s, known, flat_out(known));
    }
    if (may_save_more(s, known)) {
        order_by(s, known->window, latest_start_of);
        try_order(s, known, flat_out(known));
    }
    if (!known->has_overdue) {
        order_as_best(s, known->window);
        try_order(s, known, (dvfs_slot_rule){.pace = known->even_pace});
    }
}

/* Move one task, most often forward, and place all at a pace between the fastest and the even. */
static void try_random_change(dvfs_window_search *s, const survey *known)
{
    const size_t pinned = known->window->count - known->movable;
    const size_t from = pinned + dvfs_random_below(&s->random, known->movable);
    const bool is_late = s->best.is_late[s->best.order[from]];
    const size_t reach = is_late ? from + 1 - pinned : known->movable;
    const size_t to = pinned + dvfs_random_below(&s->random, reach);
    order_as_best(s, known->window);
    move_in_order(s->trial.order, from, to);
    const double share = 0.4 + 0.7 * dvfs_random_unit(&s->random);
    try_order(s, known,
              is_late ? flat_out(known) : (dvfs_slot_rule){.pace = share * known->even_pace});
}

/* Whether every task has its slowest speed, so that no plan costs less. */
static bool is_cheapest(const dvfs_window_search *s, const dvfs_window *window)
{
    for (size_t t = 0; t < window->count; t++) {
        const dvfs_task *task = &window->tasks[t];
        const double pace = s->best.is_late[t] ? task->late_pace : task->most_pace;
        if (s->best.lengths[t] < dvfs_task_length(task, pace) * (1 - 1e-9))
            return false;
    }
    return true;
}

static void improve(dvfs_window_search *s, const survey *known)
{
    if (known->movable == 0)
        return;
    const double count = (double)known->window->count;
    const double wanted = REPLAN_EFFORTS[s->effort].trials * (double)(known->movable - 1);
    const size_t trials = (size_t)dvfs_min(wanted, REPLAN_EFFORTS[s->effort].steps / count / count);
    for (size_t i = 0; i < trials; i++) {
        if (!may_save_more(s, known) && is_cheapest(s, known->window))
            return;
        try_random_change(s, known);
    }
}

bool dvfs_search_window(dvfs_window_search *search, const dvfs_window *window,
                        dvfs_search_depth depth)
{
    if (!make_room(search, window->count + window->loan_count + 1))
        return false;
    const survey known = survey_of(search, window);
    search->best.late_count = SIZE_MAX;
    /* On one processor, nothing beats the order of deadlines when that meets them all. */
    if (!known.is_contended || window->platform->processors == 1) {
        order_by(search, window, deadline_of);
        try_order(search, &known, (dvfs_slot_rule){.pace = known.even_pace});
        if (!known.is_contended || !may_save_more(search, &known))
            return true;
    }
    try_previous_plan(search, &known);
    if (depth == DVFS_SEARCH_FOLLOW && !known.has_unplanned)
        return true;
    try_priorities(search, &known);
    improve(search, &known);
    return true;
}

void dvfs_window_search_clear(dvfs_window_search *search)
{
    dvfs_arena_clear(&search->arena);
}
