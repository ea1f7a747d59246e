/* Conservative backfilling: every waiting job has a reservation, which no later job may delay. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/status.h"
#include "online/calendar.h"
#include "online/caps.h"
#include "online/forecast.h"
#include "online/policies.h"
#include "schedule/backfill/availability.h"
#include "schedule/backfill/easy.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef enum {
    UNRESERVED, /* it has just arrived, was interrupted, or is wider than the processors up */
    RESERVED,
    RUNNING,
    ENDED,
} phase;

typedef struct {
    size_t job;
    phase phase;
    dvfs_candidate candidate;
    dvfs_booking slot; /* while unreserved, its start keeps the job's turn */
} entry;

typedef struct {
    dvfs_forecaster forecaster;
    dvfs_caps caps;
    double boot; /* the longest that a start may wait for processors to wake */
    dvfs_calendar calendar;
    entry *entries; /* by rank, which is the order of arrival */
    size_t count;
    size_t capacity;
    size_t *ranks; /* by job */
    size_t rank_capacity;
    size_t *unfinished; /* rising ranks; those that have ended are dropped now and then */
    size_t unfinished_count;
    size_t unfinished_capacity;
    dvfs_heap starts; /* the reservations' starts and ranks */
    size_t start_capacity;
    bool may_compress; /* room has come free since every job last kept its slot */
    bool is_broken;    /* the reservations cannot be kept as they are */
    double timer;
    /* During a decision. */
    dvfs_cluster *cluster;
    double now;
    double moment;        /* the last time that counts as now */
    dvfs_booking overrun; /* the processors of jobs that have outlived their slots */
    dvfs_status status;
    dvfs_error *error;
} conservative;

static void start(conservative *c, entry *own, double speed)
{
    if (c->status == DVFS_OK)
        c->status = dvfs_start_job(&c->forecaster, c->cluster, own->job, speed, c->error);
    own->phase = RUNNING;
}

/* Make a running job's slot agree with its expected end, unless only rounding parts them. */
static void follow_expected_end(conservative *c, entry *own)
{
    dvfs_calendar *calendar = &c->calendar;
    const double end = dvfs_max(dvfs_cluster_job(c->cluster, own->job).expected_end,
                                dvfs_calendar_just_after(calendar, own->slot.start));
    const bool is_later = end > dvfs_moment_of(own->slot.end, calendar->origin);
    const bool is_earlier = own->slot.end > dvfs_moment_of(end, calendar->origin);
    if (!is_later && !is_earlier)
        return;
    dvfs_calendar_cancel(calendar, own->slot);
    own->slot.end = end;
    dvfs_calendar_book(calendar, own->slot);
    c->is_broken |= is_later;
    c->may_compress |= is_earlier;
}

static dvfs_forecast forecast_now(const conservative *c, const entry *own)
{
    const dvfs_offer offer = dvfs_cluster_offer(c->cluster, own->candidate.job.size);
    return dvfs_forecast_of(&c->forecaster, &own->candidate, offer);
}

static bool try_to_start(conservative *c, entry *own)
{
    if (own->candidate.job.size > dvfs_cluster_free(c->cluster))
        return false;
    const dvfs_forecast forecast = forecast_now(c, own);
    dvfs_booking slot = {own->candidate.job.size, c->moment, forecast.end};
    if (!dvfs_calendar_admits(&c->calendar, &slot))
        return false;
    own->slot = slot;
    dvfs_calendar_book(&c->calendar, slot);
    start(c, own, forecast.speed);
    follow_expected_end(c, own);
    return true;
}

/* Start a job that has no slot, or give it the earliest. */
static void place(conservative *c, size_t rank)
{
    entry *own = &c->entries[rank];
    own->phase = UNRESERVED;
    if (own->candidate.job.size > dvfs_cluster_up(c->cluster) || try_to_start(c, own))
        return;
    const dvfs_allowance allowance = {&c->forecaster, c->boot, c->caps.top_speed};
    own->slot = dvfs_calendar_earliest(&c->calendar, &allowance, &own->candidate, c->moment);
    own->phase = RESERVED;
    dvfs_calendar_book(&c->calendar, own->slot);
    dvfs_heap_push(&c->starts, own->slot.start, rank);
}

/* The calendar takes the processors of jobs that overrun for free, and must not hand them out. */
static void hold_overruns(conservative *c)
{
    dvfs_calendar *calendar = &c->calendar;
    dvfs_calendar_retire(calendar, c->overrun);
    const ptrdiff_t held =
        dvfs_availability_at(&calendar->free, c->moment) - (ptrdiff_t)dvfs_cluster_free(c->cluster);
    c->overrun = (dvfs_booking){held > 0 ? (size_t)held : 0, c->moment,
                                dvfs_calendar_just_after(calendar, c->now)};
    dvfs_calendar_book(calendar, c->overrun);
}

static void drop_ended(conservative *c)
{
    size_t kept = 0;
    for (size_t i = 0; i < c->unfinished_count; i++)
        if (c->entries[c->unfinished[i]].phase != ENDED)
            c->unfinished[kept++] = c->unfinished[i];
    c->unfinished_count = kept;
}

/* Each waiting job in queue order gives up its slot and takes the earliest. */
static void compress(conservative *c)
{
    drop_ended(c);
    c->may_compress = false;
    c->starts.count = 0;
    for (size_t i = 0; i < c->unfinished_count; i++) {
        entry *own = &c->entries[c->unfinished[i]];
        if (own->phase != RESERVED)
            continue;
        const double before = own->slot.start;
        dvfs_calendar_cancel(&c->calendar, own->slot);
        place(c, c->unfinished[i]);
        c->may_compress |= own->slot.start != before;
    }
}

/* All waiting jobs reserve anew, in the order in which they were to start. */
static void rebuild(conservative *c)
{
    drop_ended(c);
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, c->unfinished_count);
    c->calendar.failed |= !order;
    size_t count = 0;
    for (size_t i = 0; order && i < c->unfinished_count; i++) {
        entry *own = &c->entries[c->unfinished[i]];
        if (own->phase == RESERVED)
            dvfs_calendar_cancel(&c->calendar, own->slot);
        if (own->phase == RUNNING)
            follow_expected_end(c, own);
        else
            order[count++] = (dvfs_keyed){own->slot.start, c->unfinished[i]};
    }
    c->starts.count = 0;
    c->is_broken = false;
    c->may_compress = true;
    hold_overruns(c);
    dvfs_keyed_sort(order, count);
    for (size_t i = 0; i < count; i++)
        place(c, order[i].index);
    dvfs_arena_clear(&arena);
}

static void start_due_jobs(conservative *c)
{
    while (!c->is_broken && c->starts.count && c->starts.items[0].key <= c->moment) {
        entry *own = &c->entries[dvfs_heap_pop(&c->starts).index];
        c->is_broken = own->slot.size > dvfs_cluster_free(c->cluster);
        if (c->is_broken)
            return;
        start(c, own, forecast_now(c, own).speed);
        follow_expected_end(c, own);
    }
}

static bool make_room(conservative *c, size_t job)
{
    const size_t needed = c->count + 1;
    entry *entries = dvfs_grow(c->entries, &c->capacity, needed, sizeof *entries);
    c->entries = entries ? entries : c->entries;
    size_t *ranks = dvfs_grow(c->ranks, &c->rank_capacity, job + 1, sizeof *ranks);
    c->ranks = ranks ? ranks : c->ranks;
    size_t *unfinished =
        dvfs_grow(c->unfinished, &c->unfinished_capacity, needed, sizeof *unfinished);
    c->unfinished = unfinished ? unfinished : c->unfinished;
    dvfs_keyed *starts = dvfs_grow(c->starts.items, &c->start_capacity, needed, sizeof *starts);
    c->starts.items = starts ? starts : c->starts.items;
    return entries && ranks && unfinished && starts;
}

static dvfs_candidate candidate_of(const conservative *c, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(c->cluster, job);
    return dvfs_candidate_of(&c->forecaster, &state);
}

static void admit(conservative *c, size_t job)
{
    if (!make_room(c, job)) {
        c->calendar.failed = true;
        return;
    }
    const size_t rank = c->count++;
    c->entries[rank] = (entry){job, UNRESERVED, candidate_of(c, job), {.start = c->now}};
    c->ranks[job] = rank;
    c->unfinished[c->unfinished_count++] = rank;
    place(c, rank);
}

static void stop(conservative *c, size_t job, phase next)
{
    entry *own = &c->entries[c->ranks[job]];
    own->phase = next;
    if (next == UNRESERVED)
        own->candidate = candidate_of(c, job);
    if (own->slot.end <= c->moment) {
        dvfs_calendar_retire(&c->calendar, own->slot);
    } else {
        dvfs_calendar_cancel(&c->calendar, own->slot);
        c->may_compress = true;
    }
}

/* Take in all but the arrivals. Returns whether a job has ended. */
static bool hear(conservative *c, const dvfs_event *events, size_t count)
{
    bool has_ended = false;
    for (const dvfs_event *event = events; event < events + count; event++) {
        if (event->type == DVFS_EVENT_END)
            stop(c, event->job, ENDED);
        else if (event->type == DVFS_EVENT_INTERRUPTED)
            stop(c, event->job, UNRESERVED);
        else if (event->type == DVFS_EVENT_CAP)
            c->calendar.failed |= !dvfs_caps_hear(&c->caps, event);
        has_ended |= event->type == DVFS_EVENT_END;
        c->is_broken |= event->type == DVFS_EVENT_DOWN || event->type == DVFS_EVENT_UP ||
                        event->type == DVFS_EVENT_CAP;
    }
    c->calendar.free.initial = (ptrdiff_t)dvfs_cluster_up(c->cluster);
    return has_ended;
}

static void mend(conservative *c)
{
    while (c->is_broken && c->status == DVFS_OK && !c->calendar.failed)
        rebuild(c);
}

/* A reservation may begin when nothing else happens. One that waits for an overrun needs no timer,
 * since that job's end is an event. */
static void set_timer(conservative *c)
{
    const double next = c->starts.count ? c->starts.items[0].key : INFINITY;
    if (c->status != DVFS_OK || next <= c->overrun.end || next == c->timer || isinf(next))
        return;
    c->timer = next;
    const dvfs_action timer = {.type = DVFS_ACTION_TIMER, .time = next};
    c->status = dvfs_cluster_act(c->cluster, &timer, c->error);
}

static dvfs_status decide(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                          size_t event_count, dvfs_error *error)
{
    conservative *c = state;
    c->cluster = cluster;
    c->error = error;
    c->now = dvfs_cluster_now(cluster);
    if (c->count == 0)
        c->calendar.origin = c->now;
    c->moment = dvfs_moment_of(c->now, c->calendar.origin);
    const bool has_ended = hear(c, events, event_count);
    start_due_jobs(c);
    mend(c);
    hold_overruns(c);
    if (has_ended && c->may_compress)
        compress(c);
    for (size_t i = 0; i < event_count; i++)
        if (events[i].type == DVFS_EVENT_ARRIVAL)
            admit(c, events[i].job);
    mend(c);
    set_timer(c);
    return c->calendar.failed ? dvfs_fail_memory(error) : c->status;
}

static void deinit(void *state)
{
    conservative *c = state;
    dvfs_caps_clear(&c->caps);
    dvfs_calendar_clear(&c->calendar);
    free(c->entries);
    free(c->ranks);
    free(c->unfinished);
    free(c->starts.items);
    free(c);
}

static dvfs_status init(void **state, const dvfs_policy_setup *setup, dvfs_error *error)
{
    dvfs_forecaster forecaster;
    const dvfs_status status = dvfs_forecaster_init(&forecaster, *state, &setup->platform, error);
    if (status != DVFS_OK)
        return status;
    conservative *c = calloc(1, sizeof *c);
    if (!c)
        return dvfs_fail_memory(error);
    *c = (conservative){.forecaster = forecaster,
                        .caps = dvfs_caps_none(&setup->platform),
                        .boot = dvfs_longest_boot(setup),
                        .timer = -INFINITY};
    *state = c;
    return DVFS_OK;
}

dvfs_policy dvfs_conservative_policy(void)
{
    return (dvfs_policy){.init = init, .decide = decide, .deinit = deinit};
}
