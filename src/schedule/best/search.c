#include "schedule/best/search.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "schedule/best/board.h"
#include "schedule/best/construct.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/best/shove.h"
#include "schedule/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/progress.h"

static const double ROUGH = 1e-5; /* tolerance of retiming during the search */

typedef struct {
    const dvfs_instance *instance;
    const dvfs_search_options *options;
    dvfs_effort_meter *meter;
    dvfs_board board;
    dvfs_slot *current;
    dvfs_slot *best;
    double least; /* energy of `best` */
} searcher;

static void copy_slots(const searcher *s, dvfs_slot *to, const dvfs_slot *from)
{
    memcpy(to, from, s->instance->problem.job_count * sizeof *to);
}

static double keep_if_best(searcher *s)
{
    const double energy = dvfs_instance_energy(s->instance, s->current);
    if (energy < s->least || isinf(s->least)) {
        s->least = energy;
        copy_slots(s, s->best, s->current);
    }
    return energy;
}

static bool grow_all(dvfs_board *board, dvfs_slot *slots)
{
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

static bool polish_current(searcher *s)
{
    if (!dvfs_instance_retime(s->instance, s->current, ROUGH, s->meter) ||
        !grow_all(&s->board, s->current))
        return false;
    keep_if_best(s);
    return true;
}

static bool construct(searcher *s)
{
    if (!dvfs_construct_by_list(s->instance, s->meter, s->current))
        return false;
    if (isinf(dvfs_instance_energy(s->instance, s->current)) &&
        !dvfs_construct_by_insertion(&s->board, s->current, s->current))
        return false;
    if (!grow_all(&s->board, s->current))
        return false;
    keep_if_best(s);
    const dvfs_slot *starts[] = {NULL, s->options->wishes};
    for (size_t i = 0; i < (s->options->wishes ? 2 : 1); i++) {
        if (!dvfs_construct_by_insertion(&s->board, starts[i], s->current) ||
            !grow_all(&s->board, s->current))
            return false;
        keep_if_best(s);
    }
    copy_slots(s, s->current, s->best);
    return dvfs_board_load(&s->board, s->current, true);
}

static bool anneal(searcher *s)
{
    const dvfs_search_options *options = s->options;
    const double count = (double)s->instance->problem.job_count;
    const int rounds = (int)dvfs_clamp(options->steps / (1e4 * count), 4, 100);
    double retimed = s->meter->steps;
    double retiming = 2e4 * count;
    for (int round = 0; round < rounds; round++) {
        const double part = (double)round / (rounds - 1);
        const double heat = 0.3 * pow(0.003 / 0.3, part);
        if (!dvfs_shove(&s->board, options->steps / rounds, heat))
            return false;
        dvfs_board_store(&s->board, s->current);
        keep_if_best(s);
        if (s->meter->steps - retimed > 8 * retiming) {
            retimed = s->meter->steps;
            if (!polish_current(s))
                return false;
            retiming = s->meter->steps - retimed;
        }
        dvfs_progress(options->settings, "planning",
                      options->done_before + part * (options->done_after - options->done_before));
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
                  .best = slots,
                  .least = INFINITY};
    const bool ok =
        dvfs_board_init(&s.board, instance, meter, &arena) && construct(&s) && anneal(&s);
    dvfs_arena_clear(&arena);
    return ok;
}

bool dvfs_search_polish(const dvfs_instance *instance, double tolerance, dvfs_effort_meter *meter,
                        dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    dvfs_board board;
    const bool ok = dvfs_instance_retime(instance, slots, tolerance, meter) &&
                    dvfs_board_init(&board, instance, meter, &arena) && grow_all(&board, slots);
    dvfs_arena_clear(&arena);
    return ok;
}
