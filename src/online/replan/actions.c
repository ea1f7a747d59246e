#include "online/replan/actions.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/status.h"
#include "online/replan/claims.h"
#include "online/replan/congestion.h"
#include "online/replan/job_tree.h"
#include "online/replan/ledger.h"
#include "online/replan/speed_choice.h"
#include "online/replan/state.h"
#include "online/replan/tasks.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"
#include "support/numeric.h"

static bool act(dvfs_replan *r, dvfs_action action)
{
    if (r->status == DVFS_OK)
        r->status = dvfs_cluster_act(r->cluster, &action, r->error);
    return r->status == DVFS_OK;
}

/* A job needs another look when a slower P-state will do, or when it turns out to overrun. */
static void schedule_review(dvfs_replan *r, size_t job, double change_time)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, job);
    const double end = dvfs_present_end(r, &state);
    const bool overruns = dvfs_work_left(r, &state) == 0 && end <= r->now;
    const double overrun_time = overruns ? INFINITY : end + 4 * dvfs_rounding_at(r, end);
    const double review =
        dvfs_max(dvfs_min(change_time, overrun_time), nextafter(r->now, INFINITY));
    if (review != r->ledger.entries[job].review)
        dvfs_ledger_run(&r->ledger, job, review);
}

/* How much a job that has outlived its estimate still has to do is unknown, so it gets the top
 * speed. With none, it keeps the speed that it has. */
static dvfs_speed_choice choose(dvfs_replan *r, const dvfs_task *task, dvfs_speed_request request)
{
    const dvfs_job *left = &task->left;
    request.left = *left;
    request.price = r->window.price;
    request.rounding = dvfs_rounding_at(r, r->now + request.time);
    const double usual =
        dvfs_cluster_job(r->cluster, task->job).job.work / (left->deadline - left->release);
    const double unbounded = request.present_speed ? request.present_speed : usual;
    dvfs_speed_choice choice = {isfinite(request.top_speed) ? request.top_speed : unbounded,
                                INFINITY};
    if (left->work > 0)
        dvfs_replan_has_memory(r, dvfs_choose_speed(&r->setup->platform, &request, &choice));
    return choice;
}

static void change_speed(dvfs_replan *r, const dvfs_task *task, double length)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, task->job);
    const double ready = dvfs_max(state.ready, r->now);
    const dvfs_speed_request request = {.time = length - (ready - r->now),
                                        .top_speed = state.top_speed,
                                        .present_speed = state.speed,
                                        .present_time = dvfs_present_end(r, &state) - ready,
                                        .stall = r->setup->platform.switch_time};
    /* One that is about to end as expected is left alone. */
    const bool is_ending = task->left.work == 0 && r->ledger.entries[task->job].review > r->now &&
                           isfinite(r->ledger.entries[task->job].review);
    if (is_ending)
        return;
    const dvfs_speed_choice choice = choose(r, task, request);
    if (dvfs_same_speed(choice.speed, state.speed) ||
        act(r, (dvfs_action){DVFS_ACTION_SPEED, task->job, .speed = choice.speed}))
        schedule_review(r, task->job, ready + choice.duration);
}

/* Its processors most likely have the speed of the latest start, but the plan cannot rely on it. */
static void start_on(dvfs_replan *r, const dvfs_task *task, double length, dvfs_processor_set set)
{
    const dvfs_platform *platform = &r->setup->platform;
    const dvfs_offer offer = dvfs_cluster_offer(r->cluster, task->left.size);
    const double boot = offer.ready - r->now;
    dvfs_speed_request request = {.time = length - boot,
                                  .top_speed = offer.top_speed,
                                  .stall = r->has_ever_run ? platform->switch_time : 0};
    if (isinf(offer.top_speed) && length - task->fixed > 2 * (request.time - request.stall))
        request.time = length; /* a boot that the plan did not expect must not cause a sprint */
    if (r->has_ever_run && platform->switch_energy > 0) {
        request.present_speed = r->last_speed;
        request.present_time =
            request.stall +
            dvfs_job_duration(&task->left, dvfs_min(r->last_speed, offer.top_speed));
    }
    const dvfs_speed_choice choice = choose(r, task, request);
    const dvfs_action action = {DVFS_ACTION_START, task->job, choice.speed,
                                .processors = set.ranges, .range_count = set.count};
    if (!act(r, action))
        return;
    r->ledger.entries[task->job].review = -INFINITY;
    schedule_review(r, task->job, offer.ready + choice.duration);
    r->last_speed = choice.speed;
    if (set.count > 0 || task->role == DVFS_TASK_LENDER) /* the offer was of other processors */
        change_speed(r, task, length);
}

static void start(dvfs_replan *r, const dvfs_task *task, double length)
{
    dvfs_ledger_dequeue(&r->ledger, task->job);
    r->batch_left -= r->batch_left > 0;
    start_on(r, task, length,
             r->claims.lender_count > 0
                 ? dvfs_claims_choose(&r->claims, r->cluster, task->job, NULL, 0)
                 : (dvfs_processor_set){0});
}

static void resume_if_possible(dvfs_replan *r, const dvfs_task *lender, double length)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, lender->job);
    if (dvfs_claims_idle(&r->claims, &state) < lender->width)
        return;
    dvfs_claims_remove_lender(&r->claims, lender->job);
    r->claims.claimed_idle -= lender->width;
    start_on(r, lender, length, (dvfs_processor_set){0});
}

static void pause_job(dvfs_replan *r, size_t job)
{
    act(r, (dvfs_action){.type = DVFS_ACTION_PAUSE, .job = job});
    dvfs_ledger_stop(&r->ledger, job);
}

static void remember(dvfs_replan *r, size_t job, double start, double length)
{
    r->ledger.entries[job].planned_start = r->now + start;
    r->ledger.entries[job].planned_end = r->now + start + length;
}

/* Whether the task should leave the reserve alone. It is asked again when the next job ends, and
 * must have slack enough to wait for that. */
static bool spares_reserve(const dvfs_replan *r, size_t t)
{
    const dvfs_draft *plan = &r->search.best;
    const dvfs_task *task = &r->window.tasks[t];
    const size_t reserve = dvfs_congestion_reserve(&r->congestion, &task->left);
    if (task->is_overdue || dvfs_unclaimed_processors(r) >= task->width + reserve)
        return false;
    double next_end = INFINITY;
    for (size_t other = 0; other < r->window.count; other++)
        if (r->window.tasks[other].is_pinned)
            next_end = dvfs_min(next_end, plan->lengths[other]);
    const double limit = plan->is_late[t] ? task->promise : task->due;
    return !r->setup->rules.preemption &&
           next_end < RESERVE_MOST_SLACK * (limit - dvfs_task_length(task, task->least_pace));
}

size_t dvfs_carry_out_plan(dvfs_replan *r)
{
    const dvfs_draft *plan = &r->search.best;
    for (size_t t = 0; t < r->window.count; t++) {
        const dvfs_task *task = &r->window.tasks[t];
        remember(r, task->job, plan->starts[t], plan->lengths[t]);
        if (task->role == DVFS_TASK_LENDER) {
            resume_if_possible(r, task, plan->lengths[t]);
        } else if (task->role == DVFS_TASK_RUNNING && plan->starts[t] > 0) {
            pause_job(r, task->job);
            dvfs_ledger_enqueue(&r->ledger, task->job, task->left.work);
        } else if (task->role != DVFS_TASK_WAITING) {
            change_speed(r, task, plan->lengths[t]);
        }
    }
    size_t started = 0;
    for (size_t i = 0; i < r->window.count && r->status == DVFS_OK; i++) {
        const size_t t = plan->order[i];
        const dvfs_task *task = &r->window.tasks[t];
        if (task->role != DVFS_TASK_WAITING || plan->starts[t] > 0 ||
            task->width > dvfs_unclaimed_processors(r) || spares_reserve(r, t))
            continue;
        start(r, task, plan->lengths[t]);
        started++;
    }
    return started;
}

bool dvfs_continue_plan(dvfs_replan *r)
{
    for (dvfs_job_key key = dvfs_job_key_least();
         r->status == DVFS_OK && dvfs_job_tree_next(&r->ledger.running, SIZE_MAX, &key) &&
         key.time <= r->now;) {
        const dvfs_task task = dvfs_running_task(r, key.job);
        if (task.left.work == 0)
            return false;
        change_speed(r, &task, task.planned_length);
    }
    return true;
}

void dvfs_start_borrower(dvfs_replan *r, const dvfs_task *task, double length,
                         const size_t *lenders, size_t lender_count)
{
    for (size_t i = 0; i < lender_count; i++) {
        if (dvfs_cluster_job(r->cluster, lenders[i]).status != DVFS_JOB_RUNNING)
            continue;
        pause_job(r, lenders[i]);
        dvfs_replan_has_memory(r, dvfs_claims_add_lender(&r->claims, lenders[i]));
    }
    if (r->status != DVFS_OK)
        return;
    dvfs_claims_survey(&r->claims, r->cluster, &r->ledger.running);
    dvfs_ledger_dequeue(&r->ledger, task->job);
    remember(r, task->job, 0, length);
    start_on(r, task, length,
             dvfs_claims_choose(&r->claims, r->cluster, task->job, lenders, lender_count));
}

/* The processors that the plan leaves free, from now. */
typedef struct {
    dvfs_replan *replan;
    dvfs_availability free;
    double speed; /* at which a job must fit */
} holes;

static double hole_for(const holes *h, size_t size)
{
    return dvfs_availability_first_lack(&h->free, 0, size);
}

static bool may_fit(const void *context, const dvfs_demand *demand)
{
    const holes *h = context;
    const dvfs_replan *r = h->replan;
    if (demand->size > dvfs_unclaimed_processors(r))
        return false;
    const bool offers_vary = r->setup->platform.sleep || r->caps.caps;
    const dvfs_offer offer =
        offers_vary ? dvfs_cluster_offer(r->cluster, demand->size) : (dvfs_offer){r->now, h->speed};
    const double fixed = offer.ready - r->now + r->setup->platform.switch_time + demand->longest;
    const double hole = hole_for(h, demand->size);
    return isinf(hole) || fixed + demand->shortest / dvfs_min(h->speed, offer.top_speed) < hole;
}

static bool is_left_out(const void *context, const dvfs_waiting *waiting)
{
    const dvfs_replan *r = ((const holes *)context)->replan;
    return r->ledger.entries[waiting->job].window != r->window_number;
}

static bool book(holes *h, size_t size, double start, double length)
{
    return dvfs_availability_change(&h->free, start, -(ptrdiff_t)size) &&
           dvfs_availability_change(&h->free, start + length, (ptrdiff_t)size);
}

static bool find_holes(holes *h)
{
    const dvfs_replan *r = h->replan;
    const dvfs_draft *plan = &r->search.best;
    const double top = dvfs_platform_top_speed(&r->setup->platform);
    h->speed = r->least_speed > 0 ? dvfs_min(r->least_speed, top) : isfinite(top) ? top : 0;
    h->free.initial = (ptrdiff_t)r->window.processors;
    for (size_t t = 0; t < r->window.count; t++)
        if (!book(h, r->window.tasks[t].width, plan->starts[t], plan->lengths[t]))
            return false;
    return true;
}

void dvfs_backfill_left_out(dvfs_replan *r)
{
    if (r->left_out == 0 || !dvfs_backlog_first(&r->ledger.waiting, dvfs_unclaimed_processors(r)))
        return;
    holes h = {.replan = r};
    const dvfs_backlog_filter filter = {may_fit, is_left_out, &h};
    for (bool ok = find_holes(&h); dvfs_replan_has_memory(r, ok);) {
        const dvfs_waiting *next = dvfs_backlog_find(&r->ledger.waiting, &filter);
        if (!next)
            break;
        dvfs_task task = dvfs_waiting_task(r, next->job);
        dvfs_task_keep_up(&task, r->least_speed);
        const double length =
            dvfs_min(dvfs_task_length(&task, task.most_pace), hole_for(&h, task.left.size));
        remember(r, task.job, 0, length);
        start(r, &task, length);
        ok = book(&h, task.left.size, 0, length);
    }
    dvfs_availability_clear(&h.free);
}
