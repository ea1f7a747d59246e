/* The event loop. At any one instant, segments end first, then the platform changes, then the
 * controller decides, then processors begin to go down or come up, and then gangs start. */
#ifndef DVFS_EXECUTE_LOOP_H
#define DVFS_EXECUTE_LOOP_H

#include "execute/state.h"

/* Set up a run at the earliest release, with an empty record. `conditions` may be NULL. Unless the
 * run's status is then a failure, the caller gives it a controller and calls dvfs_loop_run(). */
void dvfs_loop_begin(dvfs_execution *run, const dvfs_problem *problem,
                     const dvfs_conditions *conditions, dvfs_record *record, dvfs_error *error);

/* Go on until no job is left or nothing more can happen, and then to the horizon's end. */
void dvfs_loop_run(dvfs_execution *run);

/* Free the run, and its record too if it has failed. Returns its status. */
dvfs_status dvfs_loop_end(dvfs_execution *run);

#endif
