/* What a policy expects of a job before it starts it: the speed that `scheduler.speed` gives, and
 * the end that follows from the estimate, the boot, caps and stalls. */
#ifndef DVFS_ONLINE_FORECAST_H
#define DVFS_ONLINE_FORECAST_H

#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/status.h"
#include "schedule/backfill/backlog.h"

typedef struct {
    const dvfs_platform *platform;
    dvfs_speed_rule rule;
    double speed; /* the fixed one, or else the top one, or else the machine's nominal one */
    double top;   /* may be INFINITY */
    double stall; /* the most time that a job loses to changes of speed, caps aside */
} dvfs_forecaster;

/* A job that is about to start. */
typedef struct {
    dvfs_job job; /* `work` is what is left of the estimate, and may be 0 */
    double cheapest;
} dvfs_candidate;

typedef struct {
    double speed; /* to ask for */
    double end;
} dvfs_forecast;

/* DVFS_INVALID when the settings name no rule, or no usable speed. */
dvfs_status dvfs_forecaster_init(dvfs_forecaster *forecaster, const dvfs_online_settings *settings,
                                 const dvfs_platform *platform, dvfs_error *error);

dvfs_candidate dvfs_candidate_of(const dvfs_forecaster *forecaster, const dvfs_job_state *state);

/* Its `end` never falls when the offer gets worse. */
dvfs_forecast dvfs_forecast_of(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate,
                               dvfs_offer offer);

/* Limits on the job's duration, stalls included, for a start at `now` or later with no cap. */
dvfs_demand dvfs_demand_of(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate,
                           double now);

/* The start from which no speed meets the job's deadline. */
double dvfs_last_timely_start(const dvfs_forecaster *forecaster, const dvfs_candidate *candidate);

/* The longest that a start can wait for its processors to wake. */
double dvfs_longest_boot(const dvfs_policy_setup *setup);

/* Start `job` at the forecast's `speed`, on the processors that the cluster chooses. A job that is
 * slowed to its deadline gets a lower one if those processors stall less than was allowed for. */
dvfs_status dvfs_start_job(const dvfs_forecaster *forecaster, dvfs_cluster *cluster, size_t job,
                           double speed, dvfs_error *error);

#endif
