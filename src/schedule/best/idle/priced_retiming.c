#include "schedule/best/idle/priced_retiming.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/sleep.h"
#include "model/curve.h"
#include "schedule/best/idle/billing.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "schedule/retime/arcs.h"
#include "schedule/retime/retime.h"
#include "schedule/retime/retimer.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* The end of the horizon is the start of one more job, which follows all others and costs nothing.
 */
typedef struct {
    dvfs_billing billing;
    double boldness;
    size_t count; /* of the real jobs */
    dvfs_job *jobs;
    dvfs_slot *slots;
    const dvfs_curve **curves;
    double *prices; /* of a delay to each start and end */
    dvfs_arcs arcs;
    dvfs_idle_set *stack;
    size_t height;
    dvfs_pstate free_pstate;
    dvfs_curve free_curve;
} priced;

/* Price the gap of `taken` processors before job `to`. */
static bool price_gap(priced *p, dvfs_idle_set idle, size_t taken, size_t to)
{
    const dvfs_platform *platform = p->billing.platform;
    const dvfs_gap_kind kind = to == p->count ? DVFS_GAP_FINAL : DVFS_GAP_BEFORE_JOB;
    const double gap = dvfs_max(p->slots[to].start - idle.since, 0);
    double lag = 0;
    if (dvfs_sleep_pays(platform, p->boldness * gap, kind)) {
        const dvfs_sleep *sleep = platform->sleep;
        const double transitions = sleep->down_time + (kind == DVFS_GAP_FINAL ? 0 : sleep->up_time);
        const double price = (double)taken * (sleep->power - platform->idle_power);
        lag = dvfs_min(transitions + dvfs_time_rounding(idle.since, p->slots[to].start), gap);
        p->prices[2 * to] += price;
        if (idle.job != SIZE_MAX)
            p->prices[2 * idle.job + 1] -= price;
    }
    if (idle.job != SIZE_MAX)
        return dvfs_arcs_add(&p->arcs, (dvfs_arc){idle.job, to, lag});
    p->jobs[to].release =
        dvfs_max(p->jobs[to].release, dvfs_min(idle.since + lag, p->slots[to].start));
    return true;
}

static bool take_newest(priced *p, size_t job, size_t wanted)
{
    while (wanted > 0) {
        dvfs_idle_set *newest = &p->stack[p->height - 1];
        const size_t taken = dvfs_min_size(wanted, newest->count);
        if (!price_gap(p, *newest, taken, job))
            return false;
        wanted -= taken;
        newest->count -= taken;
        p->height -= !newest->count;
    }
    return true;
}

static bool price_gaps(priced *p, dvfs_arena *arena)
{
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, p->count + 1);
    dvfs_heap running = {DVFS_NEW(arena, dvfs_keyed, p->count + 1), 0};
    if (arena->failed)
        return false;
    size_t free = p->billing.platform->processors;
    p->stack[p->height++] = (dvfs_idle_set){p->billing.from, free, SIZE_MAX};
    dvfs_slots_order(p->slots, p->count + 1, order);
    for (size_t i = 0; i <= p->count; i++) {
        const dvfs_slot slot = p->slots[order[i].index];
        const size_t size = p->jobs[slot.job].size;
        while (running.count && (running.items[0].key <= slot.start || free < size)) {
            const dvfs_keyed ended = dvfs_heap_pop(&running);
            p->stack[p->height++] =
                (dvfs_idle_set){ended.key, p->jobs[ended.index].size, ended.index};
            free += p->jobs[ended.index].size;
        }
        if (!take_newest(p, slot.job, size))
            return false;
        free -= size;
        dvfs_heap_push(&running, slot.end, slot.job);
    }
    return true;
}

static void add_horizon(priced *p, const dvfs_problem *problem)
{
    const size_t processors = problem->platform.processors;
    const double start = dvfs_billing_end(p->billing, p->slots, p->count);
    const double length = (start - p->billing.from) / (double)p->count;
    const double latest = dvfs_max(dvfs_problem_span(problem).deadline, start);
    p->free_pstate = (dvfs_pstate){.speed = 1};
    p->free_curve = (dvfs_curve){.cheapest = 1, .top = 1, .hull = &p->free_pstate, .hull_count = 1};
    p->jobs[p->count] = (dvfs_job){.size = processors,
                                   .work = length,
                                   .release = p->billing.until,
                                   .deadline = latest + length};
    p->slots[p->count] = dvfs_slot_at(p->count, start, length);
    p->curves[p->count] = &p->free_curve;
    p->prices[2 * p->count] = (double)processors * p->billing.platform->idle_power;
}

bool dvfs_retime_priced(const dvfs_instance *awake, dvfs_billing billing, double boldness,
                        dvfs_budget *budget, dvfs_slot *slots)
{
    const size_t count = awake->problem.job_count;
    dvfs_arena arena = {0};
    priced p = {.billing = billing,
                .boldness = boldness,
                .count = count,
                .jobs = DVFS_NEW(&arena, dvfs_job, count + 1),
                .slots = DVFS_NEW(&arena, dvfs_slot, count + 1),
                .curves = DVFS_NEW(&arena, const dvfs_curve *, count + 1),
                .prices = DVFS_NEW(&arena, double, 2 * count + 2),
                .stack = DVFS_NEW(&arena, dvfs_idle_set, count + 1)};
    bool ok = !arena.failed;
    for (size_t j = 0; ok && j < count; j++) {
        p.jobs[j] = awake->problem.jobs[j];
        p.slots[j] = slots[j];
        p.curves[j] = awake->curves[j];
    }
    if (ok)
        add_horizon(&p, &awake->problem);
    dvfs_problem problem = awake->problem;
    problem.jobs = p.jobs;
    problem.job_count = count + 1;
    dvfs_retimer retimer =
        dvfs_instance_retimer(awake, count <= IDLE_FEW_JOBS ? SOLVE_TOLERANCE : STRETCH_TOLERANCE);
    retimer.problem = &problem;
    retimer.curves = p.curves;
    retimer.delay_prices = p.prices;
    ok = ok && price_gaps(&p, &arena) && dvfs_retime(&retimer, p.slots, count + 1, &p.arcs);
    if (ok && dvfs_instance_suffices(awake, p.slots) &&
        isfinite(dvfs_instance_energy(awake, p.slots)))
        memcpy(slots, p.slots, count * sizeof *slots);
    budget->steps += retimer.steps + 500 * (double)count + 3000;
    free(p.arcs.items);
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_retime_horizon(const dvfs_instance *awake, dvfs_billing billing, dvfs_slot *slots)
{
    const size_t count = awake->problem.job_count;
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    size_t *members = DVFS_NEW(&arena, size_t, count);
    bool ok = !arena.failed;
    for (size_t j = 0; ok && j < count; j++)
        order[j] = (dvfs_keyed){-slots[j].end, j};
    if (ok)
        dvfs_keyed_sort(order, count);
    const size_t last_jobs = dvfs_min_size(count, SEARCH_STRETCH);
    for (size_t i = 0; ok && i < last_jobs; i++)
        members[i] = order[i].index;
    dvfs_subset tail;
    dvfs_budget budget = {0};
    ok = ok && dvfs_subset_init(&tail, awake, members, last_jobs, slots, &arena);
    if (ok && last_jobs < count)
        dvfs_subset_narrow(&tail, -order[last_jobs].key, INFINITY);
    ok = ok && dvfs_retime_priced(&tail.instance, dvfs_billing_of_part(billing, &tail), 1, &budget,
                                  tail.slots);
    if (ok)
        dvfs_subset_store(&tail, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
