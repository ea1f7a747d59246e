#include "schedule/placement/dispatcher.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/placement/free_processors.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

bool dvfs_dispatcher_init(dvfs_dispatcher *dispatcher, const dvfs_problem *problem,
                          dvfs_schedule *schedule, double now, dvfs_arena *arena)
{
    const size_t processors = problem->platform.processors;
    *dispatcher = (dvfs_dispatcher){.problem = problem, .schedule = schedule, .now = now};
    dispatcher->running.items = DVFS_NEW(arena, dvfs_keyed, processors);
    return dvfs_pool_init(&dispatcher->pool, processors, arena);
}

void dvfs_dispatcher_advance(dvfs_dispatcher *dispatcher, double time)
{
    const dvfs_schedule *schedule = dispatcher->schedule;
    dvfs_heap *running = &dispatcher->running;
    dispatcher->now = dvfs_max(dispatcher->now, time);
    while (running->count && running->items[0].key <= dispatcher->now) {
        const size_t ended = dvfs_heap_pop(running).index;
        dvfs_pool_release(&dispatcher->pool, schedule, &schedule->segments[ended]);
    }
}

void dvfs_dispatcher_await(dvfs_dispatcher *dispatcher, size_t size)
{
    while (dispatcher->pool.free < size)
        dvfs_dispatcher_advance(dispatcher, dispatcher->running.items[0].key);
}

bool dvfs_dispatcher_start(dvfs_dispatcher *dispatcher, size_t job, double end)
{
    dvfs_schedule *schedule = dispatcher->schedule;
    const double now = dispatcher->now;
    dvfs_segment segment = {
        .job = job, .start = now, .end = end > now ? end : nextafter(now, INFINITY)};
    const size_t size = dispatcher->problem->jobs[job].size;
    if (!dvfs_pool_take(&dispatcher->pool, size, schedule, &segment))
        return false;
    dvfs_heap_push(&dispatcher->running, segment.end, schedule->segment_count);
    return dvfs_schedule_push(schedule, segment);
}
