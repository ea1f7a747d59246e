/* Online scheduling. A policy hears of events and answers with actions, and sees only the past.
 * dvfs_execute_policy() in dvfsched/execute.h runs one. */
#ifndef DVFSCHED_ONLINE_H
#define DVFSCHED_ONLINE_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/api.h"
#include "dvfsched/check.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"

DVFS_BEGIN_DECLS

/* At one instant come all ends, then the platform's events, then timers, then arrivals by release
 * and index, and then one decision. */
typedef enum {
    DVFS_EVENT_ARRIVAL,     /* `job` is released, and waits */
    DVFS_EVENT_END,         /* `job` is done or was killed, and its processors are free */
    DVFS_EVENT_TIMER,       /* one or more timers are due */
    DVFS_EVENT_INTERRUPTED, /* `job` lost a processor, gave up the others, and waits again; the
                               DVFS_EVENT_DOWN follows */
    DVFS_EVENT_DOWN,        /* `processors` have failed, for a time that nobody knows */
    DVFS_EVENT_UP,          /* `processors` are back, awake and free */
    DVFS_EVENT_CAP,         /* `processors` now run no faster than `max_speed` */
    DVFS_EVENT_ASLEEP,      /* `processors` have finished going down */
    DVFS_EVENT_AWAKE,       /* `processors` have finished coming up */
} dvfs_event_type;

typedef struct {
    dvfs_event_type type;
    size_t job;                   /* index into the problem's jobs, or DVFS_NONE */
    const dvfs_range *processors; /* rising; valid during the decision */
    size_t range_count;
    double max_speed; /* of a cap; INFINITY when it is lifted */
    double work;      /* of an end: the work that the job did, in seconds at speed 1 */
    bool killed;      /* of an end: the job was stopped at its estimate */
} dvfs_event;

typedef enum {
    /* Start or resume the waiting or paused `job` at `speed`, on `processors` if any are given. It
     * holds them at once, wakes those that sleep, and runs when all are awake. */
    DVFS_ACTION_START,
    DVFS_ACTION_SPEED, /* the running `job` goes on at `speed` */
    DVFS_ACTION_PAUSE, /* the running `job` frees its processors; this needs preemption */
    DVFS_ACTION_TIMER, /* ask for a decision at `time`, which is later than now */
    DVFS_ACTION_SLEEP, /* the free `processors` go down, unless they sleep already */
    DVFS_ACTION_WAKE,  /* the free `processors` come up, unless they are awake already */
} dvfs_action_type;

typedef struct {
    dvfs_action_type type;
    size_t job;
    /* Positive and finite. It is clamped to the machine's range and to caps; between two P-states,
     * the rest of the job's estimate is split over the two. */
    double speed;
    double time; /* in seconds */
    /* A start without any takes free processors: those that are awake soonest, then those with the
     * highest caps. Without migration a paused job takes the ones that it had. */
    const dvfs_range *processors;
    size_t range_count;
} dvfs_action;

/* The simulated machine, as far as a policy may know it. It is valid during a decision. */
typedef struct dvfs_cluster dvfs_cluster;

typedef enum {
    DVFS_JOB_UNKNOWN, /* not released yet, or no job at all */
    DVFS_JOB_WAITING, /* never started, or interrupted by a failure */
    DVFS_JOB_RUNNING, /* it holds processors; they may be coming up, or stalled by a switch */
    DVFS_JOB_PAUSED,
    DVFS_JOB_ENDED,
} dvfs_job_status;

typedef struct {
    dvfs_job_status status;
    dvfs_job job;     /* as submitted: `work` is the estimate. All zeros while it is unknown */
    double work_done; /* by now, and not lost to a restart, in seconds at speed 1 */
    /* The rest is set while it runs; `processors` also while it is paused. */
    double speed;                 /* as asked for */
    double top_speed;             /* of its processors under their present caps; may be INFINITY */
    double ready;                 /* when its processors are or were all awake */
    double expected_end;          /* when its estimate is done, counting the boot, stalls, caps and
                                     rounding; at or before now once it has outlived the estimate */
    const dvfs_range *processors; /* valid until the next action */
    size_t range_count;
} dvfs_job_state;

/* What a start that names no processors would get now. Over rising sizes, `ready` never falls. */
typedef struct {
    double ready;     /* when all would be awake: now, or later */
    double top_speed; /* under their present caps; may be INFINITY */
} dvfs_offer;

/* Carry out `action` at once, so that later questions see its effect. An illegal one changes
 * nothing and gives DVFS_INVALID, with the cause. */
dvfs_status dvfs_cluster_act(dvfs_cluster *cluster, const dvfs_action *action, dvfs_error *error);

double dvfs_cluster_now(const dvfs_cluster *cluster);

/* How many processors have not failed, and how many of those no job holds, asleep or not. */
size_t dvfs_cluster_up(const dvfs_cluster *cluster);
size_t dvfs_cluster_free(const dvfs_cluster *cluster);

/* `size` is from 1 to dvfs_cluster_free(). */
dvfs_offer dvfs_cluster_offer(const dvfs_cluster *cluster, size_t size);

dvfs_job_state dvfs_cluster_job(const dvfs_cluster *cluster, size_t job);

/* What a policy is told before the first event. */
typedef struct {
    dvfs_platform platform; /* `sleep` is NULL unless processors may sleep */
    dvfs_rules rules;       /* whether a job may be paused, and resumed elsewhere */
    double origin;          /* the problem's: add it to a time to get the input's own */
    double sleep_after;     /* idle seconds after which a processor goes down, or INFINITY */
} dvfs_policy_setup;

/* A scheduler is three calls. A status other than DVFS_OK, with a message, ends the run. */
typedef struct {
    /* Make the state of one run, which starts as `context`. `setup` outlives it. May be NULL. */
    dvfs_status (*init)(void **state, const dvfs_policy_setup *setup, dvfs_error *error);
    /* Hear all that happened at this instant, at least one event, and act on `cluster`. */
    dvfs_status (*decide)(void *state, dvfs_cluster *cluster, const dvfs_event *events,
                          size_t event_count, dvfs_error *error);
    /* Called once if `init` succeeded, however the run ends. May be NULL. */
    void (*deinit)(void *state);
    void *context;
} dvfs_policy;

typedef enum {
    DVFS_FCFS,
    DVFS_EASY,
    DVFS_SJBF,
    DVFS_CONSERVATIVE,
    DVFS_REPLAN,
    DVFS_ONLINE_ALGORITHM_COUNT,
} dvfs_online_algorithm;

/* How the four queues choose a job's speed when it starts. */
typedef enum {
    DVFS_SPEED_TOP,      /* the top speed, or 1 on a machine that has none */
    DVFS_SPEED_FIXED,    /* `speed` */
    DVFS_SPEED_DEADLINE, /* the slowest that ends the estimate in time, but at least the cheapest */
} dvfs_speed_rule;

typedef struct {
    dvfs_online_algorithm algorithm;
    dvfs_speed_rule speed_rule;
    double speed;           /* with DVFS_SPEED_FIXED */
    dvfs_settings planning; /* for `replan`: the effort, the seed and the margin count */
} dvfs_online_settings;

/* One of the library's own policies. It borrows `settings`, which its `init` judges, and serves
 * any number of runs. */
dvfs_policy dvfs_online_policy(const dvfs_online_settings *settings);

/* The name that users write, such as "easy"; NULL when there is no such algorithm. */
const char *dvfs_online_algorithm_name(dvfs_online_algorithm algorithm);

DVFS_END_DECLS

#endif
