/* The library's online policies. Each `init` finds its dvfs_online_settings in `*state`. */
#ifndef DVFS_ONLINE_POLICIES_H
#define DVFS_ONLINE_POLICIES_H

#include "dvfsched/online.h"

/* `fcfs`, `easy` and `sjbf`. */
dvfs_policy dvfs_queue_policy(void);

dvfs_policy dvfs_conservative_policy(void);

dvfs_policy dvfs_replan_policy(void);

#endif
