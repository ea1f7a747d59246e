/* Sleep under a plan: a processor sleeps through each gap in which that is expected to pay, and is
 * up when its next segment is expected to start. docs/sleep.md has the rules. */
#ifndef DVFS_EXECUTE_PLAN_GAPS_H
#define DVFS_EXECUTE_PLAN_GAPS_H

#include <stdint.h>

#include "execute/plan/turns.h"
#include "execute/state.h"

/* When a segment holds its processors if all goes as estimated. */
typedef struct {
    double start;
    double end;
} dvfs_expected_times;

typedef struct {
    const dvfs_turns *turns;
    dvfs_plan_policy policy;
    /* By segment; NULL when no processor can sleep. A run that may not sleep fills them in. */
    dvfs_expected_times *expected;
    double horizon_end; /* as expected */
    double *leads;      /* by processor: how much sooner than expected its last segment ended */
} dvfs_gaps;

/* The plan's own times. NULL when out of memory. */
dvfs_expected_times *dvfs_expected_times_create(const dvfs_schedule *plan, dvfs_arena *arena);

/* The gang has just done `segment`. */
void dvfs_gaps_note_end(const dvfs_gaps *gaps, const dvfs_execution *run, const dvfs_gang *gang,
                        uint32_t segment);

/* Decide anew when the processor, or each of the segment's, is to go down and to be up. */
void dvfs_gaps_reconsider(const dvfs_gaps *gaps, dvfs_execution *run, uint32_t processor);
void dvfs_gaps_reconsider_segment(const dvfs_gaps *gaps, dvfs_execution *run, uint32_t segment);

#endif
