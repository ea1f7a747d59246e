#include "dvfsched/online.h"

#include <stddef.h>

#include "dvfsched/status.h"
#include "online/policies.h"
#include "support/fail.h"

static const struct {
    const char *name;
    dvfs_policy (*policy)(void);
} algorithms[DVFS_ONLINE_ALGORITHM_COUNT] = {
    [DVFS_FCFS] = {"fcfs", dvfs_queue_policy},
    [DVFS_EASY] = {"easy", dvfs_queue_policy},
    [DVFS_SJBF] = {"sjbf", dvfs_queue_policy},
    [DVFS_CONSERVATIVE] = {"conservative", dvfs_conservative_policy},
    [DVFS_REPLAN] = {"replan", dvfs_replan_policy},
};

const char *dvfs_online_algorithm_name(dvfs_online_algorithm algorithm)
{
    return (size_t)algorithm < DVFS_ONLINE_ALGORITHM_COUNT ? algorithms[algorithm].name : NULL;
}

static dvfs_status refuse(void **state, const dvfs_policy_setup *setup, dvfs_error *error)
{
    (void)state;
    (void)setup;
    return dvfs_fail(error, DVFS_INVALID, "there is no such online algorithm");
}

dvfs_policy dvfs_online_policy(const dvfs_online_settings *settings)
{
    const bool known = dvfs_online_algorithm_name(settings->algorithm) != NULL;
    dvfs_policy policy = algorithms[known ? settings->algorithm : DVFS_FCFS].policy();
    if (!known)
        policy.init = refuse;
    policy.context = (void *)settings;
    return policy;
}
