/* Without migration a paused job, the lender, must get its own processors back. It keeps a claim on
 * them, and only its borrowers, the urgent jobs for which it was paused, may use them meanwhile. */
#ifndef DVFS_ONLINE_REPLAN_CLAIMS_H
#define DVFS_ONLINE_REPLAN_CLAIMS_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/online.h"
#include "dvfsched/schedule.h"
#include "online/replan/job_tree.h"
#include "support/arena.h"

typedef struct {
    size_t holder; /* the job that runs on it, or DVFS_NONE */
    size_t lender; /* the paused job that claims it, or DVFS_NONE */
    bool is_down;
    bool is_asleep;
    bool is_chosen;
} dvfs_processor_claim;

typedef struct {
    size_t job;
    bool has_claim; /* not while a processor of it is down, or claimed by an earlier lender */
} dvfs_lender;

/* All zeros has no lenders, and never will. */
typedef struct {
    dvfs_processor_claim *processors;
    size_t processor_count;
    dvfs_lender *lenders; /* in the order in which they were paused */
    size_t lender_count;
    size_t lender_capacity;
    size_t claimed_idle; /* processors that are free but claimed */
    dvfs_range *ranges;  /* of the latest choice */
} dvfs_claims;

/* Both are false when out of memory. */
bool dvfs_claims_init(dvfs_claims *claims, size_t processors, dvfs_arena *arena);
bool dvfs_claims_add_lender(dvfs_claims *claims, size_t job);

void dvfs_claims_remove_lender(dvfs_claims *claims, size_t job);

void dvfs_claims_hear(dvfs_claims *claims, const dvfs_event *event);

/* Work out each processor's holder and lender. */
void dvfs_claims_survey(dvfs_claims *claims, const dvfs_cluster *cluster,
                        const dvfs_job_tree *running);

/* How many of a running job's processors are claimed, or of a lender's are idle. */
size_t dvfs_claims_borrowed(const dvfs_claims *claims, const dvfs_job_state *running);
size_t dvfs_claims_idle(const dvfs_claims *claims, const dvfs_job_state *lender);

/* Give `job` idle processors of the paused `lenders`, and then unclaimed ones, awake ones
 * first. There must be enough. The set lasts until the next choice. */
dvfs_processor_set dvfs_claims_choose(dvfs_claims *claims, const dvfs_cluster *cluster, size_t job,
                                      const size_t *lenders, size_t lender_count);

void dvfs_claims_clear(dvfs_claims *claims);

#endif
