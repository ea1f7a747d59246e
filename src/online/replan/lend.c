#include "online/replan/lend.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/online.h"
#include "online/replan/actions.h"
#include "online/replan/claims.h"
#include "online/replan/search.h"
#include "online/replan/state.h"
#include "online/replan/tasks.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    dvfs_replan *replan;
    dvfs_window window; /* as it would be after the loan */
    dvfs_keyed *offers; /* the tasks that can lend, the most willing first */
    size_t *lenders;    /* the jobs of those that are needed */
    size_t lender_count;
    size_t lent; /* how many processors they have */
} proposal;

/* For how long the task can be paused, and still meet its deadline. */
static double slack_of(const dvfs_replan *r, const dvfs_task *task)
{
    const double shortest = dvfs_task_length(task, task->least_pace);
    return task->due - shortest - r->setup->platform.switch_time;
}

/* Those that are paused already come first, since their processors are idle anyway. */
static size_t collect_offers(proposal *l, const dvfs_task *borrower)
{
    const dvfs_window *window = &l->replan->window;
    const double shortest = dvfs_task_length(borrower, borrower->least_pace);
    size_t count = 0;
    for (size_t t = 0; t < window->count; t++) {
        const dvfs_task *task = &window->tasks[t];
        const bool may_lend = task->role == DVFS_TASK_LENDER ||
                              (task->role == DVFS_TASK_RUNNING && task->compute > 0);
        const double slack = slack_of(l->replan, task);
        if (may_lend && slack > shortest && (task->has_top_speed || task->due > borrower->due))
            l->offers[count++] =
                (dvfs_keyed){task->role == DVFS_TASK_LENDER ? -INFINITY : -slack, t};
    }
    dvfs_keyed_sort(l->offers, count);
    return count;
}

static size_t processors_to_lend(const dvfs_replan *r, const dvfs_task *task)
{
    if (task->role != DVFS_TASK_LENDER)
        return task->width;
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, task->job);
    return dvfs_claims_idle(&r->claims, &state);
}

static bool find_lenders(proposal *l, const dvfs_task *borrower)
{
    const dvfs_replan *r = l->replan;
    const size_t offered = collect_offers(l, borrower);
    const size_t free = dvfs_unclaimed_processors(r);

    l->lender_count = l->lent = 0;
    for (size_t i = 0; i < offered && free + l->lent < borrower->width; i++) {
        const dvfs_task *lender = &r->window.tasks[l->offers[i].index];
        const size_t processors = processors_to_lend(r, lender);
        if (processors == 0)
            continue;
        l->lent += processors;
        l->offers[l->lender_count] = l->offers[i];
        l->lenders[l->lender_count++] = lender->job;
    }
    return l->lender_count > 0 && free + l->lent >= borrower->width;
}

static void suppose_loan(proposal *l, size_t borrower)
{
    const dvfs_replan *r = l->replan;
    dvfs_task *tasks = l->window.tasks;
    memcpy(tasks, r->window.tasks, r->window.count * sizeof *tasks);
    l->window.loan_count = r->window.loan_count;
    for (size_t i = 0; i < r->window.loan_count; i++)
        l->window.loans[i] = r->window.loans[i];
    for (size_t i = 0; i < l->lender_count; i++) {
        dvfs_task *lender = &tasks[l->offers[i].index];
        lender->fixed += lender->role == DVFS_TASK_LENDER ? 0 : r->setup->platform.switch_time;
        lender->role = DVFS_TASK_LENDER;
        l->window.loans[l->window.loan_count++] = (dvfs_loan){borrower, l->offers[i].index};
    }
    tasks[borrower].role = DVFS_TASK_BORROWER;
    tasks[borrower].is_pinned = true;
    tasks[borrower].width -= dvfs_min_size(l->lent, tasks[borrower].width);
    tasks[borrower].planned_length = NAN;
}

static bool is_better(const dvfs_draft *draft, const dvfs_draft *other)
{
    return draft->late_count < other->late_count ||
           (draft->late_count == other->late_count &&
            draft->cost < other->cost - LEND_LEAST_GAIN * fabs(other->cost));
}

static bool try_borrower(proposal *l, size_t borrower)
{
    dvfs_replan *r = l->replan;
    if (!find_lenders(l, &r->window.tasks[borrower]))
        return false;
    suppose_loan(l, borrower);
    const bool searched = dvfs_search_window(&r->loan_search, &l->window, DVFS_SEARCH_FOLLOW);
    if (!dvfs_replan_has_memory(r, searched) || !is_better(&r->loan_search.best, &r->search.best))
        return false;
    dvfs_start_borrower(r, &r->window.tasks[borrower], r->loan_search.best.lengths[borrower],
                        l->lenders, l->lender_count);
    return true;
}

/* A job gains by a loan if its wait makes it late, or makes it hurry. */
static bool may_gain(const dvfs_replan *r, size_t t)
{
    const dvfs_task *task = &r->window.tasks[t];
    const dvfs_draft *plan = &r->search.best;
    if (task->role != DVFS_TASK_WAITING || task->compute == 0 || plan->starts[t] == 0 ||
        dvfs_task_misses(task, dvfs_task_length(task, task->least_pace)))
        return false;
    return plan->is_late[t] || plan->lengths[t] < 0.99 * dvfs_task_length(task, task->most_pace);
}

bool dvfs_try_lending(dvfs_replan *r)
{
    const size_t count = r->window.count;
    bool has_candidate = false;
    for (size_t t = 0; t < count; t++) {
        if (r->window.tasks[t].is_overdue)
            return false;
        has_candidate |= may_gain(r, t);
    }
    if (!has_candidate)
        return false;
    dvfs_arena arena = {0};
    proposal l = {.replan = r,
                  .window = r->window,
                  .offers = DVFS_NEW(&arena, dvfs_keyed, count),
                  .lenders = DVFS_NEW(&arena, size_t, count)};
    l.window.tasks = DVFS_NEW(&arena, dvfs_task, count);
    l.window.loans = DVFS_NEW(&arena, dvfs_loan, r->window.loan_count + count);
    dvfs_replan_has_memory(r, !arena.failed);
    bool has_lent = false;
    size_t tries = LEND_MOST_TRIES;
    for (size_t t = 0; t < count && tries > 0 && !has_lent && r->status == DVFS_OK; t++) {
        if (!may_gain(r, t))
            continue;
        tries--;
        has_lent = try_borrower(&l, t);
    }
    dvfs_arena_clear(&arena);
    return has_lent;
}
