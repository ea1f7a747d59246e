#include "schedule/best/timeshare.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/instance.h"
#include "schedule/best/seats.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* In the order in which they are served. */
typedef enum {
    WANTING,
    SATED,
    TIERS,
} tier;

typedef struct {
    size_t previous; /* in its tier's ring, which is by priority */
    size_t next;
    tier tier;
    double rank;
    double had;     /* time so far */
    size_t segment; /* its latest, counted from 1 */
} sharer;

typedef struct {
    const dvfs_instance *instance;
    const dvfs_timeshare_options *options;
    dvfs_effort_meter *meter;
    dvfs_schedule *frame;
    sharer *sharers; /* per job, and then the head of each tier's ring */
    dvfs_seats seats;
    dvfs_heap alarms;
    size_t *running;
    size_t running_count;
    double now;
} sharing;

static const dvfs_job *job_of(const sharing *s, size_t job)
{
    return &s->instance->problem.jobs[job];
}

static size_t head_of(const sharing *s, tier which)
{
    return s->instance->problem.job_count + which;
}

static void leave(sharing *s, size_t job)
{
    sharer *own = &s->sharers[job];
    if (own->tier == TIERS)
        return;
    s->sharers[own->previous].next = own->next;
    s->sharers[own->next].previous = own->previous;
    own->tier = TIERS;
}

/* Those that want time go by priority, and the others by what more time would save them. */
static void join(sharing *s, size_t job, tier which)
{
    const dvfs_booking *booking = &s->options->bookings[job];
    sharer *own = &s->sharers[job];
    own->tier = which;
    own->rank =
        which == WANTING ? booking->priority : (float)(booking->time / job_of(s, job)->work);
    const size_t head = head_of(s, which);
    size_t before = s->sharers[head].previous;
    for (; before != head && s->sharers[before].rank > own->rank; s->meter->steps += 3)
        before = s->sharers[before].previous;
    own->previous = before;
    own->next = s->sharers[before].next;
    s->sharers[before].next = s->sharers[own->next].previous = job;
}

/* The time with which the job leaves a tier. */
static double goal_of(const sharing *s, size_t job, tier which)
{
    return which == WANTING ? s->options->bookings[job].time
                            : dvfs_instance_useful(s->instance, job);
}

static bool has_reached(const sharing *s, size_t job, tier which)
{
    const double had = s->sharers[job].had;
    return had > 0 &&
           had + dvfs_time_slop(job_of(s, job)->release, s->now) >= goal_of(s, job, which);
}

static void review(sharing *s, size_t job)
{
    const dvfs_booking *booking = &s->options->bookings[job];
    tier which = dvfs_seats_bound(&s->seats, job) ? SATED : TIERS;
    if (s->now >= job_of(s, job)->deadline || has_reached(s, job, SATED))
        which = TIERS;
    else if (s->now >= booking->start && s->now < booking->end && !has_reached(s, job, WANTING))
        which = WANTING;
    if (which == s->sharers[job].tier)
        return;
    leave(s, job);
    if (which != TIERS)
        join(s, job, which);
    const double price = dvfs_instance_rate(s->instance, job, booking->time).price;
    dvfs_seats_set_price(&s->seats, job, which == WANTING ? price : 0);
}

/* Returns when the choice must be made again. */
static double choose_runners(sharing *s)
{
    double until = s->alarms.items[0].key;
    dvfs_seats_vacate(&s->seats);
    s->running_count = 0;
    for (tier which = 0; which < TIERS; which++) {
        const size_t head = head_of(s, which);
        for (size_t job = s->sharers[head].next; job != head && s->seats.free > 0;
             job = s->sharers[job].next) {
            if (!dvfs_seats_take(&s->seats, job))
                continue;
            s->running[s->running_count++] = job;
            until = dvfs_min(until, s->now + (goal_of(s, job, which) - s->sharers[job].had));
        }
    }
    return dvfs_max(until, nextafter(s->now, INFINITY));
}

static bool run_until(sharing *s, size_t job, double until)
{
    sharer *own = &s->sharers[job];
    own->had += until - s->now;
    if (own->segment && s->frame->segments[own->segment - 1].end == s->now) {
        s->frame->segments[own->segment - 1].end = until;
        return true;
    }
    dvfs_segment segment = dvfs_seats_of(&s->seats, job);
    segment.start = s->now;
    segment.end = until;
    own->segment = s->frame->segment_count + 1;
    return dvfs_schedule_push(s->frame, segment);
}

static bool simulate(sharing *s)
{
    while (s->meter->steps < s->options->most_steps) {
        while (s->alarms.count && s->alarms.items[0].key <= s->now)
            review(s, dvfs_heap_pop(&s->alarms).index);
        if (!s->alarms.count)
            return true;
        const double until = choose_runners(s);
        for (size_t i = 0; i < s->running_count; i++)
            if (!run_until(s, s->running[i], until))
                return false;
        s->now = until;
        for (size_t i = 0; i < s->running_count; i++)
            review(s, s->running[i]);
        s->meter->steps += 100 + 25 * (double)s->running_count;
        if (s->seats.failed)
            return false;
    }
    dvfs_schedule_clear(s->frame);
    return true;
}

bool dvfs_timeshare(const dvfs_instance *instance, const dvfs_timeshare_options *options,
                    dvfs_effort_meter *meter, dvfs_schedule *frame)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    sharing s = {.instance = instance,
                 .options = options,
                 .meter = meter,
                 .frame = frame,
                 .sharers = DVFS_NEW(&arena, sharer, count + TIERS),
                 .alarms.items = DVFS_NEW(&arena, dvfs_keyed, 4 * count),
                 .running = DVFS_NEW(&arena, size_t, count)};
    bool ok = dvfs_seats_init(&s.seats, instance, options->seating, frame, meter, &arena);
    for (size_t j = 0; ok && j < count + TIERS; j++)
        s.sharers[j] = (sharer){.previous = j, .next = j, .tier = TIERS};
    for (size_t j = 0; ok && j < count; j++) {
        const dvfs_job *job = job_of(&s, j);
        dvfs_heap_push(&s.alarms, job->release, j);
        dvfs_heap_push(&s.alarms, options->bookings[j].start, j);
        dvfs_heap_push(&s.alarms, options->bookings[j].end, j);
        dvfs_heap_push(&s.alarms, job->deadline, j);
    }
    if (ok) {
        s.now = s.alarms.items[0].key;
        ok = simulate(&s);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
