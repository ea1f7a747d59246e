#include "schedule/placement/recent_first.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/sleep.h"
#include "model/schedule.h"
#include "schedule/placement/free_processors.h"
#include "schedule/placement/placer.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

typedef struct {
    dvfs_range range;
    double since;
} awake_range;

/* It makes no difference which of the sleeping processors is woken, so those are the placer's,
 * which keeps them in few ranges. */
typedef struct {
    dvfs_placer placer;
    double break_even;
    awake_range *awake; /* a ring with a place per processor, the oldest first */
    size_t oldest;
    size_t awake_ranges;
    size_t awake_processors;
} machine;

static awake_range *awake_at(const machine *m, size_t place)
{
    return &m->awake[(m->oldest + place) % m->placer.idle.processors];
}

static void end_next_job(machine *m)
{
    const dvfs_schedule *schedule = m->placer.schedule;
    const dvfs_segment *ended = &schedule->segments[dvfs_heap_pop(&m->placer.running).index];
    m->placer.now = dvfs_max(m->placer.now, ended->end);
    for (size_t i = 0; i < ended->range_count; i++) {
        const dvfs_range range = schedule->ranges[ended->first_range + i];
        *awake_at(m, m->awake_ranges++) = (awake_range){range, ended->end};
        m->awake_processors += range.count;
    }
}

static void put_to_sleep(machine *m)
{
    while (m->awake_ranges && awake_at(m, 0)->since + m->break_even < m->placer.now) {
        dvfs_free_processors_add(&m->placer.idle, awake_at(m, 0)->range);
        m->awake_processors -= awake_at(m, 0)->range.count;
        m->oldest++;
        m->awake_ranges--;
    }
}

static bool take_awake(machine *m, size_t wanted)
{
    m->awake_processors -= wanted;
    while (wanted > 0) {
        dvfs_range *newest = &awake_at(m, m->awake_ranges - 1)->range;
        const dvfs_range taken = {newest->first, (uint32_t)dvfs_min_size(wanted, newest->count)};
        *newest = (dvfs_range){newest->first + taken.count, newest->count - taken.count};
        m->awake_ranges -= !newest->count;
        wanted -= taken.count;
        if (!dvfs_schedule_push_range(m->placer.schedule, taken))
            return false;
    }
    return true;
}

static bool start(machine *m, dvfs_slot slot)
{
    dvfs_placer *placer = &m->placer;
    const size_t size = placer->problem->jobs[slot.job].size;
    placer->now = dvfs_max(placer->now, slot.start);
    while (placer->running.count && (placer->running.items[0].key <= placer->now ||
                                     placer->idle.free + m->awake_processors < size))
        end_next_job(m);
    put_to_sleep(m);
    const size_t awake = dvfs_min_size(size, m->awake_processors);
    dvfs_segment segment = {.job = slot.job,
                            .start = placer->now,
                            .end = dvfs_max(slot.end, nextafter(placer->now, INFINITY))};
    if (!dvfs_free_processors_take(&placer->idle, size - awake, placer->schedule, &segment) ||
        !take_awake(m, awake))
        return false;
    dvfs_gather_ranges(placer->schedule, &segment);
    dvfs_heap_push(&placer->running, segment.end, placer->schedule->segment_count);
    return dvfs_schedule_push(placer->schedule, segment);
}

bool dvfs_place_recent_first(const dvfs_problem *problem, const dvfs_slot *slots,
                             dvfs_schedule *schedule)
{
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, problem->job_count);
    machine m = {.break_even = dvfs_sleep_break_even(&problem->platform),
                 .awake = DVFS_NEW(&arena, awake_range, problem->platform.processors)};
    bool ok =
        dvfs_placer_init(&m.placer, problem, schedule, dvfs_problem_span(problem).release, &arena);
    if (ok)
        dvfs_slots_order(slots, problem->job_count, order);
    for (size_t i = 0; ok && i < problem->job_count; i++)
        ok = start(&m, slots[order[i].index]);
    dvfs_arena_clear(&arena);
    return ok;
}
