#include "model/scheduler_spec.h"

static dvfs_online_algorithm online_algorithm(int algorithm)
{
    return (dvfs_online_algorithm)(algorithm - DVFS_ALGORITHM_COUNT);
}

const char *scheduler_algorithm_name(int algorithm)
{
    return algorithm < DVFS_ALGORITHM_COUNT
               ? dvfs_algorithm_name((dvfs_algorithm)algorithm)
               : dvfs_online_algorithm_name(online_algorithm(algorithm));
}

dvfs_rules scheduler_rules(const SchedulerSpec *spec)
{
    return (dvfs_rules){.preemption = spec->planning.preemption,
                        .migration = spec->planning.migration};
}

dvfs_online_settings scheduler_online_settings(const SchedulerSpec *spec)
{
    return (dvfs_online_settings){.algorithm = online_algorithm(spec->algorithm),
                                  .speed_rule = spec->speed_rule,
                                  .speed = spec->speed,
                                  .planning = spec->planning};
}
