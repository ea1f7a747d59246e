#include "schedule/best/searcher.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "model/problem.h"
#include "schedule/best/board.h"
#include "schedule/best/construct.h"
#include "schedule/best/instance.h"
#include "schedule/best/splice.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double ROUGH = 1e-5;      /* tolerance of retiming during the search */
static const double GOOD_ENOUGH = 0.3; /* a gap at which no further construction is tried */

/* The ideal lengths may have been rounded down, and too high a floor would end the search early. */
static const double DOUBT = 4e-4;

bool dvfs_searcher_init(dvfs_searcher *s, const dvfs_instance *instance, dvfs_effort_meter *meter,
                        dvfs_arena *arena)
{
    const size_t count = instance->problem.job_count;
    *s = (dvfs_searcher){.instance = instance,
                         .count = count,
                         .meter = meter,
                         .current = DVFS_NEW(arena, dvfs_slot, count),
                         .best = DVFS_NEW(arena, dvfs_slot, count)};
    for (size_t j = 0; j < count; j++) {
        const double window = dvfs_job_window(&instance->problem.jobs[j]);
        s->floor +=
            dvfs_instance_cost(instance, j, dvfs_min(instance->ideal[j] * (1 + DOUBT), window));
    }
    return dvfs_board_init(&s->board, instance, meter, arena);
}

bool dvfs_searcher_construct(dvfs_searcher *s)
{
    if (!dvfs_construct_by_list(s->instance, s->meter, s->best))
        return false;
    memcpy(s->current, s->best, s->count * sizeof *s->best);
    if (!dvfs_construct_mend(&s->board, s->best))
        return false;
    return dvfs_searcher_gap(s) < GOOD_ENOUGH ||
           (dvfs_construct_by_insertion(&s->board, false, s->current) && dvfs_searcher_keep(s));
}

bool dvfs_searcher_offer(dvfs_searcher *s, const dvfs_slot *wishes)
{
    memcpy(s->current, wishes, s->count * sizeof *wishes);
    return dvfs_construct_by_insertion(&s->board, true, s->current) && dvfs_searcher_keep(s);
}

bool dvfs_searcher_keep(dvfs_searcher *s)
{
    s->meter->steps += 150 * (double)s->count;
    dvfs_effort_report(s->meter);
    return dvfs_splice(s->instance, s->best, s->current);
}

bool dvfs_searcher_polish(dvfs_searcher *s)
{
    return dvfs_instance_retime(s->instance, s->current, ROUGH, s->meter) &&
           dvfs_construct_mend(&s->board, s->current) && dvfs_searcher_keep(s);
}

double dvfs_searcher_gap(const dvfs_searcher *s)
{
    return (dvfs_instance_energy(s->instance, s->best) - s->floor) / fabs(s->floor);
}
