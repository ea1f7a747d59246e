#include "schedule/placement/backfill.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "schedule/placement/backlog.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* Times this close, relative to the time since the first release, are one moment, so that no
 * choice hangs on rounding. */
static const double SAME_MOMENT = 1e-13;

/* Jobs are known by rank: their place in the order of priority. */
typedef struct {
    const dvfs_keyed *priority;
    const double *durations;
    dvfs_slot *slots;
    size_t *sizes;
    dvfs_backlog waiting;
    dvfs_heap running; /* keyed by end */
    dvfs_keyed *aside; /* room to look through `running` */
    size_t free;
    double first_release;
    double now;
    size_t head;         /* the first that waits, or SIZE_MAX */
    size_t reserved_for; /* the head of the queue, when it was last found blocked */
    double reserved_at;
    size_t left_over; /* processors that the head will not need then */
} queue;

static double moment_of(const queue *q, double time)
{
    return time + SAME_MOMENT * (time - q->first_release);
}

static void start(queue *q, size_t rank)
{
    const size_t job = q->priority[rank].index;
    const double end = dvfs_max(q->now + q->durations[job], nextafter(q->now, INFINITY));
    q->slots[job] = (dvfs_slot){job, q->now, end};
    assert(q->sizes[rank] <= q->free);
    q->free -= q->sizes[rank];
    dvfs_heap_push(&q->running, end, rank);
    dvfs_backlog_set(&q->waiting, rank, INFINITY);
}

static void reserve(queue *q, size_t head)
{
    size_t free = q->free;
    size_t seen = 0;
    while (q->running.count &&
           (free < q->sizes[head] || q->running.items[0].key <= q->reserved_at)) {
        const dvfs_keyed ending = q->aside[seen++] = dvfs_heap_pop(&q->running);
        if (free < q->sizes[head])
            q->reserved_at = moment_of(q, ending.key);
        free += q->sizes[ending.index];
    }
    while (seen-- > 0)
        dvfs_heap_push(&q->running, q->aside[seen].key, q->aside[seen].index);
    q->reserved_for = head;
    q->left_over = free - q->sizes[head];
}

static void fill_in(queue *q, size_t head)
{
    if (dvfs_backlog_find(&q->waiting, q->free, DBL_MAX) == SIZE_MAX)
        return;
    if (q->reserved_for != head)
        reserve(q, head);
    const double gap = q->reserved_at - q->now;
    for (;;) {
        const size_t rank = dvfs_min_size(
            dvfs_backlog_find(&q->waiting, q->free, gap),
            dvfs_backlog_find(&q->waiting, dvfs_min_size(q->free, q->left_over), DBL_MAX));
        if (rank == SIZE_MAX)
            return;
        if (q->durations[q->priority[rank].index] > gap)
            q->left_over -= q->sizes[rank];
        start(q, rank);
    }
}

/* Returns whether any job is left waiting. */
static bool dispatch(queue *q)
{
    for (;;) {
        if (q->head == SIZE_MAX)
            return false;
        const size_t head = q->head;
        if (q->sizes[head] > q->free) {
            fill_in(q, head);
            return true;
        }
        start(q, head);
        q->reserved_for = SIZE_MAX;
        q->head = dvfs_backlog_find(&q->waiting, SIZE_MAX, DBL_MAX);
    }
}

static void run(queue *q, const dvfs_keyed *arrivals, size_t count)
{
    bool blocked = false;
    for (size_t arrived = 0; blocked || arrived < count; blocked = dispatch(q)) {
        const double arrival = arrived < count ? arrivals[arrived].key : INFINITY;
        const double moment =
            moment_of(q, blocked ? dvfs_min(arrival, q->running.items[0].key) : arrival);
        while (q->running.count && q->running.items[0].key <= moment) {
            const dvfs_keyed ended = dvfs_heap_pop(&q->running);
            q->free += q->sizes[ended.index];
            q->now = dvfs_max(q->now, ended.key);
        }
        for (; arrived < count && arrivals[arrived].key <= moment; arrived++) {
            const size_t rank = arrivals[arrived].index;
            q->head = dvfs_min_size(q->head, rank);
            dvfs_backlog_set(&q->waiting, rank,
                             dvfs_min(q->durations[q->priority[rank].index], DBL_MAX));
            q->now = dvfs_max(q->now, arrivals[arrived].key);
        }
    }
}

bool dvfs_backfill(const dvfs_problem *problem, const dvfs_keyed *priority, const double *durations,
                   dvfs_slot *slots)
{
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *arrivals = DVFS_NEW(&arena, dvfs_keyed, count);
    queue q = {.priority = priority,
               .durations = durations,
               .slots = slots,
               .sizes = DVFS_NEW(&arena, size_t, count),
               .running.items = DVFS_NEW(&arena, dvfs_keyed, count),
               .aside = DVFS_NEW(&arena, dvfs_keyed, count),
               .free = problem->platform.processors,
               .head = SIZE_MAX,
               .reserved_for = SIZE_MAX};
    for (size_t rank = 0; !arena.failed && rank < count; rank++) {
        const dvfs_job *job = &problem->jobs[priority[rank].index];
        arrivals[rank] = (dvfs_keyed){job->release, rank};
        q.sizes[rank] = job->size;
    }
    const bool ok = !arena.failed && dvfs_backlog_init(&q.waiting, q.sizes, count, &arena);
    if (ok) {
        dvfs_keyed_sort(arrivals, count);
        q.first_release = q.now = arrivals[0].key;
        run(&q, arrivals, count);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
