/* Which processors are down or capped, as the disruptions come and go. */
#ifndef DVFS_EXECUTE_DISRUPTIONS_H
#define DVFS_EXECUTE_DISRUPTIONS_H

#include "execute/state.h"

/* The arena says whether memory ran out. */
void dvfs_disruptions_init(dvfs_execution *run);

/* When one next begins or ends, or INFINITY. */
double dvfs_disruptions_next(const dvfs_execution *run);

/* Set the outages and caps of every change that is due by `limit`, move the clock to the last of
 * them if it is behind, and list the processors that they touch. */
void dvfs_disruptions_apply(dvfs_execution *run, double limit);

/* By processor, when the outage begins that it never returns from, or INFINITY. Outages that
 * overlap or touch count as one. No online policy may learn of this. */
void dvfs_disruptions_find_losses(const dvfs_execution *run, double *lost_at);

#endif
