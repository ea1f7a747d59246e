/* Actors that start execs on the dispatcher's behalf.
 *
 * When an exec ends, SimGrid searches a list of all the execs of the actor that made it. One actor
 * for all would make that quadratic in the processors, and an actor for each host needs too many
 * stacks, so each carrier owns a few dozen. Any actor may wait for them. */
#ifndef DVFSIM_ENGINE_SIMGRID_CARRIERS_H
#define DVFSIM_ENGINE_SIMGRID_CARRIERS_H

#include <simgrid/forward.h>

#include "engine/share.h"

typedef struct Carriers Carriers;

/* `hosts` is by processor. The carriers live on the caller's host, until the process ends. */
Carriers *carriers_create(const sg_host_t *hosts, Share share);

/* Start an exec of `work` on each processor. No simulated time passes. */
void carriers_start(Carriers *carriers, dvfs_processor_set set, double work);

/* The processor's exec, which the caller must now wait for or cancel. */
sg_exec_t carriers_take(Carriers *carriers, uint32_t processor);

#endif
