#include "schedule/best/migration/migrate.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "schedule/best/candidates.h"
#include "schedule/best/migration/meet_deadlines.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/migration/sweep.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

static const struct {
    size_t late_passes; /* each frees time that the next can use */
    size_t sweeps;
} EFFORTS[] = {[DVFS_QUICK] = {1, 2}, [DVFS_NORMAL] = {3, 6}, [DVFS_THOROUGH] = {8, 12}};

static bool offer(const dvfs_instance *instance, const dvfs_pieces *pieces,
                  dvfs_candidates *candidates)
{
    dvfs_schedule allocation = {0};
    const bool ok =
        dvfs_slots_place(&instance->problem, pieces->items, pieces->count, &allocation) &&
        dvfs_candidates_offer(candidates, instance, &allocation);
    dvfs_schedule_clear(&allocation);
    return ok;
}

static bool improve(dvfs_late_plan plan, dvfs_pieces *pieces)
{
    const dvfs_effort effort = plan.settings->effort;
    bool changed = dvfs_instance_has_top_speed(plan.instance);
    for (size_t pass = 0; changed && pass < EFFORTS[effort].late_passes; pass++)
        if (!dvfs_meet_deadlines(plan, pieces, &changed))
            return false;
    return dvfs_sweep_pieces(plan.instance, plan.settings, EFFORTS[effort].sweeps, pieces);
}

bool dvfs_offer_migrating(const dvfs_instance *whole, const dvfs_slot *slots,
                          const dvfs_settings *settings, dvfs_candidates *candidates)
{
    if (!settings->migration)
        return true;
    dvfs_arena arena = {0};
    dvfs_job *jobs = DVFS_NEW(&arena, dvfs_job, whole->problem.job_count);
    dvfs_instance instance = *whole;
    instance.problem.jobs = jobs;
    dvfs_pieces pieces = {0};
    bool ok = jobs != NULL;
    for (size_t j = 0; ok && j < whole->problem.job_count; j++) {
        jobs[j] = whole->problem.jobs[j];
        const dvfs_slot slot = dvfs_slot_within(slots[j], &jobs[j]);
        ok = slot.end <= slot.start || dvfs_pieces_add(&pieces, slot);
    }
    const dvfs_late_plan plan = {&instance, jobs, candidates->problem->jobs, settings};
    ok = ok && improve(plan, &pieces) && offer(&instance, &pieces, candidates);
    free(pieces.items);
    dvfs_arena_clear(&arena);
    return ok;
}
