#include "schedule/best/search/incumbent.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "model/problem.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/construct.h"
#include "schedule/best/search/crossover.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

bool dvfs_incumbent_init(dvfs_incumbent *s, const dvfs_instance *instance, dvfs_budget *budget,
                         dvfs_arena *arena)
{
    const size_t count = instance->problem.job_count;
    *s = (dvfs_incumbent){.instance = instance,
                          .count = count,
                          .budget = budget,
                          .current = DVFS_NEW(arena, dvfs_slot, count),
                          .best = DVFS_NEW(arena, dvfs_slot, count)};
    for (size_t j = 0; j < count; j++) {
        const double window = dvfs_job_window(&instance->problem.jobs[j]);
        s->floor += dvfs_instance_cost(
            instance, j, dvfs_min(instance->ideal[j] * (1 + SEARCH_FLOOR_MARGIN), window));
    }
    return dvfs_profile_init(&s->profile, instance, budget, arena);
}

bool dvfs_incumbent_construct(dvfs_incumbent *s)
{
    if (!dvfs_construct_by_list(s->instance, s->budget, s->best))
        return false;
    memcpy(s->current, s->best, s->count * sizeof *s->best);
    if (!dvfs_construct_repair(&s->profile, s->best))
        return false;
    return dvfs_incumbent_gap(s) < CONSTRUCT_GOOD_GAP ||
           (dvfs_construct_by_insertion(&s->profile, s->current) && dvfs_incumbent_keep(s));
}

bool dvfs_incumbent_offer(dvfs_incumbent *s, const dvfs_slot *initial)
{
    memcpy(s->current, initial, s->count * sizeof *initial);
    return dvfs_construct_from(&s->profile, s->current) && dvfs_incumbent_keep(s);
}

bool dvfs_incumbent_keep(dvfs_incumbent *s)
{
    s->budget->steps += 150 * (double)s->count;
    dvfs_budget_report(s->budget);
    return dvfs_crossover(s->instance, s->best, s->current);
}

bool dvfs_incumbent_keep_retimed(dvfs_incumbent *s)
{
    return dvfs_instance_retime(s->instance, s->current, SEARCH_TOLERANCE, s->budget) &&
           dvfs_construct_repair(&s->profile, s->current) && dvfs_incumbent_keep(s);
}

double dvfs_incumbent_gap(const dvfs_incumbent *s)
{
    return (dvfs_instance_energy(s->instance, s->best) - s->floor) / fabs(s->floor);
}
