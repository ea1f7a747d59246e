/* The checker: judges a schedule from any source, and shares no logic with the planners. */
#ifndef DVFSCHED_CHECK_H
#define DVFSCHED_CHECK_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/api.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"

DVFS_BEGIN_DECLS

typedef enum {
    DVFS_OVERLAP, /* two segments on a processor at once, or a job running twice at once */
    DVFS_EARLY_START,
    DVFS_LATE_FINISH,
    DVFS_SHORT_WORK,
    DVFS_WRONG_SIZE,
    DVFS_MIGRATION,
    DVFS_PREEMPTION, /* a gap between a job's segments; a mere change of speed is none */
    DVFS_SPEED,      /* not positive, or outside the range; between two P-states is allowed */
    DVFS_MISSING_JOB,
    DVFS_UNKNOWN_JOB,
    DVFS_BAD_PROCESSOR, /* not on the machine, or named twice in a segment */
} dvfs_violation_kind;

#define DVFS_NONE ((size_t)-1)

typedef struct {
    dvfs_violation_kind kind; /* the rule that is broken */
    size_t job;               /* as the segment names it, or the job that is missing */
    size_t segment;           /* the segment at fault, which gives the processors; or DVFS_NONE */
    size_t other_segment;     /* for an overlap or a migration, the other segment; or DVFS_NONE */
    double time;              /* seconds: when it happens; for a missing job, its release */
    double found;             /* the time, work, size, speed or processor found, or NAN */
    double expected;          /* the limit that it breaks, or NAN */
} dvfs_violation;

typedef struct {
    dvfs_violation *items; /* owned by the list */
    size_t count;          /* in use */
    size_t capacity;       /* allocated */
} dvfs_violations;

typedef struct {
    bool preemption; /* a job may pause, and resume on the processors that it had */
    bool migration;  /* it may resume on others; implies preemption */
    /* Seconds by which each of the schedule's times may be off, beyond the usual tolerance, because
     * it was written with few decimals. Usually 0. */
    double time_error;
} dvfs_rules;

/* Fill `violations`, which the caller frees with dvfs_violations_clear(). Segments may come in any
 * order and hold any numbers; each is reported at most once for each kind. Violations are an
 * outcome: the call fails only on an invalid problem or for lack of memory. */
dvfs_status dvfs_check(const dvfs_problem *problem, const dvfs_schedule *schedule, dvfs_rules rules,
                       dvfs_violations *violations, dvfs_error *error);

/* Takes NULL. */
void dvfs_violations_clear(dvfs_violations *violations);

/* Such as "early-start". */
const char *dvfs_violation_name(dvfs_violation_kind kind);

DVFS_END_DECLS

#endif
