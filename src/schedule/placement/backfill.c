#include "schedule/placement/backfill.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"
#include "schedule/backfill/easy.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* A job's rank is its place in the order of priority. */
typedef struct {
    const dvfs_problem *problem;
    const dvfs_keyed *priority;
    const double *durations;
    dvfs_slot *slots;
    dvfs_backlog waiting;
    dvfs_availability ends;
    dvfs_easy easy;
} queue;

static bool ends_by(const void *context, const dvfs_demand *demand, double time)
{
    const queue *q = context;
    return demand->shortest <= time - q->easy.now;
}

static bool start(void *context, dvfs_waiting waiting)
{
    queue *q = context;
    const double now = q->easy.now;
    const double end = dvfs_max(now + waiting.demand.shortest, nextafter(now, INFINITY));
    q->slots[waiting.job] = (dvfs_slot){waiting.job, now, end};
    dvfs_backlog_remove(&q->waiting, &waiting);
    q->ends.initial -= (ptrdiff_t)waiting.demand.size;
    assert(q->ends.initial >= 0);
    return dvfs_availability_change(&q->ends, end, (ptrdiff_t)waiting.demand.size);
}

static double next_end(const queue *q)
{
    return dvfs_availability_first_room(&q->ends, -INFINITY, (size_t)q->ends.initial + 1);
}

static bool end_jobs(queue *q, double moment)
{
    while ((size_t)q->ends.initial < q->easy.processors) {
        const double end = next_end(q);
        if (end > moment)
            break;
        const ptrdiff_t freed = dvfs_availability_at(&q->ends, end) - q->ends.initial;
        if (!dvfs_availability_change(&q->ends, end, -freed))
            return false;
        q->ends.initial += freed;
        q->easy.now = dvfs_max(q->easy.now, end);
    }
    return true;
}

static bool arrive(queue *q, dvfs_keyed arrival)
{
    const size_t job = q->priority[arrival.index].index;
    const dvfs_demand demand = {.size = q->problem->jobs[job].size,
                                .shortest = q->durations[job],
                                .longest = q->durations[job]};
    q->easy.now = dvfs_max(q->easy.now, arrival.key);
    return dvfs_backlog_put(&q->waiting,
                            &(dvfs_waiting){.job = job, .rank = arrival.index, .demand = demand});
}

static bool run(queue *q, const dvfs_keyed *arrivals, size_t count)
{
    bool ok = true;
    bool blocked = false;
    for (size_t arrived = 0; ok && (blocked || arrived < count);) {
        const double arrival = arrived < count ? arrivals[arrived].key : INFINITY;
        const double moment =
            dvfs_moment_of(blocked ? dvfs_min(arrival, next_end(q)) : arrival, q->easy.origin);
        ok = end_jobs(q, moment);
        for (; ok && arrived < count && arrivals[arrived].key <= moment; arrived++)
            ok = arrive(q, arrivals[arrived]);
        ok = ok && dvfs_easy_decide(&q->easy);
        blocked = !dvfs_backlog_is_empty(&q->waiting);
    }
    return ok;
}

bool dvfs_backfill(const dvfs_problem *problem, const dvfs_keyed *priority, const double *durations,
                   dvfs_slot *slots)
{
    const size_t count = problem->job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *arrivals = DVFS_NEW(&arena, dvfs_keyed, count);
    if (!arrivals)
        return false;
    for (size_t rank = 0; rank < count; rank++)
        arrivals[rank] = (dvfs_keyed){problem->jobs[priority[rank].index].release, rank};
    dvfs_keyed_sort(arrivals, count);
    queue q = {.problem = problem,
               .priority = priority,
               .durations = durations,
               .slots = slots,
               .ends.initial = (ptrdiff_t)problem->platform.processors};
    q.easy = (dvfs_easy){.queue = &q.waiting,
                         .candidates = &q.waiting,
                         .ends = &q.ends,
                         .processors = problem->platform.processors,
                         .origin = arrivals[0].key,
                         .now = arrivals[0].key,
                         .may_end_by = ends_by,
                         .start = start,
                         .context = &q};
    const bool ok = run(&q, arrivals, count);
    dvfs_backlog_clear(&q.waiting);
    dvfs_availability_clear(&q.ends);
    dvfs_arena_clear(&arena);
    return ok;
}
