#include "schedule/best/search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/board.h"
#include "schedule/best/construct.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/best/reorder.h"
#include "schedule/best/shove.h"
#include "schedule/best/splice.h"
#include "schedule/best/subset.h"
#include "schedule/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/progress.h"
#include "support/random.h"

static const double ROUGH = 1e-5;  /* tolerance of retiming during the search */
static const double NO_GAP = 2e-6; /* to the ideal energy, relatively: nothing is left to find */

typedef struct {
    const dvfs_instance *instance;
    const dvfs_search_options *options;
    dvfs_effort_meter *meter;
    dvfs_board board;
    dvfs_slot *current;
    dvfs_slot *best;
    double least; /* energy of `best` */
    double floor; /* energy at the ideal lengths */
    double begun; /* the meter's reading at the start */
} searcher;

/* One run of annealing, from the best schedule. */
typedef bool annealing(searcher *s, double steps, double warmth);

static size_t count_of(const searcher *s)
{
    return s->instance->problem.job_count;
}

static void copy_slots(const searcher *s, dvfs_slot *to, const dvfs_slot *from)
{
    memcpy(to, from, count_of(s) * sizeof *to);
}

static bool keep_gains(searcher *s)
{
    if (!dvfs_splice(s->instance, s->best, s->current))
        return false;
    s->least = dvfs_instance_energy(s->instance, s->best);
    s->meter->steps += 150 * (double)count_of(s);
    const dvfs_search_options *options = s->options;
    const double part = dvfs_min((s->meter->steps - s->begun) / (options->steps + 1), 1);
    dvfs_progress(options->settings, "planning",
                  options->done_before + part * (options->done_after - options->done_before));
    return true;
}

static bool mend(dvfs_board *board, dvfs_slot *slots)
{
    if (isinf(dvfs_instance_energy(board->instance, slots)) &&
        !dvfs_construct_by_insertion(board, true, slots))
        return false;
    if (!dvfs_board_load(board, slots, true))
        return false;
    for (size_t j = 0; j < board->instance->problem.job_count; j++) {
        dvfs_fit_grow(board, j, true);
        dvfs_fit_grow(board, j, false);
    }
    dvfs_board_commit(board);
    dvfs_board_store(board, slots);
    return true;
}

static bool polish(searcher *s)
{
    return dvfs_instance_retime(s->instance, s->current, ROUGH, s->meter) &&
           mend(&s->board, s->current) && keep_gains(s);
}

static bool construct(searcher *s)
{
    if (!dvfs_construct_by_list(s->instance, s->meter, s->best))
        return false;
    copy_slots(s, s->current, s->best);
    if (!mend(&s->board, s->best))
        return false;
    const bool listed_well =
        dvfs_instance_energy(s->instance, s->best) - s->floor < 0.3 * fabs(s->floor);
    if (!listed_well && !(dvfs_construct_by_insertion(&s->board, false, s->current) &&
                          mend(&s->board, s->current) && keep_gains(s)))
        return false;
    if (s->options->wishes) {
        copy_slots(s, s->current, s->options->wishes);
        if (!dvfs_construct_by_insertion(&s->board, true, s->current) ||
            !mend(&s->board, s->current) || !keep_gains(s))
            return false;
    }
    s->least = dvfs_instance_energy(s->instance, s->best);
    return true;
}

/* The fewer moves each job will get, the less heat there is time to lose. */
static double affordable(double heat, double steps_per_job)
{
    return heat * dvfs_min(pow(steps_per_job / 2e6, 0.7), 1);
}

static bool shove(searcher *s, double steps, double warmth)
{
    const double per_job = steps / (double)count_of(s);
    const int rounds = (int)dvfs_clamp(per_job / 2e4, 3, 30);
    const double first = warmth * affordable(0.6, 4 * per_job);
    const double last = dvfs_min(0.008, first / 4);
    const double begun = s->meter->steps;
    if (!dvfs_board_load(&s->board, s->best, true))
        return false;
    for (int round = 0; round < rounds; round++) {
        const double heat = first * pow(last / first, round / (rounds - 1.0));
        if (!dvfs_shove(&s->board, begun + steps * (round + 1) / rounds - s->meter->steps, heat))
            return false;
        dvfs_board_store(&s->board, s->current);
        if (!keep_gains(s))
            return false;
    }
    return per_job < 1e5 || polish(s);
}

/* Jobs `members` start in that order between `from` and `until`. Within windows narrowed to that,
 * or to their own slots where those reach further, they cannot meet other jobs, except those that
 * started earlier: these are members too. */
static bool reorder_members(searcher *s, const size_t *members, size_t count, dvfs_slot span,
                            dvfs_reorder_options options)
{
    dvfs_arena arena = {0};
    dvfs_subset part;
    bool ok = dvfs_subset_init(&part, s->instance, members, count, s->current, &arena);
    for (size_t j = 0; ok && j < count; j++) {
        dvfs_job *job = &part.jobs[j];
        job->release = dvfs_max(job->release, dvfs_min(span.start, part.slots[j].start));
        job->deadline = dvfs_min(job->deadline, dvfs_max(span.end, part.slots[j].end));
        part.ideal[j] = dvfs_min(part.ideal[j], dvfs_job_window(job));
    }
    ok = ok && dvfs_reorder(&part.instance, options, s->meter, part.slots);
    if (ok)
        dvfs_subset_store(&part, s->current);
    dvfs_arena_clear(&arena);
    return ok;
}

/* One pass over the schedule, `width` starts at a time, after a first stretch of `first`. */
static bool reorder_pass(searcher *s, size_t first, size_t width, dvfs_reorder_options options)
{
    const size_t count = count_of(s);
    dvfs_arena arena = {0};
    dvfs_keyed *order = DVFS_NEW(&arena, dvfs_keyed, count);
    size_t *members = DVFS_NEW(&arena, size_t, count);
    bool ok = !arena.failed;
    if (ok)
        dvfs_slots_order(s->current, count, order);
    for (size_t begin = 0, end = first, held = 0; ok && begin < count; begin = end, end += width) {
        end = end + width / 4 < count ? end : count;
        const dvfs_slot span = {0, begin ? order[begin].key : -INFINITY,
                                end < count ? order[end].key : INFINITY};
        size_t kept = 0;
        for (size_t i = 0; i < held; i++)
            if (s->current[members[i]].end > span.start)
                members[kept++] = members[i];
        for (held = kept; held < kept + end - begin; held++)
            members[held] = order[begin + held - kept].index;
        dvfs_reorder_options own = options;
        own.steps *= (double)(end - begin) / (double)count;
        ok = kept > width || reorder_members(s, members, held, span, own);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

static bool reorder(searcher *s, double steps, double warmth)
{
    const size_t count = count_of(s);
    const size_t width = (size_t)400;
    const double per_job = steps / (double)count;
    const int passes = count <= width * 5 / 4 ? 1 : (int)dvfs_clamp(per_job / 1e5, 1, 8);
    const double first = warmth * affordable(0.6, per_job);
    const double last = dvfs_min(0.012, first / 4);
    copy_slots(s, s->current, s->best);
    for (int pass = 0; pass < passes; pass++) {
        const dvfs_reorder_options options = {steps / passes,
                                              first * pow(last / first, (double)pass / passes),
                                              first * pow(last / first, (pass + 1.0) / passes)};
        const size_t shorter =
            count <= width * 5 / 4 ? 0 : dvfs_random_below(&s->meter->random, width * 2 / 3);
        if (!reorder_pass(s, width - shorter, width, options) || !polish(s))
            return false;
    }
    return true;
}

/* How free jobs are to move, from 0 to 1: the part of their windows that they do not need. */
static double freedom_of(const searcher *s)
{
    double weighted = 0;
    double volume = 0;
    for (size_t j = 0; j < count_of(s); j++) {
        const dvfs_job *job = &s->instance->problem.jobs[j];
        weighted += dvfs_job_volume(job) * (1 - s->instance->ideal[j] / dvfs_job_window(job));
        volume += dvfs_job_volume(job);
    }
    return weighted / volume;
}

static bool is_solved(const searcher *s)
{
    return s->least - s->floor <= NO_GAP * fabs(s->floor);
}

static bool anneal(searcher *s)
{
    const double steps = s->options->steps;
    const double count = (double)count_of(s);
    const double reordering = freedom_of(s) > 0.6 ? 0.8 : 0;
    const double cycle =
        reordering > 0 ? 1e5 * count * dvfs_min(count, 200) : 1e4 * count * dvfs_min(count, 50);
    const int cycles = (int)dvfs_clamp(steps / cycle, 1, 1000);
    for (int i = 0; i < cycles && !is_solved(s); i++) {
        const double own = steps / cycles;
        if (reordering > 0 && !(shove(s, 0.05 * own, 0.3) && reorder(s, reordering * own, 1)))
            return false;
        if (!shove(s, (1 - reordering) * own, reordering > 0 ? 0.02 : 1))
            return false;
    }
    return true;
}

bool dvfs_search(const dvfs_instance *instance, const dvfs_search_options *options,
                 dvfs_effort_meter *meter, dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    searcher s = {.instance = instance,
                  .options = options,
                  .meter = meter,
                  .current = DVFS_NEW(&arena, dvfs_slot, instance->problem.job_count),
                  .best = DVFS_NEW(&arena, dvfs_slot, instance->problem.job_count),
                  .begun = meter->steps};
    for (size_t j = 0; j < count_of(&s); j++)
        s.floor += dvfs_instance_cost(instance, j, instance->ideal[j]);
    const bool ok =
        dvfs_board_init(&s.board, instance, meter, &arena) && construct(&s) && anneal(&s);
    if (ok)
        copy_slots(&s, slots, s.best);
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_search_mend(const dvfs_instance *instance, dvfs_effort_meter *meter, dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    dvfs_board board;
    const bool ok = dvfs_board_init(&board, instance, meter, &arena) && mend(&board, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
