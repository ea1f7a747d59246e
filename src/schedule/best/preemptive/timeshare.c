#include "schedule/best/preemptive/timeshare.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/best/preemptive/binding.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* In the order in which they are served. */
typedef enum {
    REQUESTING,
    SERVED,
    TIERS,
} tier;

typedef struct {
    size_t previous; /* in its tier's ring, which is by priority */
    size_t next;
    tier tier;
    double rank;
    double received; /* time so far */
    size_t segment;  /* its latest, counted from 1 */
} job_state;

typedef struct {
    const dvfs_instance *instance;
    const dvfs_timeshare_options *options;
    dvfs_budget *budget;
    dvfs_schedule *allocation;
    job_state *states; /* per job, and then the head of each tier's ring */
    dvfs_bindings bindings;
    dvfs_heap events;
    size_t *running;
    size_t running_count;
    double now;
} simulation;

static const dvfs_job *job_of(const simulation *s, size_t job)
{
    return &s->instance->problem.jobs[job];
}

static size_t head_of(const simulation *s, tier which)
{
    return s->instance->problem.job_count + which;
}

static void leave(simulation *s, size_t job)
{
    job_state *own = &s->states[job];
    if (own->tier == TIERS)
        return;
    assert(s->states[own->previous].next == job && s->states[own->next].previous == job);
    s->states[own->previous].next = own->next;
    s->states[own->next].previous = own->previous;
    own->tier = TIERS;
}

/* Those that want time go by priority, and the others by what more time would save them. */
static void join(simulation *s, size_t job, tier which)
{
    const dvfs_request *request = &s->options->requests[job];
    job_state *own = &s->states[job];
    own->tier = which;
    own->rank =
        which == REQUESTING ? request->priority : (float)(request->time / job_of(s, job)->work);
    const size_t head = head_of(s, which);
    size_t before = s->states[head].previous;
    for (; before != head && s->states[before].rank > own->rank; s->budget->steps += 3)
        before = s->states[before].previous;
    own->previous = before;
    own->next = s->states[before].next;
    s->states[before].next = s->states[own->next].previous = job;
}

/* The time with which the job leaves a tier. */
static double goal_of(const simulation *s, size_t job, tier which)
{
    return which == REQUESTING ? s->options->requests[job].time
                               : dvfs_instance_longest(s->instance, job);
}

static bool has_reached(const simulation *s, size_t job, tier which)
{
    const double received = s->states[job].received;
    return received > 0 &&
           received + dvfs_time_rounding(job_of(s, job)->release, s->now) >= goal_of(s, job, which);
}

static void review(simulation *s, size_t job)
{
    const dvfs_request *request = &s->options->requests[job];
    tier which = dvfs_bindings_bound(&s->bindings, job) ? SERVED : TIERS;
    if (s->now >= job_of(s, job)->deadline || has_reached(s, job, SERVED))
        which = TIERS;
    else if (s->now >= request->start && s->now < request->end && !has_reached(s, job, REQUESTING))
        which = REQUESTING;
    if (which == s->states[job].tier)
        return;
    leave(s, job);
    if (which != TIERS)
        join(s, job, which);
    const double price = dvfs_instance_unit_cost(s->instance, job, request->time).price;
    dvfs_bindings_set_price(&s->bindings, job, which == REQUESTING ? price : 0);
}

/* Returns when the choice must be made again. */
static double choose_running(simulation *s)
{
    double until = s->events.items[0].key;
    dvfs_bindings_free_all(&s->bindings);
    s->running_count = 0;
    for (tier which = 0; which < TIERS; which++) {
        const size_t head = head_of(s, which);
        for (size_t job = s->states[head].next; job != head && s->bindings.free > 0;
             job = s->states[job].next) {
            if (!dvfs_bindings_take(&s->bindings, job))
                continue;
            s->running[s->running_count++] = job;
            until = dvfs_min(until, s->now + (goal_of(s, job, which) - s->states[job].received));
        }
    }
    return dvfs_max(until, nextafter(s->now, INFINITY));
}

static bool run_until(simulation *s, size_t job, double until)
{
    job_state *own = &s->states[job];
    own->received += until - s->now;
    if (own->segment && s->allocation->segments[own->segment - 1].end == s->now) {
        s->allocation->segments[own->segment - 1].end = until;
        return true;
    }
    dvfs_segment segment = dvfs_bindings_segment(&s->bindings, job);
    segment.start = s->now;
    segment.end = until;
    own->segment = s->allocation->segment_count + 1;
    return dvfs_schedule_push(s->allocation, segment);
}

static bool simulate(simulation *s)
{
    while (s->budget->steps < s->options->most_steps) {
        while (s->events.count && s->events.items[0].key <= s->now)
            review(s, dvfs_heap_pop(&s->events).index);
        if (!s->events.count)
            return true;
        const double until = choose_running(s);
        for (size_t i = 0; i < s->running_count; i++)
            if (!run_until(s, s->running[i], until))
                return false;
        s->now = until;
        for (size_t i = 0; i < s->running_count; i++)
            review(s, s->running[i]);
        s->budget->steps += 100 + 25 * (double)s->running_count;
        if (s->bindings.failed)
            return false;
    }
    dvfs_schedule_clear(s->allocation);
    return true;
}

bool dvfs_timeshare(const dvfs_instance *instance, const dvfs_timeshare_options *options,
                    dvfs_budget *budget, dvfs_schedule *allocation)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    simulation s = {.instance = instance,
                    .options = options,
                    .budget = budget,
                    .allocation = allocation,
                    .states = DVFS_NEW(&arena, job_state, count + TIERS),
                    .events.items = DVFS_NEW(&arena, dvfs_keyed, 4 * count),
                    .running = DVFS_NEW(&arena, size_t, count)};
    bool ok =
        dvfs_bindings_init(&s.bindings, instance, options->placed, allocation, budget, &arena);
    for (size_t j = 0; ok && j < count + TIERS; j++)
        s.states[j] = (job_state){.previous = j, .next = j, .tier = TIERS};
    for (size_t j = 0; ok && j < count; j++) {
        const dvfs_job *job = job_of(&s, j);
        dvfs_heap_push(&s.events, job->release, j);
        dvfs_heap_push(&s.events, options->requests[j].start, j);
        dvfs_heap_push(&s.events, options->requests[j].end, j);
        dvfs_heap_push(&s.events, job->deadline, j);
    }
    if (ok) {
        s.now = s.events.items[0].key;
        ok = simulate(&s);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
