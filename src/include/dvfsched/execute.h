/* Execution: what happens when a plan or an online policy meets the real work and the real machine.
 * It needs no simulator, and gives a record of what each processor did. docs/execution.md has the
 * rules. */
#ifndef DVFSCHED_EXECUTE_H
#define DVFSCHED_EXECUTE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/api.h"
#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"

DVFS_BEGIN_DECLS

/* How closely execution follows a plan. Each keeps the plan's order on every processor. */
typedef enum {
    DVFS_TIMETABLE, /* no earlier than planned, at the planned speed */
    DVFS_ADAPTIVE,  /* as soon as possible, at the speed that keeps the planned end */
    DVFS_EAGER,     /* as soon as possible, at the planned speed */
} dvfs_plan_policy;

/* What becomes of a speed between two P-states. */
typedef enum {
    DVFS_ROUNDING_SPLIT, /* the slower and then the faster, for the same mean */
    DVFS_ROUNDING_UP,    /* the faster throughout */
} dvfs_rounding;

/* What a job keeps when one of its processors fails. */
typedef enum {
    DVFS_FAILURE_RESUME,  /* the work that it has done */
    DVFS_FAILURE_RESTART, /* nothing */
} dvfs_failure_rule;

/* What becomes of a job that has more work than its estimate, the problem's `work`. */
typedef enum {
    DVFS_OVERRUN_FINISH, /* it runs until it is done */
    DVFS_OVERRUN_KILL,   /* it is stopped when it has done its estimate */
} dvfs_overrun_rule;

/* Processors are down, or capped, or both, over [at, until). */
typedef struct {
    double at;                     /* seconds */
    double until;                  /* seconds, no earlier than `at`; INFINITY for good */
    bool down;                     /* they fail */
    double max_speed;              /* their cap; 0 or INFINITY for none */
    dvfs_processor_set processors; /* empty for all */
} dvfs_disruption;

/* How things turn out. All zeros means just as the problem says. Everything is borrowed. Processors
 * may sleep if the real machine has `sleep`. */
typedef struct {
    const double *actual_works;    /* NULL, or by job the work that it really has */
    const dvfs_platform *platform; /* NULL, or the real machine, with as many processors */
    /* NULL, or for unequal processors the platform of each. Switch costs are the machine's. */
    const dvfs_platform *const *processor_platforms;
    const double *off_powers; /* NULL for 0, or by processor the watts that it draws when failed */
    const dvfs_disruption *disruptions; /* in any order; they may overlap */
    size_t disruption_count;            /* may be 0 */
    dvfs_rounding rounding;             /* of speeds between P-states */
    dvfs_failure_rule on_failure;       /* for a job that loses a processor */
    dvfs_overrun_rule on_overrun;       /* for a job that outlives its estimate */
    bool has_bill_until;                /* whether the next field counts */
    double bill_until;                  /* seconds: the horizon lasts at least until then */
} dvfs_conditions;

/* What an online policy may do, and what the machine does by itself. */
typedef struct {
    dvfs_rules rules; /* whether a job may be paused, and resumed elsewhere */
    /* Idle seconds after which a processor that may sleep goes down. NAN is the break-even time,
     * and INFINITY leaves sleep to the policy. */
    double sleep_after;
    dvfs_progress_fn *progress; /* may be NULL */
    void *progress_context;     /* passed to it */
} dvfs_policy_options;

/* The largest of a late job's delays since it was last on time. */
typedef enum {
    DVFS_MISS_NONE,
    DVFS_MISS_PLANNED, /* the scheduler itself has it late, or leaves it out */
    DVFS_MISS_OVERRUN,
    DVFS_MISS_SPEED_CAP,
    DVFS_MISS_FAILURE,
    DVFS_MISS_SWITCHING,
    DVFS_MISS_WAITING,
    DVFS_MISS_WAKING, /* its processors had to come up from sleep */
    DVFS_MISS_CAUSE_COUNT,
} dvfs_miss_cause;

typedef struct {
    double finish;         /* seconds; NAN if it never finished */
    double work;           /* that it did and kept, in seconds at speed 1 */
    dvfs_miss_cause cause; /* DVFS_MISS_NONE exactly when it met its deadline */
    bool killed;           /* it was stopped at its estimate, and `finish` is when */
    bool interrupted;      /* a failure stopped it at least once after it had begun */
    size_t waited_for;     /* with DVFS_MISS_WAITING, the job that held its processors */
} dvfs_job_outcome;

/* Only a processor that is awake can work. Each starts awake. */
typedef enum {
    DVFS_AWAKE,
    DVFS_GOING_DOWN,
    DVFS_ASLEEP,
    DVFS_COMING_UP,
    DVFS_FAILED,
} dvfs_power_state;

typedef enum {
    DVFS_STEP_START,  /* `segment` starts, to run `cycles` on each of its processors */
    DVFS_STEP_END,    /* it has run them */
    DVFS_STEP_CUT,    /* it is stopped early, after `cycles` */
    DVFS_STEP_CHANGE, /* `processors` enter `state` */
} dvfs_step_type;

/* One thing that happened. A processor at speed s runs s cycles a second, so cycles are work
 * unless the job is memory-bound. */
typedef struct {
    dvfs_step_type type;    /* says which of the fields below are set */
    dvfs_power_state state; /* of a change */
    double time;            /* seconds */
    size_t segment;         /* index into the record's schedule */
    double cycles;          /* of the segment */
    dvfs_range processors;  /* of a change */
} dvfs_step;

/* What happened. All zeros is an empty record. */
typedef struct {
    dvfs_schedule schedule; /* a segment for each stretch at one real speed, by rising start */
    dvfs_step *steps;       /* in the order in which they happened */
    size_t step_count;      /* how many there are */
    size_t step_capacity;   /* how many there is room for */
    dvfs_job_outcome *jobs; /* by job */
    size_t *switches;       /* by processor, its changes of speed */
    double horizon_start;   /* seconds: the earliest release */
    double horizon_end;     /* seconds: where billing ends */
} dvfs_record;

/* Follow `plan`, and fill `record`, which the caller frees with dvfs_record_clear(); on failure it
 * is left empty. `conditions` may be NULL. The plan need not pass the checker, but each segment
 * needs a positive speed and processors of the machine. Segments of unknown jobs are passed over.
 */
dvfs_status dvfs_execute_plan(const dvfs_problem *problem, const dvfs_conditions *conditions,
                              const dvfs_schedule *plan, dvfs_plan_policy policy,
                              dvfs_record *record, dvfs_error *error);

/* Likewise, but an online `policy` decides. It is told of the problem's platform. NULL `options`
 * mean no preemption, and sleep after the break-even time. The policy's own failure is passed on,
 * and it is DVFS_INVALID when the policy leaves jobs waiting that could run. */
dvfs_status dvfs_execute_policy(const dvfs_problem *problem, const dvfs_conditions *conditions,
                                const dvfs_policy *policy, const dvfs_policy_options *options,
                                dvfs_record *record, dvfs_error *error);

/* The joules that the record costs over its horizon, by arithmetic. `problem` and `conditions` are
 * those that it was made with. Fails only with DVFS_NO_MEMORY. */
dvfs_status dvfs_record_energy(const dvfs_problem *problem, const dvfs_conditions *conditions,
                               const dvfs_record *record, double *energy, dvfs_error *error);

/* Takes NULL. */
void dvfs_record_clear(dvfs_record *record);

/* The watts of a processor that is busy in a segment of the record at `speed`. Beside slower
 * processors, it is in the slowest of its P-states that keeps up. */
double dvfs_busy_power(const dvfs_platform *platform, double speed);

/* The watts of a processor with no work, in any `state` but DVFS_FAILED. */
double dvfs_state_power(const dvfs_platform *platform, dvfs_power_state state);

/* Such as "speed-cap"; empty for DVFS_MISS_NONE. */
const char *dvfs_miss_cause_name(dvfs_miss_cause cause);

/* Such as "going-down". */
const char *dvfs_power_state_name(dvfs_power_state state);

DVFS_END_DECLS

#endif
