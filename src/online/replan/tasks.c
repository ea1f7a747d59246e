#include "online/replan/tasks.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "online/forecast.h"
#include "online/replan/claims.h"
#include "online/replan/ledger.h"
#include "online/replan/speed_choice.h"
#include "online/replan/state.h"
#include "online/replan/window.h"
#include "support/numeric.h"

double dvfs_work_left(const dvfs_replan *r, const dvfs_job_state *state)
{
    const double left = state->job.work * (1 + r->settings.margin) - state->work_done;
    return left > 1e-12 * state->job.work ? left : 0;
}

double dvfs_present_end(const dvfs_replan *r, const dvfs_job_state *state)
{
    dvfs_job beyond = state->job;
    beyond.work = dvfs_min(dvfs_work_left(r, state), state->job.work * r->settings.margin);
    const double speed = dvfs_min(state->speed, state->top_speed);
    return dvfs_max(state->expected_end, r->now) + dvfs_job_duration(&beyond, speed);
}

double dvfs_new_deadline(const dvfs_replan *r, const dvfs_job *job)
{
    return r->now + dvfs_max(job->deadline - job->release, 1e6 * dvfs_rounding_at(r, r->now));
}

static dvfs_task task_of(const dvfs_replan *r, size_t job, double work)
{
    const dvfs_ledger_entry *own = &r->ledger.entries[job];
    const double start = dvfs_max(r->now, own->planned_start); /* NAN when that is */
    dvfs_task task = {.job = job,
                      .width = own->left.size,
                      .left = own->left,
                      .fixed = work * own->left.memory_bound,
                      .compute = work * (1 - own->left.memory_bound),
                      .due = own->due - r->now,
                      .tolerance = dvfs_job_time_tolerance(&own->left) / 2,
                      .promise = own->promise - r->now,
                      .planned_start = start - r->now,
                      .planned_length = own->planned_end - start};
    task.left.work = work;
    const dvfs_platform *platform = &r->setup->platform;
    task.chain_weight =
        platform->pstate_count ? 1 : pow((double)own->left.size, 1 / platform->alpha);
    return task;
}

/* With no top speed, a task still takes a time that the clock can tell from none. */
static double least_pace_of(const dvfs_replan *r, const dvfs_task *task, double top_speed)
{
    if (isfinite(top_speed) || task->compute == 0)
        return 1 / top_speed;
    return dvfs_max(4 * task->tolerance, 4 * r->window.rounding) / task->compute;
}

/* Call it once `fixed` and `least_pace` are set. `stall` is what slowing down adds to `fixed`. */
static void limit_pace(const dvfs_replan *r, dvfs_task *task, double stall)
{
    task->fixed = dvfs_max(task->fixed, task->compute > 0 ? 0 : r->window.rounding);
    task->most_pace = task->late_pace = task->least_pace;
    if (task->compute == 0)
        return;
    const dvfs_job *left = &task->left;
    const double cheapest =
        1 / dvfs_priced_cheapest_speed(&r->setup->platform, left, r->window.price) +
        stall / task->compute;
    const double usual = (left->deadline - left->release) / left->work;
    const double just_in_time = (task->due - task->fixed) / task->compute;
    if (!task->has_top_speed)
        task->late_pace = dvfs_max(task->least_pace, dvfs_min(usual, cheapest));
    task->most_pace = dvfs_task_misses(task, dvfs_task_length(task, task->least_pace))
                          ? task->late_pace
                          : dvfs_max(task->least_pace, dvfs_min(just_in_time, cheapest));
}

/* Nobody knows which processors a later start gets. It allows for a boot if some may be asleep by
 * then, unless that would take most of its slack. */
static dvfs_offer expected_offer(const dvfs_replan *r, const dvfs_task *task)
{
    const size_t free = dvfs_cluster_free(r->cluster);
    if (task->left.size <= free && (r->setup->platform.sleep || r->caps.caps))
        return dvfs_cluster_offer(r->cluster, task->left.size);
    const double boot = dvfs_longest_boot(r->setup);
    const double slack = task->due - dvfs_job_duration(&task->left, r->caps.top_speed);
    return (dvfs_offer){r->now + (free > 0 && slack >= 2 * boot ? boot : 0), r->caps.top_speed};
}

dvfs_task dvfs_waiting_task(const dvfs_replan *r, size_t job)
{
    dvfs_task task = task_of(r, job, r->ledger.entries[job].left.work);
    const dvfs_offer offer = expected_offer(r, &task);
    task.has_top_speed = isfinite(offer.top_speed);
    task.least_pace = least_pace_of(r, &task, offer.top_speed);
    task.fixed += offer.ready - r->now + r->setup->platform.switch_time;
    limit_pace(r, &task, 0);
    return task;
}

/* Going on at the present speed takes no stall, so its shortest length is no more than that. */
dvfs_task dvfs_running_task(const dvfs_replan *r, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, job);
    const double present = dvfs_present_end(r, &state) - r->now;
    const bool is_ending = present <= 4 * r->window.rounding;
    dvfs_task task = task_of(r, job, is_ending ? 0 : dvfs_work_left(r, &state));
    task.has_top_speed = isfinite(state.top_speed);
    task.least_pace = dvfs_min(least_pace_of(r, &task, state.top_speed),
                               1 / dvfs_min(state.speed, state.top_speed));
    task.fixed += dvfs_max(state.ready - r->now, 0);
    const double switch_time = r->setup->platform.switch_time;
    const double stall =
        dvfs_clamp(present - dvfs_task_length(&task, task.least_pace), 0, switch_time);
    task.fixed += stall;

    /* A job is not paused at the instant of its start, or a decision might never end. */
    task.is_pinned =
        !r->pauses_freely || task.compute == 0 || state.ready >= r->now || task.promise <= 0;
    limit_pace(r, &task, switch_time - stall);
    const size_t borrowed = dvfs_claims_borrowed(&r->claims, &state);
    task.width -= borrowed;
    task.role = borrowed > 0 ? DVFS_TASK_BORROWER : DVFS_TASK_RUNNING;
    return task;
}

dvfs_task dvfs_lender_task(const dvfs_replan *r, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, job);
    dvfs_task task = task_of(r, job, dvfs_work_left(r, &state));
    task.role = DVFS_TASK_LENDER;
    task.is_pinned = true;
    task.has_top_speed = isfinite(r->caps.top_speed);
    task.least_pace = least_pace_of(r, &task, r->caps.top_speed);
    task.fixed += r->setup->platform.switch_time;
    limit_pace(r, &task, 0);
    return task;
}

void dvfs_task_keep_up(dvfs_task *task, double speed)
{
    if (speed > 0 && (task->has_top_speed || isfinite(speed)))
        task->most_pace = dvfs_clamp(1 / speed, task->least_pace, task->most_pace);
}
