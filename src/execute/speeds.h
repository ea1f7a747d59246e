/* From the speed that a gang wants to the speeds that its processors have. */
#ifndef DVFS_EXECUTE_SPEEDS_H
#define DVFS_EXECUTE_SPEEDS_H

#include <stdbool.h>
#include <stdint.h>

#include "execute/state.h"

/* A gang moves in step with its slowest member, whose platform it uses. */
typedef struct {
    const dvfs_platform *platform;
    double top; /* under the caps in force; INFINITY when there is none */
} dvfs_speed_range;

dvfs_speed_range dvfs_speed_range_of(const dvfs_execution *run, dvfs_processor_set set);

/* A cap below the bottom speed leaves the bottom speed. */
double dvfs_speed_top_under(const dvfs_platform *platform, double cap);

/* `speed`, or if it lies between two P-states and within `noise` of one, relatively, that one.
 */
double dvfs_speed_snapped(const dvfs_platform *platform, double speed, double noise);

/* The slowest P-state that keeps up with `speed`, or else the fastest; without P-states, `speed`.
 */
double dvfs_speed_rounded_up(const dvfs_platform *platform, double speed);

/* The speeds that do the gang's planned work from `from` on, at the mean speed `wanted` if the
 * range allows. */
dvfs_gang_speeds dvfs_speeds_choose(const dvfs_execution *run, const dvfs_gang *gang,
                                    dvfs_speed_range range, double wanted, double from);

/* The one at which a gang goes on from the work `done`. */
double dvfs_speeds_next(dvfs_gang_speeds speeds, double done);

/* Whether running at `speed` is a switch for the processor, or for any in the set. */
bool dvfs_is_switch(const dvfs_execution *run, uint32_t processor, double speed);
bool dvfs_any_switch(const dvfs_execution *run, dvfs_processor_set set, double speed);

#endif
