/* A processor's way through going down, sleep, coming up and failure. Both transitions run to their
 * end, unless a failure cuts them short. */
#ifndef DVFS_EXECUTE_POWER_STATES_H
#define DVFS_EXECUTE_POWER_STATES_H

#include <stdint.h>

#include "execute/state.h"

/* Put the processor in `state`, record that, and tell the controller. */
void dvfs_power_enter(dvfs_execution *run, uint32_t processor, dvfs_power_state state);

/* The processor is to go down at `sleep_at`, and to be awake again by `needed_at`, or in each case
 * as soon after as it can. Either may be INFINITY. This replaces what was intended before. */
void dvfs_power_intend(dvfs_execution *run, uint32_t processor, double sleep_at, double needed_at);

/* Likewise for as soon as it can, which may be within the call. */
void dvfs_power_sleep(dvfs_execution *run, uint32_t processor);
void dvfs_power_wake(dvfs_execution *run, uint32_t processor);

/* When it would be awake, or all of them would, if woken now. */
double dvfs_power_ready(const dvfs_execution *run, uint32_t processor);
double dvfs_power_all_ready(const dvfs_execution *run, dvfs_processor_set set);

/* Those that are due by `limit`. The clock moves to the last of them. */
void dvfs_power_begin_transitions(dvfs_execution *run, double limit);
void dvfs_power_end_transitions(dvfs_execution *run, double limit);

#endif
