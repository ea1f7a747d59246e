/* Writing the record. When memory runs out, the run's status says so. */
#ifndef DVFS_EXECUTE_RECORD_H
#define DVFS_EXECUTE_RECORD_H

#include <stdint.h>

#include "execute/state.h"

void dvfs_run_out_of_memory(dvfs_execution *run);

/* The gang starts now, at its speed, on `cycles`. Sets its segment. */
void dvfs_record_start(dvfs_execution *run, dvfs_gang *gang, double cycles);

/* Its segment ends now, or is cut, after `cycles`. */
void dvfs_record_stop(dvfs_execution *run, const dvfs_gang *gang, dvfs_step_type type,
                      double cycles);

/* The processor enters `state` now. */
void dvfs_record_change(dvfs_execution *run, uint32_t processor, dvfs_power_state state);

#endif
