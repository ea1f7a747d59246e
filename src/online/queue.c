/* `fcfs`, `easy` and `sjbf`: one queue in order of arrival, and at most one reservation. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/status.h"
#include "online/forecast.h"
#include "online/policies.h"
#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"
#include "schedule/backfill/easy.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    dvfs_candidate candidate;
    size_t rank;  /* in order of arrival */
    size_t place; /* among the running jobs, while it runs */
    double end;   /* as entered in `ends`, while it runs */
} job_record;

typedef struct {
    dvfs_online_algorithm algorithm;
    dvfs_forecaster forecaster;
    job_record *jobs;
    size_t job_capacity;
    size_t arrived;
    size_t *running; /* room for a job on each processor */
    size_t running_count;
    dvfs_backlog by_arrival;
    dvfs_backlog by_estimate; /* for `sjbf` */
    dvfs_availability ends;
    /* With no top speed, a job's duration jumps when its deadline is out of reach. */
    dvfs_heap turning_late;
    size_t turning_late_capacity;
    double most_memory_bound;
    bool offers_vary; /* processors may sleep, or have been capped */
    double origin;
    /* During a decision. */
    dvfs_cluster *cluster;
    double now;
    dvfs_status status;
    dvfs_error *error;
} queue;

/* Keeps the first failure, for callbacks that can only say that there was one. */
static bool has_memory(queue *q, bool allocated)
{
    if (!allocated && q->status == DVFS_OK)
        q->status = dvfs_fail_memory(q->error);
    return q->status == DVFS_OK;
}

static dvfs_waiting waiting_of(const queue *q, size_t job)
{
    const job_record *record = &q->jobs[job];
    return (dvfs_waiting){.job = job,
                          .rank = record->rank,
                          .demand = dvfs_demand_of(&q->forecaster, &record->candidate, q->now)};
}

static bool put_in_backlogs(queue *q, size_t job)
{
    dvfs_waiting waiting = waiting_of(q, job);
    if (!dvfs_backlog_put(&q->by_arrival, &waiting))
        return false;
    waiting.key = q->jobs[job].candidate.job.work;
    return q->algorithm != DVFS_SJBF || dvfs_backlog_put(&q->by_estimate, &waiting);
}

static bool watch_deadline(queue *q, size_t job)
{
    dvfs_heap *heap = &q->turning_late;
    dvfs_keyed *items =
        dvfs_grow(heap->items, &q->turning_late_capacity, heap->count + 1, sizeof *items);
    if (!items)
        return false;
    heap->items = items;
    dvfs_heap_push(heap, dvfs_last_timely_start(&q->forecaster, &q->jobs[job].candidate), job);
    return true;
}

static bool enqueue(queue *q, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(q->cluster, job);
    q->jobs[job].candidate = dvfs_candidate_of(&q->forecaster, &state);
    q->most_memory_bound = dvfs_max(q->most_memory_bound, state.job.memory_bound);
    const bool may_jump = q->forecaster.rule == DVFS_SPEED_DEADLINE && isinf(q->forecaster.top);
    return put_in_backlogs(q, job) && (!may_jump || watch_deadline(q, job));
}

static bool renew_late_jobs(queue *q)
{
    while (q->turning_late.count && q->turning_late.items[0].key <= q->now) {
        const size_t job = dvfs_heap_pop(&q->turning_late).index;
        if (dvfs_cluster_job(q->cluster, job).status == DVFS_JOB_WAITING &&
            !put_in_backlogs(q, job))
            return false;
    }
    return true;
}

static bool admit(queue *q, size_t job)
{
    job_record *jobs = dvfs_grow(q->jobs, &q->job_capacity, job + 1, sizeof *jobs);
    if (!jobs)
        return false;
    q->jobs = jobs;
    if (q->arrived == 0)
        q->origin = q->now;
    jobs[job] = (job_record){.rank = q->arrived++};
    return enqueue(q, job);
}

static ptrdiff_t size_of(const queue *q, size_t job)
{
    return (ptrdiff_t)q->jobs[job].candidate.job.size;
}

static bool enter_end(queue *q, size_t job)
{
    q->jobs[job].end = dvfs_cluster_job(q->cluster, job).expected_end;
    return dvfs_availability_change(&q->ends, q->jobs[job].end, size_of(q, job));
}

static bool withdraw_end(queue *q, size_t job)
{
    return dvfs_availability_change(&q->ends, q->jobs[job].end, -size_of(q, job));
}

static bool stop(queue *q, size_t job)
{
    const size_t last = q->running[--q->running_count];
    q->running[q->jobs[job].place] = last;
    q->jobs[last].place = q->jobs[job].place;
    return withdraw_end(q, job);
}

static bool renew_ends(queue *q)
{
    for (size_t i = 0; i < q->running_count; i++)
        if (!withdraw_end(q, q->running[i]) || !enter_end(q, q->running[i]))
            return false;
    return true;
}

static bool hear(queue *q, const dvfs_event *events, size_t count)
{
    bool ok = true;
    bool capped = false;
    for (const dvfs_event *event = events; ok && event < events + count; event++) {
        if (event->type == DVFS_EVENT_ARRIVAL)
            ok = admit(q, event->job);
        else if (event->type == DVFS_EVENT_END)
            ok = stop(q, event->job);
        else if (event->type == DVFS_EVENT_INTERRUPTED)
            ok = stop(q, event->job) && enqueue(q, event->job);
        capped |= event->type == DVFS_EVENT_CAP;
    }
    q->offers_vary |= capped;
    q->ends.initial = (ptrdiff_t)dvfs_cluster_free(q->cluster);
    return ok && (!capped || renew_ends(q)) && renew_late_jobs(q);
}

static dvfs_offer offer_for(const queue *q, size_t size)
{
    return q->offers_vary ? dvfs_cluster_offer(q->cluster, size)
                          : (dvfs_offer){q->now, q->forecaster.top};
}

/* The least factor by which a cap lengthens a job's shortest duration. */
static double least_slowdown(const queue *q, double cap)
{
    const double fastest =
        q->forecaster.rule == DVFS_SPEED_DEADLINE ? q->forecaster.top : q->forecaster.speed;
    if (cap >= fastest || isinf(fastest) || q->forecaster.stall > 0)
        return 1;
    const dvfs_job job = {.work = 1, .memory_bound = q->most_memory_bound};
    const double rounding = 1 - 1e-12;
    return rounding * dvfs_job_duration(&job, cap) / dvfs_job_duration(&job, fastest);
}

static bool may_end_by(const void *context, const dvfs_demand *demand, double time)
{
    const queue *q = context;
    const dvfs_offer offer = offer_for(q, demand->size);
    const double gap = time - offer.ready;
    return demand->shortest * least_slowdown(q, offer.top_speed) <= gap &&
           (demand->longest <= gap || demand->target <= time);
}

static dvfs_forecast forecast_now(const queue *q, size_t job)
{
    const dvfs_candidate *candidate = &q->jobs[job].candidate;
    return dvfs_forecast_of(&q->forecaster, candidate, offer_for(q, candidate->job.size));
}

static bool ends_by(const void *context, size_t job, double time)
{
    return forecast_now(context, job).end <= time;
}

static bool start(void *context, dvfs_waiting waiting)
{
    queue *q = context;
    const size_t job = waiting.job;
    waiting.key = 0;
    dvfs_backlog_remove(&q->by_arrival, &waiting);
    waiting.key = q->jobs[job].candidate.job.work;
    dvfs_backlog_remove(&q->by_estimate, &waiting);
    q->status =
        dvfs_start_job(&q->forecaster, q->cluster, job, forecast_now(q, job).speed, q->error);
    if (q->status != DVFS_OK)
        return false;
    q->jobs[job].place = q->running_count;
    q->running[q->running_count++] = job;
    q->ends.initial -= size_of(q, job);
    return has_memory(q, enter_end(q, job));
}

static const dvfs_backlog *candidates_of(const queue *q)
{
    if (q->algorithm == DVFS_FCFS)
        return NULL;
    return q->algorithm == DVFS_SJBF ? &q->by_estimate : &q->by_arrival;
}

static dvfs_status decide(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                          size_t event_count, dvfs_error *error)
{
    queue *q = state;
    q->cluster = cluster;
    q->now = dvfs_cluster_now(cluster);
    q->error = error;
    if (has_memory(q, hear(q, events, event_count)))
        dvfs_easy_decide(&(dvfs_easy){.queue = &q->by_arrival,
                                      .candidates = candidates_of(q),
                                      .ends = &q->ends,
                                      .processors = dvfs_cluster_up(cluster),
                                      .origin = q->origin,
                                      .now = q->now,
                                      .may_end_by = may_end_by,
                                      .ends_by = ends_by,
                                      .start = start,
                                      .context = q});
    return q->status;
}

static void deinit(void *state)
{
    queue *q = state;
    dvfs_backlog_clear(&q->by_arrival);
    dvfs_backlog_clear(&q->by_estimate);
    dvfs_availability_clear(&q->ends);
    free(q->turning_late.items);
    free(q->running);
    free(q->jobs);
    free(q);
}

static dvfs_status init(void **state, const dvfs_policy_setup *setup, dvfs_error *error)
{
    const dvfs_online_settings *settings = *state;
    dvfs_forecaster forecaster;
    const dvfs_status status = dvfs_forecaster_init(&forecaster, settings, &setup->platform, error);
    if (status != DVFS_OK)
        return status;
    queue *q = calloc(1, sizeof *q);
    size_t *running = calloc(setup->platform.processors, sizeof *running);
    if (!q || !running) {
        free(q);
        free(running);
        return dvfs_fail_memory(error);
    }
    *q = (queue){.algorithm = settings->algorithm,
                 .forecaster = forecaster,
                 .running = running,
                 .offers_vary = setup->platform.sleep != NULL};
    *state = q;
    return DVFS_OK;
}

dvfs_policy dvfs_queue_policy(void)
{
    return (dvfs_policy){.init = init, .decide = decide, .deinit = deinit};
}
