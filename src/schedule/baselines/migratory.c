/* The fluid shares made into a schedule: in each congested interval they are list-scheduled, which
 * by Lemma 1 overruns by at most 2 - 1/m, and compressed to fit. A job then runs at one speed
 * throughout, which by convexity costs no more than a speed per interval. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "bound/blocks.h"
#include "bound/fluid.h"
#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/grid.h"
#include "model/platform.h"
#include "schedule/placement/first_fit.h"
#include "schedule/placement/slots.h"
#include "schedule/planners.h"
#include "schedule/settle.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* Pairs of a job and a congested interval; each may become a segment. */
static const size_t PAIR_LIMIT = 100000000;
/* A share below this part of its job's time is rounding, and would only make a sliver. */
static const double SLIVER = 1e-11;

/* Times are parts of the block, from 0 to 1. */
typedef struct {
    uint32_t block;
    uint32_t job;
    double time;
    double start;
    double end;
} share;

typedef struct {
    const dvfs_problem *problem;
    dvfs_fluid fluid;
    share *shares;
    size_t share_count;
    size_t share_room;
    dvfs_slot *slots;
    size_t slot_count;
    size_t slot_room;
    dvfs_first_fit waiting;
    dvfs_heap running;
} builder;

static bool add_share(void *context, size_t job, size_t block, double time)
{
    builder *b = context;
    if (time < SLIVER * b->fluid.job_levels[job] * b->problem->jobs[job].work)
        return true;
    share *shares = dvfs_grow(b->shares, &b->share_room, b->share_count + 1, sizeof *shares);
    if (!shares)
        return false;
    b->shares = shares;
    /* A share must outlast rounding, and those that differ only by rounding should sort alike. */
    const dvfs_time_block *own = &b->fluid.blocks.items[block];
    const double part =
        dvfs_max(time, dvfs_time_rounding(own->start, own->end) / 4) / (own->end - own->start);
    shares[b->share_count++] =
        (share){(uint32_t)block, (uint32_t)job, part > 1 - 1e-10 ? 1 : part, 0, 0};
    return true;
}

/* Block by block, longest first. */
static int compare_shares(const void *left, const void *right)
{
    const share *a = left;
    const share *b = right;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    if ((float)a->time != (float)b->time)
        return a->time > b->time ? -1 : 1;
    return (a->job > b->job) - (a->job < b->job);
}

/* Job by job, in order of time. */
static int compare_by_job(const void *left, const void *right)
{
    const share *a = left;
    const share *b = right;
    if (a->job != b->job)
        return a->job < b->job ? -1 : 1;
    return (a->block > b->block) - (a->block < b->block);
}

/* List-schedule one block's shares, and rescale them so that all end by 1. */
static void pack_block(builder *b, share *shares, size_t count)
{
    const dvfs_job *jobs = b->problem->jobs;
    for (size_t i = 0; i < count; i++)
        dvfs_first_fit_set(&b->waiting, i, (double)jobs[shares[i].job].size);
    size_t free = b->problem->platform.processors;
    double now = 0;
    double length = 0;
    b->running.count = 0;
    for (size_t started = 0; started < count;) {
        const size_t i = dvfs_first_fit_find(&b->waiting, (double)free);
        if (i == SIZE_MAX) {
            const double moment = b->running.items[0].key * (1 + 1e-10);
            while (b->running.count && b->running.items[0].key <= moment) {
                now = b->running.items[0].key;
                free += dvfs_heap_pop(&b->running).index;
            }
            continue;
        }
        dvfs_first_fit_set(&b->waiting, i, INFINITY);
        shares[i].start = now;
        free -= jobs[shares[i].job].size;
        dvfs_heap_push(&b->running, now + shares[i].time, jobs[shares[i].job].size);
        length = dvfs_max(length, now + shares[i].time);
        started++;
    }
    for (size_t i = 0; i < count; i++) {
        shares[i].end = (shares[i].start + shares[i].time) / length;
        shares[i].start /= length;
    }
}

static bool add_slot(builder *b, dvfs_slot slot)
{
    dvfs_slot *last = b->slot_count ? &b->slots[b->slot_count - 1] : NULL;
    if (last && last->job == slot.job && (last->end == slot.start || slot.end <= slot.start)) {
        last->end = slot.end > slot.start ? slot.end : last->end;
        return true;
    }
    if (last && last->job == slot.job && last->end <= last->start)
        b->slot_count--;
    dvfs_slot *slots = dvfs_grow(b->slots, &b->slot_room, b->slot_count + 1, sizeof *slots);
    if (!slots)
        return false;
    b->slots = slots;
    slots[b->slot_count++] = slot;
    return true;
}

static double time_in(const dvfs_time_block *block, double part)
{
    return part < 1 ? dvfs_min(block->start + part * (block->end - block->start), block->end)
                    : block->end;
}

/* A job runs through its window, except in congested blocks, where it has only its shares. */
static bool lay_out_job(builder *b, size_t index, size_t *next_share)
{
    const dvfs_job *job = &b->problem->jobs[index];
    const dvfs_time_blocks *blocks = &b->fluid.blocks;
    double from = job->release;
    bool ok = true;
    for (size_t k = dvfs_time_blocks_after(blocks->items, blocks->count, job->release);
         ok && k < blocks->count && blocks->items[k].start < job->deadline; k++) {
        const dvfs_time_block *block = &blocks->items[k];
        if (from < block->start)
            ok = add_slot(b, (dvfs_slot){index, from, block->start});
        from = block->end;
        const share *own = *next_share < b->share_count ? &b->shares[*next_share] : NULL;
        if (ok && own && own->job == index && own->block == k) {
            ok = add_slot(b,
                          (dvfs_slot){index, time_in(block, own->start), time_in(block, own->end)});
            ++*next_share;
        }
    }
    const bool has_slot = b->slot_count && b->slots[b->slot_count - 1].job == index;
    if (ok && (from < job->deadline || !has_slot))
        ok = add_slot(b, (dvfs_slot){index, from, job->deadline});
    return ok;
}

static bool build(builder *b, const dvfs_settings *settings, const dvfs_grid *grid,
                  dvfs_arena *arena)
{
    const size_t count = b->problem->job_count;
    const dvfs_fluid_options options = {
        .steps = INFINITY, .share = add_share, .context = b, .settings = settings};
    b->running.items = DVFS_NEW(arena, dvfs_keyed, count);
    if (!dvfs_first_fit_init(&b->waiting, count, arena) ||
        !dvfs_fluid_solve(&b->fluid, b->problem, grid, &options, arena))
        return false;
    if (b->share_count) {
        qsort(b->shares, b->share_count, sizeof *b->shares, compare_shares);
        for (size_t first = 0, end = 0; first < b->share_count; first = end) {
            while (end < b->share_count && b->shares[end].block == b->shares[first].block)
                end++;
            pack_block(b, &b->shares[first], end - first);
        }
        qsort(b->shares, b->share_count, sizeof *b->shares, compare_by_job);
    }
    bool ok = true;
    for (size_t j = 0, next_share = 0; ok && j < count; j++)
        ok = lay_out_job(b, j, &next_share);
    return ok;
}

dvfs_status dvfs_plan_migratory(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_plan *plan, dvfs_error *error)
{
    const dvfs_platform *platform = &problem->platform;
    plan->platform = dvfs_platform_unlimited(platform);
    if (dvfs_platform_is_ideal(platform))
        plan->guarantee = pow(2 - 1 / (double)platform->processors, platform->alpha - 1);
    dvfs_arena arena = {0};
    dvfs_grid grid;
    builder b = {.problem = problem};
    bool ok = dvfs_grid_init(&grid, problem, &arena) &&
              dvfs_time_blocks_init(&b.fluid.blocks, problem, &grid, SIZE_MAX, &arena);
    const bool too_large = ok && b.fluid.blocks.pairs > PAIR_LIMIT;
    ok = ok && !too_large && build(&b, settings, &grid, &arena);
    dvfs_arena_clear(&arena);
    free(b.shares);
    ok = ok && dvfs_slots_place(problem, b.slots, b.slot_count, &plan->schedule) &&
         dvfs_settle_speeds(problem, &plan->schedule);
    free(b.slots);
    if (too_large)
        return dvfs_fail(error, DVFS_INAPPLICABLE,
                         "migratory gives each job a share of each congested interval in its "
                         "window, and these windows overlap in %zu such pairs, over the limit of "
                         "%zu; use --algorithm best, or fewer jobs with --set workload.limit=N",
                         b.fluid.blocks.pairs, PAIR_LIMIT);
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}
