/* From the speed that a gang wants to the speeds that its processors have. */
#ifndef DVFSIM_ENGINE_PACE_H
#define DVFSIM_ENGINE_PACE_H

#include "engine/execution.h"

/* Speeds nearer than this, relatively, differ by rounding alone. */
#define SAME_SPEED 1e-12

/* A gang moves in step with its slowest member, whose table it uses. */
typedef struct {
    const dvfs_platform *model;
    double top; /* under the caps in force; INFINITY when there is none */
} SpeedRange;

/* `caps` is by processor, or NULL for none. */
SpeedRange speed_range_of(const Machine *machine, const double *caps, ProcessorSet set);

/* Run at `slow` until the segment's work done reaches `slow_until`, then at `fast`. */
typedef struct {
    double wanted;
    double slow;
    double fast;
    double slow_until;
} Pace;

/* The pace for the segment's work from `from` to `to`, at the mean speed `wanted` if possible. */
Pace pace_choose(SpeedRange range, dvfs_rounding rounding, double wanted, double from, double to);

/* The slowest P-state of a processor that keeps up with `speed`, or that very speed by the formula.
 */
dvfs_pstate pace_pstate(const Machine *machine, size_t processor, double speed);

#endif
