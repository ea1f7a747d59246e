/* The state of one execution, which all the files of this folder work on. */
#ifndef DVFS_EXECUTE_STATE_H
#define DVFS_EXECUTE_STATE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/execute.h"
#include "execute/time_queue.h"
#include "support/arena.h"
#include "support/keyed.h"

/* A loop of the uint32_t `p` over a dvfs_processor_set. Do not `break` out of it. */
#define DVFS_FOR_EACH_PROCESSOR(p, set)                                                            \
    for (size_t p##_range = 0; p##_range < (set).count; p##_range++)                               \
        for (uint32_t p = (set).ranges[p##_range].first,                                           \
                      p##_end = (p) + (set).ranges[p##_range].count;                               \
             (p) < p##_end; (p)++)

/* Amounts of work, or speeds, that are nearer than this, relatively, differ by rounding alone. */
#define DVFS_ROUNDING_ERROR 1e-12

/* A gang runs at `slow` until the work that it has done reaches `slow_until`, then at `fast`. */
typedef struct {
    double wanted; /* the mean speed that was asked for */
    double slow;
    double fast;
    double slow_until;
    double top; /* the highest speed that was allowed when these were chosen */
} dvfs_gang_speeds;

typedef enum {
    DVFS_GANG_WAITING, /* for its start time; it is in the queue of starts */
    DVFS_GANG_STALLED, /* by a change of speed; likewise */
    DVFS_GANG_RUNNING, /* it is in the queue of ends */
    DVFS_GANG_BLOCKED, /* it is in no queue, as when a member is down */
} dvfs_gang_phase;

/* A gang is the processors that a job holds for one segment, from when it gets them until it lets
 * them go. Gangs are disjoint, so each is numbered by its first processor. */
typedef struct {
    dvfs_segment order;  /* what it was told to do; the ranges are the record's */
    double planned_work; /* that the order expects of it */
    double work;         /* that it really has to do */
    double done;
    bool ends_job;
    dvfs_gang_phase phase;
    double since; /* when the phase began */
    double began; /* when it first had all its processors up and awake; NAN until then */
    bool has_speeds;
    dvfs_gang_speeds speeds;
    size_t changes_seen; /* how many edges of disruptions had passed when it last reacted */
    /* While it runs. */
    double speed;
    double goal;    /* the work done when this stretch ends */
    size_t segment; /* of the record */
} dvfs_gang;

typedef struct {
    dvfs_gang *gang;   /* NULL when it is free */
    double last_speed; /* 0 before its first */
    double cap;        /* INFINITY for none */
    uint32_t outages;  /* in force */
    dvfs_power_state state;
    double sleep_at;  /* when it is to go down; INFINITY for never */
    double needed_at; /* when it is to be awake again; INFINITY for never */
} dvfs_processor;

/* A job's work as it turns out, and the delays that would explain a miss. */
typedef struct {
    double work;      /* what it really has to do */
    double work_left; /* of that, when its present gang formed */
    double work_done; /* by then. It is kept apart, since `work` must not show in its last bits */
    double lost_work; /* to restarts */
    double longest_wait; /* for another job, since it was last on time */
    /* By cause, since it was last on time. They are only compared, so single precision does. */
    float delays[DVFS_MISS_CAUSE_COUNT];
} dvfs_job_progress;

/* The disruptions as they come and go. */
typedef struct {
    dvfs_keyed *edges; /* by time; index 2i is where disruption i begins, and 2i + 1 its end */
    size_t passed;     /* how many edges */
    size_t *caps;      /* the disruptions whose caps are in force */
    size_t cap_count;
    dvfs_keyed *touched; /* the processors that the latest change named, rising */
    size_t touched_count;
    bool *is_touched; /* by processor, while a change is made */
    dvfs_range all;
} dvfs_disruption_state;

typedef struct dvfs_execution dvfs_execution;

/* What decides where and when jobs run. The event loop calls it, and it forms gangs. */
typedef struct {
    /* Whether any job may still run. */
    bool (*has_work)(const dvfs_execution *run);
    /* When it must next decide, besides when a disruption begins or ends; INFINITY for never. */
    double (*next_decision)(const dvfs_execution *run);
    /* All has happened that was due by `limit`, and the gangs have reacted. */
    void (*decide)(dvfs_execution *run, double limit);
    /* The speeds for the rest of the gang's work, were it to start at `start`. */
    dvfs_gang_speeds (*choose_speeds)(dvfs_execution *run, const dvfs_gang *gang, double start);
    /* The gang has done its work. */
    void (*gang_done)(dvfs_execution *run, dvfs_gang *gang);
    /* A member of the gang is down. */
    void (*gang_failed)(dvfs_execution *run, dvfs_gang *gang);
    /* The processor has left the state `before`. */
    void (*state_changed)(dvfs_execution *run, uint32_t processor, dvfs_power_state before);
} dvfs_controller;

struct dvfs_execution {
    const dvfs_problem *problem;
    dvfs_conditions conditions; /* its platform is never NULL */
    const dvfs_controller *controller;
    void *controller_state;
    dvfs_record *record;
    dvfs_status status; /* any but DVFS_OK ends the run */
    dvfs_error *error;
    dvfs_arena arena;
    double now;
    double last_activity; /* when a segment last ended */
    double latest_deadline;
    dvfs_processor *processors;
    dvfs_gang *gangs;
    dvfs_job_progress *jobs;
    dvfs_time_queue starts; /* of gangs */
    dvfs_time_queue ends;
    bool may_sleep;
    dvfs_time_queue transitions; /* of processors: when each is done going down or coming up */
    dvfs_time_queue alarms;      /* likewise: when each begins to */
    dvfs_disruption_state disruptions;
};

static inline const dvfs_platform *dvfs_platform_of(const dvfs_execution *run, uint32_t processor)
{
    const dvfs_platform *const *each = run->conditions.processor_platforms;
    return each ? each[processor] : run->conditions.platform;
}

static inline dvfs_processor_set dvfs_gang_members(const dvfs_execution *run, const dvfs_gang *gang)
{
    return dvfs_segment_processors(&run->record->schedule, &gang->order);
}

static inline const dvfs_job *dvfs_gang_job(const dvfs_execution *run, const dvfs_gang *gang)
{
    return &run->problem->jobs[gang->order.job];
}

static inline uint32_t dvfs_gang_number(const dvfs_execution *run, const dvfs_gang *gang)
{
    return (uint32_t)(gang - run->gangs);
}

#endif
