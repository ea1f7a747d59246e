/* The state of one run of `replan`, which the files of this folder share. */
#ifndef DVFS_ONLINE_REPLAN_STATE_H
#define DVFS_ONLINE_REPLAN_STATE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/curve.h"
#include "online/caps.h"
#include "online/replan/claims.h"
#include "online/replan/congestion.h"
#include "online/replan/ledger.h"
#include "online/replan/search.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/fail.h"

typedef struct {
    const dvfs_policy_setup *setup;
    dvfs_settings settings;
    dvfs_curve curve;
    dvfs_platform hull; /* the platform, with only the P-states that are worth using */
    bool pauses_freely; /* a paused job can resume on any processors that come free */
    dvfs_ledger ledger;
    dvfs_caps caps;
    dvfs_congestion congestion;
    dvfs_window window;
    size_t window_number;
    size_t left_out;    /* how many waiting jobs the window lacks */
    double least_speed; /* that leaves time for those */
    dvfs_window_search search;
    dvfs_claims claims;
    dvfs_window_search loan_search;
    size_t batch_left;    /* starts until the latest plan of `best` is done */
    size_t batch_arrived; /* how many jobs had arrived when it was made; 0 before the first */
    double last_speed;    /* of the latest start; 0 before the first */
    double timer;
    dvfs_arena arena;
    /* During a decision. */
    dvfs_cluster *cluster;
    double now;
    bool reviews_all;  /* every running job belongs in the window */
    bool has_ever_run; /* before this decision, so that a start may stall */
    dvfs_status status;
    dvfs_error *error;
} dvfs_replan;

/* Whether the run can go on. It keeps the first failure. */
static inline bool dvfs_replan_has_memory(dvfs_replan *r, bool allocated)
{
    if ((!allocated || r->ledger.failed) && r->status == DVFS_OK)
        r->status = dvfs_fail_memory(r->error);
    return r->status == DVFS_OK;
}

/* The processors on which any job may start. */
static inline size_t dvfs_unclaimed_processors(const dvfs_replan *r)
{
    return dvfs_cluster_free(r->cluster) - r->claims.claimed_idle;
}

/* Times about `time` that are nearer than this differ by rounding alone. */
static inline double dvfs_rounding_at(const dvfs_replan *r, double time)
{
    return 2e-14 * (fabs(r->now) + fabs(time));
}

#endif
