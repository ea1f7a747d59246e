/* A gang's life: it waits, stalls for changes of speed, runs, and reacts to caps and failures. */
#ifndef DVFS_EXECUTE_GANG_H
#define DVFS_EXECUTE_GANG_H

#include "execute/state.h"

/* Take the free processors of `order`. The caller sets the gang's work, and then lets it wait. */
dvfs_gang *dvfs_gang_form(dvfs_execution *run, dvfs_segment order);

/* The gang is to start at `time`, or now if that has passed. */
void dvfs_gang_wait(dvfs_execution *run, dvfs_gang *gang, double time);

/* Its time in the queue of starts has come. It runs, stalls or is blocked. */
void dvfs_gang_start(dvfs_execution *run, dvfs_gang *gang);

/* Its time in the queue of ends has come. */
void dvfs_gang_end(dvfs_execution *run, dvfs_gang *gang);

/* Stop whatever it does, and leave it blocked. */
void dvfs_gang_halt(dvfs_execution *run, dvfs_gang *gang);

/* Free the processors of a gang that is done or halted, and credit the job with its work. */
void dvfs_gang_disband(dvfs_execution *run, dvfs_gang *gang);

/* A member has gone down or come back, or its cap has changed. */
void dvfs_gang_react(dvfs_execution *run, dvfs_gang *gang);

/* A failure halts the gang, which has begun. With `restart` its job loses all its work. */
void dvfs_gang_interrupt(dvfs_execution *run, dvfs_gang *gang);

/* Its speeds are out of date, for the reason `cause`. */
void dvfs_gang_choose_again(dvfs_execution *run, dvfs_gang *gang, dvfs_miss_cause cause);

/* The work that the gang has done by now. */
double dvfs_gang_done(const dvfs_execution *run, const dvfs_gang *gang);

#endif
