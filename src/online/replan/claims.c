#include "online/replan/claims.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/check.h"
#include "dvfsched/online.h"
#include "dvfsched/schedule.h"
#include "execute/state.h"
#include "online/replan/job_tree.h"
#include "support/arena.h"

static dvfs_processor_set set_of(const dvfs_job_state *state)
{
    return (dvfs_processor_set){state->processors, state->range_count};
}

static dvfs_processor_set processors_of(const dvfs_cluster *cluster, size_t job)
{
    const dvfs_job_state state = dvfs_cluster_job(cluster, job);
    return set_of(&state);
}

bool dvfs_claims_init(dvfs_claims *claims, size_t processors, dvfs_arena *arena)
{
    *claims = (dvfs_claims){.processors = DVFS_NEW(arena, dvfs_processor_claim, processors),
                            .processor_count = processors,
                            .ranges = DVFS_NEW(arena, dvfs_range, processors)};
    return !arena->failed;
}

bool dvfs_claims_add_lender(dvfs_claims *claims, size_t job)
{
    dvfs_lender *lenders = dvfs_grow(claims->lenders, &claims->lender_capacity,
                                     claims->lender_count + 1, sizeof *lenders);
    if (!lenders)
        return false;
    claims->lenders = lenders;
    lenders[claims->lender_count++] = (dvfs_lender){.job = job};
    return true;
}

void dvfs_claims_remove_lender(dvfs_claims *claims, size_t job)
{
    for (size_t i = 0; i < claims->lender_count; i++) {
        if (claims->lenders[i].job != job)
            continue;
        memmove(&claims->lenders[i], &claims->lenders[i + 1],
                (--claims->lender_count - i) * sizeof *claims->lenders);
        return;
    }
}

void dvfs_claims_hear(dvfs_claims *claims, const dvfs_event *event)
{
    if (!claims->processors || event->type == DVFS_EVENT_CAP)
        return;
    const dvfs_processor_set set = {event->processors, event->range_count};
    DVFS_FOR_EACH_PROCESSOR (p, set) {
        claims->processors[p].is_down = event->type == DVFS_EVENT_DOWN;
        claims->processors[p].is_asleep = event->type == DVFS_EVENT_ASLEEP;
    }
}

static bool is_claimable(const dvfs_claims *claims, dvfs_processor_set set)
{
    DVFS_FOR_EACH_PROCESSOR (p, set)
        if (claims->processors[p].is_down || claims->processors[p].lender != DVFS_NONE)
            return false;
    return true;
}

void dvfs_claims_survey(dvfs_claims *claims, const dvfs_cluster *cluster,
                        const dvfs_job_tree *running)
{
    for (size_t p = 0; p < claims->processor_count; p++)
        claims->processors[p].holder = claims->processors[p].lender = DVFS_NONE;
    for (dvfs_job_key key = dvfs_job_key_least(); dvfs_job_tree_next(running, SIZE_MAX, &key);) {
        const dvfs_processor_set set = processors_of(cluster, key.job);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            claims->processors[p].holder = key.job;
    }
    claims->claimed_idle = 0;
    for (dvfs_lender *lender = claims->lenders; lender < claims->lenders + claims->lender_count;
         lender++) {
        const dvfs_processor_set set = processors_of(cluster, lender->job);
        lender->has_claim = is_claimable(claims, set);
        if (!lender->has_claim)
            continue;
        DVFS_FOR_EACH_PROCESSOR (p, set) {
            claims->processors[p].lender = lender->job;
            claims->claimed_idle += claims->processors[p].holder == DVFS_NONE;
        }
    }
}

size_t dvfs_claims_borrowed(const dvfs_claims *claims, const dvfs_job_state *running)
{
    const dvfs_processor_set set = set_of(running);
    size_t count = 0;
    if (claims->lender_count > 0)
        DVFS_FOR_EACH_PROCESSOR (p, set)
            count += claims->processors[p].lender != DVFS_NONE;
    return count;
}

size_t dvfs_claims_idle(const dvfs_claims *claims, const dvfs_job_state *lender)
{
    const dvfs_processor_set set = set_of(lender);
    size_t count = 0;
    DVFS_FOR_EACH_PROCESSOR (p, set)
        count += claims->processors[p].holder == DVFS_NONE;
    return count;
}

static void take(dvfs_claims *claims, size_t p, size_t job, size_t *needed)
{
    dvfs_processor_claim *own = &claims->processors[p];
    if (*needed == 0 || own->holder != DVFS_NONE || own->is_down)
        return;
    own->holder = job;
    own->is_chosen = true;
    claims->claimed_idle -= own->lender != DVFS_NONE;
    --*needed;
}

static dvfs_processor_set collect_chosen(dvfs_claims *claims)
{
    dvfs_range *ranges = claims->ranges;
    size_t count = 0;
    for (uint32_t p = 0; p < claims->processor_count; p++) {
        if (!claims->processors[p].is_chosen)
            continue;
        claims->processors[p].is_chosen = false;
        if (count > 0 && ranges[count - 1].first + ranges[count - 1].count == p)
            ranges[count - 1].count++;
        else
            ranges[count++] = (dvfs_range){p, 1};
    }
    return (dvfs_processor_set){ranges, count};
}

dvfs_processor_set dvfs_claims_choose(dvfs_claims *claims, const dvfs_cluster *cluster, size_t job,
                                      const size_t *lenders, size_t lender_count)
{
    size_t needed = dvfs_cluster_job(cluster, job).job.size;
    for (size_t i = 0; i < lender_count; i++) {
        const dvfs_processor_set set = processors_of(cluster, lenders[i]);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            take(claims, p, job, &needed);
    }
    for (size_t p = 0; p < claims->processor_count; p++)
        if (claims->processors[p].lender == DVFS_NONE && !claims->processors[p].is_asleep)
            take(claims, p, job, &needed);
    for (size_t p = 0; p < claims->processor_count; p++)
        if (claims->processors[p].lender == DVFS_NONE)
            take(claims, p, job, &needed);
    return collect_chosen(claims);
}

void dvfs_claims_clear(dvfs_claims *claims)
{
    free(claims->lenders);
}
