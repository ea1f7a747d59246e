/* The speeds of the adaptive policy. */
#ifndef DVFS_EXECUTE_PLAN_ADAPTIVE_H
#define DVFS_EXECUTE_PLAN_ADAPTIVE_H

#include "execute/state.h"

/* Those that end the gang's planned work at its planned end, stalls included, from `start`. */
dvfs_gang_speeds dvfs_adaptive_speeds(const dvfs_execution *run, const dvfs_gang *gang,
                                      double start, bool *in_time);

#endif
