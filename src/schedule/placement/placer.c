#include "schedule/placement/placer.h"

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

bool dvfs_placer_init(dvfs_placer *placer, const dvfs_problem *problem, dvfs_schedule *schedule,
                      double now, dvfs_arena *arena)
{
    const size_t processors = problem->platform.processors;
    *placer = (dvfs_placer){.problem = problem, .schedule = schedule, .now = now};
    placer->running.items = DVFS_NEW(arena, dvfs_keyed, processors);
    return dvfs_free_processors_init(&placer->idle, processors, arena);
}

void dvfs_placer_advance(dvfs_placer *placer, double time)
{
    const dvfs_schedule *schedule = placer->schedule;
    dvfs_heap *running = &placer->running;
    placer->now = dvfs_max(placer->now, time);
    while (running->count && running->items[0].key <= placer->now) {
        const size_t ended = dvfs_heap_pop(running).index;
        dvfs_free_processors_release(&placer->idle, schedule, &schedule->segments[ended]);
    }
}

void dvfs_placer_await(dvfs_placer *placer, size_t size)
{
    while (placer->idle.free < size)
        dvfs_placer_advance(placer, placer->running.items[0].key);
}

bool dvfs_placer_start(dvfs_placer *placer, size_t job, double end)
{
    dvfs_schedule *schedule = placer->schedule;
    const double now = placer->now;
    dvfs_segment segment = {
        .job = job, .start = now, .end = end > now ? end : nextafter(now, INFINITY)};
    const size_t size = placer->problem->jobs[job].size;
    if (!dvfs_free_processors_take(&placer->idle, size, schedule, &segment))
        return false;
    dvfs_heap_push(&placer->running, segment.end, schedule->segment_count);
    return dvfs_schedule_push(schedule, segment);
}
