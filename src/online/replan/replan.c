/* `replan`: at each piece of news it plans what is known, and follows that plan until the next. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "online/caps.h"
#include "online/policies.h"
#include "online/replan/actions.h"
#include "online/replan/batch.h"
#include "online/replan/claims.h"
#include "online/replan/congestion.h"
#include "online/replan/gather.h"
#include "online/replan/job_tree.h"
#include "online/replan/ledger.h"
#include "online/replan/lend.h"
#include "online/replan/search.h"
#include "online/replan/state.h"
#include "online/replan/tasks.h"
#include "online/replan/tuning.h"
#include "support/arena.h"
#include "support/fail.h"

static void admit(dvfs_replan *r, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, job);
    dvfs_job left = state.job;
    left.work = dvfs_work_left(r, &state);
    dvfs_congestion_note_arrival(&r->congestion, &state.job);
    dvfs_ledger_admit(&r->ledger, job, &left);
}

static void requeue(dvfs_replan *r, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(r->cluster, job);
    dvfs_ledger_stop(&r->ledger, job);
    r->ledger.entries[job].planned_start = r->ledger.entries[job].planned_end = NAN;
    dvfs_ledger_enqueue(&r->ledger, job, dvfs_work_left(r, &state));
}

static bool ends_as_planned(const dvfs_replan *r, size_t job)
{
    const dvfs_ledger_entry *own = &r->ledger.entries[job];
    return fabs(own->planned_end - r->now) <= dvfs_job_time_tolerance(&own->left);
}

/* Returns whether the event is news, and not what the plan expected. */
static bool hear(dvfs_replan *r, const dvfs_event *event)
{
    switch (event->type) {
    case DVFS_EVENT_ARRIVAL:
        admit(r, event->job);
        return true;
    case DVFS_EVENT_END:
        dvfs_ledger_stop(&r->ledger, event->job);
        return !ends_as_planned(r, event->job);
    case DVFS_EVENT_INTERRUPTED:
        requeue(r, event->job);
        return true;
    case DVFS_EVENT_CAP:
        r->ledger.failed |= !dvfs_caps_hear(&r->caps, event);
        r->reviews_all = true;
        return true;
    default:
        dvfs_claims_hear(&r->claims, event);
        return event->type == DVFS_EVENT_DOWN || event->type == DVFS_EVENT_UP;
    }
}

static bool has_end(const dvfs_event *events, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (events[i].type == DVFS_EVENT_END)
            return true;
    return false;
}

static double next_review(const dvfs_replan *r)
{
    dvfs_job_key key = dvfs_job_key_least();
    return dvfs_job_tree_next(&r->ledger.running, SIZE_MAX, &key) ? key.time : INFINITY;
}

static void set_timer(dvfs_replan *r)
{
    const double time = next_review(r);
    if (r->status != DVFS_OK || isinf(time) || time == r->timer)
        return;
    r->timer = time;
    const dvfs_action timer = {.type = DVFS_ACTION_TIMER, .time = time};
    r->status = dvfs_cluster_act(r->cluster, &timer, r->error);
}

/* Starts make room in the window for jobs that were left out, so it may take several rounds. */
static void plan_and_act(dvfs_replan *r, dvfs_search_depth depth)
{
    for (bool goes_on = true; goes_on;) {
        const bool is_batch = depth == DVFS_SEARCH_ANEW && dvfs_batch_is_due(r);
        if (is_batch)
            r->batch_left = r->ledger.waiting_count;
        r->window.price = dvfs_congestion_price(&r->congestion);
        dvfs_gather_window(r);
        r->search.effort = r->left_out > REPLAN_LONG_QUEUE ? DVFS_QUICK : r->settings.effort;
        if (is_batch && dvfs_replan_has_memory(r, true))
            dvfs_batch_plan(r);
        if (r->status != DVFS_OK ||
            !dvfs_replan_has_memory(r, dvfs_search_window(&r->search, &r->window, depth)))
            return;
        if (r->claims.processors && dvfs_try_lending(r))
            continue;
        if (r->search.best.late_count > 0)
            dvfs_congestion_note_late(&r->congestion);
        const size_t started = dvfs_carry_out_plan(r);
        dvfs_backfill_left_out(r);
        goes_on = started > 0 && r->left_out > 0 && r->status == DVFS_OK;
        depth = DVFS_SEARCH_FOLLOW;
        r->reviews_all = false;
    }
}

static dvfs_status decide(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                          size_t event_count, dvfs_error *error)
{
    dvfs_replan *r = state;
    r->cluster = cluster;
    r->error = error;
    r->now = dvfs_cluster_now(cluster);

    r->has_ever_run = r->last_speed > 0;
    bool has_news = false;
    for (size_t i = 0; i < event_count && !r->ledger.failed; i++)
        has_news |= hear(r, &events[i]);
    if (!dvfs_replan_has_memory(r, true))
        return r->status;
    r->window.rounding = dvfs_rounding_at(r, r->now + r->ledger.mean_window);
    has_news = has_news || !dvfs_continue_plan(r);
    if (has_news || has_end(events, event_count))
        plan_and_act(r, has_news ? DVFS_SEARCH_ANEW : DVFS_SEARCH_FOLLOW);
    if (dvfs_replan_has_memory(r, true))
        set_timer(r);
    return r->status;
}

static void deinit(void *state)
{
    dvfs_replan *r = state;
    dvfs_ledger_clear(&r->ledger);
    dvfs_caps_clear(&r->caps);
    dvfs_window_search_clear(&r->search);
    dvfs_window_search_clear(&r->loan_search);
    dvfs_claims_clear(&r->claims);
    dvfs_arena_clear(&r->arena);
    free(r->window.tasks);
    free(r->window.loans);
    free(r);
}

/* False when out of memory. Where nothing has to be left for later jobs, there is no price: with
 * no top speed, and on one processor with preemption. */
static bool study_platform(dvfs_replan *r)
{
    const dvfs_platform *platform = &r->setup->platform;
    const dvfs_rules rules = r->setup->rules;
    const bool is_serial = rules.preemption && platform->processors == 1;
    if (!dvfs_curve_init(&r->curve, platform, &r->arena))
        return false;
    dvfs_pstate *hull = DVFS_NEW(&r->arena, dvfs_pstate, r->curve.hull_count);
    r->window.resting_power = dvfs_platform_resting_power(platform);
    for (size_t i = 0; hull && i < r->curve.hull_count; i++)
        hull[i] =
            (dvfs_pstate){r->curve.hull[i].speed, r->curve.hull[i].power + r->window.resting_power};
    r->hull = *platform;
    r->hull.pstates = hull;
    r->hull.pstate_count = r->curve.hull_count;
    r->window.platform = &r->hull;
    r->caps = dvfs_caps_none(platform);
    r->congestion =
        (dvfs_congestion){.curve = isfinite(r->curve.top) && !is_serial ? &r->curve : NULL,
                          .processors = platform->processors};
    r->pauses_freely = rules.migration || is_serial;
    const bool lends = rules.preemption && !r->pauses_freely;
    return hull && (!lends || dvfs_claims_init(&r->claims, platform->processors, &r->arena));
}

static dvfs_status init(void **state, const dvfs_policy_setup *setup, dvfs_error *error)
{
    const dvfs_settings *settings = &((const dvfs_online_settings *)*state)->planning;
    if ((size_t)settings->effort > DVFS_THOROUGH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such effort");
    if (!(settings->margin >= 0 && isfinite(settings->margin)))
        return dvfs_fail(error, DVFS_INVALID, "the margin must be finite, and not negative");
    dvfs_replan *r = calloc(1, sizeof *r);
    if (!r)
        return dvfs_fail_memory(error);
    const dvfs_window_search search = {.effort = settings->effort, .random = {settings->seed}};
    *r = (dvfs_replan){.setup = setup,
                       .settings = *settings,
                       .search = search,
                       .loan_search = search,
                       .timer = -INFINITY};
    if (!study_platform(r)) {
        deinit(r);
        return dvfs_fail_memory(error);
    }
    *state = r;
    return DVFS_OK;
}

dvfs_policy dvfs_replan_policy(void)
{
    return (dvfs_policy){.init = init, .decide = decide, .deinit = deinit};
}
