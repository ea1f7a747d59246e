#include "online/replan/gather.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "online/replan/job_tree.h"
#include "online/replan/ledger.h"
#include "online/replan/state.h"
#include "online/replan/tasks.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/numeric.h"

static bool add_task(dvfs_replan *r, dvfs_task task)
{
    dvfs_window *window = &r->window;
    dvfs_task *tasks =
        dvfs_grow(window->tasks, &window->capacity, window->count + 1, sizeof *tasks);
    window->tasks = tasks ? tasks : window->tasks;
    if (!tasks)
        return dvfs_replan_has_memory(r, false);
    dvfs_ledger_entry *own = &r->ledger.entries[task.job];
    if (task.role == DVFS_TASK_WAITING &&
        own->window + 1 != r->window_number) /* its plan is out of date */
        task.planned_start = task.planned_length = NAN;
    own->window = r->window_number;
    tasks[window->count++] = task;
    return true;
}

static bool can_meet_deadline(const dvfs_replan *r, const dvfs_job *left, double due)
{
    const double top = dvfs_platform_top_speed(&r->setup->platform);
    const double tolerance = dvfs_job_time_tolerance(left);
    const double spare = due - r->now - dvfs_job_duration(left, top);
    return isfinite(top) ? spare >= -tolerance / 2 : spare > 2 * tolerance;
}

static void note_late(dvfs_replan *r, size_t job)
{
    const dvfs_job *left = &r->ledger.entries[job].left;
    if (isfinite(dvfs_platform_top_speed(&r->setup->platform)))
        dvfs_ledger_give_up(&r->ledger, job);
    else
        dvfs_ledger_postpone(&r->ledger, job,
                             dvfs_new_deadline(r, left) + left->work * left->memory_bound);
}

/* Returns the deadline of the first timely job that is left out, or INFINITY. */
static double add_timely(dvfs_replan *r)
{
    const size_t limit = REPLAN_EFFORTS[r->settings.effort].timely + r->batch_left;
    const size_t up = dvfs_cluster_up(r->cluster);
    dvfs_job_key key = dvfs_job_key_least();
    while (!r->ledger.failed && dvfs_job_tree_next(&r->ledger.timely, up, &key)) {
        const dvfs_ledger_entry *own = &r->ledger.entries[key.job];
        if (!can_meet_deadline(r, &own->left, own->due))
            note_late(r, key.job);
        else if (r->window.count == limit || !add_task(r, dvfs_waiting_task(r, key.job)))
            return key.time;
    }
    return INFINITY;
}

static void mark_overdue(dvfs_window *window, size_t job)
{
    for (size_t t = 0; t < window->count; t++)
        window->tasks[t].is_overdue = window->tasks[t].job == job;
}

/* Only the job with the earliest promise can be overdue, as only the head has EASY's reservation.
 */
static void add_late(dvfs_replan *r)
{
    const size_t up = dvfs_cluster_up(r->cluster);
    dvfs_job_key key = dvfs_job_key_least();
    for (size_t i = 0; i < REPLAN_EFFORTS[r->settings.effort].late; i++) {
        if (!dvfs_job_tree_next(&r->ledger.late, up, &key))
            return;
        if (r->ledger.entries[key.job].window != r->window_number &&
            !add_task(r, dvfs_waiting_task(r, key.job)))
            return;
        if (i == 0 && key.time <= r->now)
            mark_overdue(&r->window, key.job);
    }
}

/* A running job that is left out keeps its speed, and the plan does without its processors. */
static void add_running(dvfs_replan *r)
{
    dvfs_window *window = &r->window;
    size_t widest = 0;
    for (size_t t = 0; t < window->count; t++)
        widest = dvfs_max_size(widest, window->tasks[t].left.size);
    const size_t limit = window->count + REPLAN_EFFORTS[r->settings.effort].running;

    dvfs_job_key key = dvfs_job_key_least();
    while (dvfs_job_tree_next(&r->ledger.running, SIZE_MAX, &key)) {
        const bool is_needed = r->reviews_all || r->claims.lender_count > 0 || key.time <= r->now ||
                               window->processors < widest;
        if ((window->count >= limit && !is_needed) || !add_task(r, dvfs_running_task(r, key.job)))
            return;
        window->processors += window->tasks[window->count - 1].width;
    }
}

static void add_lenders(dvfs_replan *r)
{
    for (size_t i = 0; i < r->claims.lender_count; i++) {
        const dvfs_lender lender = r->claims.lenders[i];
        if (lender.has_claim && add_task(r, dvfs_lender_task(r, lender.job)))
            r->window.processors += r->ledger.entries[lender.job].left.size;
    }
}

static size_t task_of_job(const dvfs_window *window, size_t job)
{
    size_t t = 0;
    while (window->tasks[t].job != job)
        t++;
    return t;
}

static bool add_loan(dvfs_window *window, dvfs_loan loan)
{
    for (size_t i = 0; i < window->loan_count; i++)
        if (window->loans[i].borrower == loan.borrower && window->loans[i].lender == loan.lender)
            return true;
    dvfs_loan *loans =
        dvfs_grow(window->loans, &window->loan_capacity, window->loan_count + 1, sizeof *loans);
    if (!loans)
        return false;
    window->loans = loans;
    loans[window->loan_count++] = loan;
    return true;
}

static void add_loans(dvfs_replan *r)
{
    const dvfs_processor_claim *claims = r->claims.processors;
    for (size_t p = 0; p < r->claims.processor_count && r->status == DVFS_OK; p++) {
        const dvfs_processor_claim own = claims[p];
        if (own.lender == DVFS_NONE || own.holder == DVFS_NONE ||
            (p > 0 && own.lender == claims[p - 1].lender && own.holder == claims[p - 1].holder))
            continue;
        const dvfs_loan loan = {task_of_job(&r->window, own.holder),
                                task_of_job(&r->window, own.lender)};
        dvfs_replan_has_memory(r, add_loan(&r->window, loan));
    }
}

/* The work of the window's running jobs counts too, so they join the timely ones for a moment. */
static double speed_for_left_out(dvfs_replan *r, size_t first_running, double from)
{
    dvfs_ledger *ledger = &r->ledger;
    const dvfs_task *end = r->window.tasks + r->window.count;
    for (const dvfs_task *task = r->window.tasks + first_running; task < end; task++) {
        const dvfs_job_key key = dvfs_ledger_key(ledger, task->job, ledger->entries[task->job].due);
        ledger->failed |= !dvfs_job_tree_put(&ledger->timely, key, &task->left);
    }
    const double speed =
        dvfs_job_tree_needed_speed(&ledger->timely, from, r->now, dvfs_cluster_up(r->cluster));
    for (const dvfs_task *task = r->window.tasks + first_running; task < end; task++)
        dvfs_job_tree_remove(&ledger->timely,
                             dvfs_ledger_key(ledger, task->job, ledger->entries[task->job].due));
    return speed;
}

void dvfs_gather_window(dvfs_replan *r)
{
    dvfs_window *window = &r->window;
    r->window_number++;
    window->count = window->loan_count = 0;

    r->claims.claimed_idle = 0;
    if (r->claims.lender_count > 0)
        dvfs_claims_survey(&r->claims, r->cluster, &r->ledger.running);
    const double next_deadline = add_timely(r);
    add_late(r);
    const size_t waiting = window->count;
    r->left_out = r->ledger.waiting_count - waiting;
    window->processors = dvfs_unclaimed_processors(r);
    add_lenders(r);
    add_running(r);
    if (r->claims.lender_count > 0)
        add_loans(r);
    r->least_speed = 0;
    if (isfinite(next_deadline) && r->ledger.waiting_width > dvfs_cluster_free(r->cluster))
        r->least_speed = speed_for_left_out(r, waiting, next_deadline);
    for (size_t t = 0; t < window->count; t++)
        dvfs_task_keep_up(&window->tasks[t], r->least_speed);
}
