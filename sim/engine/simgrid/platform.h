/* The platform that SimGrid executes on: a host for each processor, with a P-state for each speed
 * that it uses, and a conductor's host that never fails and draws nothing. A unit of work is a
 * flop. */
#ifndef DVFSIM_ENGINE_SIMGRID_PLATFORM_H
#define DVFSIM_ENGINE_SIMGRID_PLATFORM_H

#include <simgrid/forward.h>

#include "engine/rehearsal.h"

#define CONDUCTOR_HOST "conductor"

/* Load it, with the energy plugin on. Returns the hosts by processor. For the child process. */
sg_host_t *simgrid_platform_load(const Machine *machine, const SpeedList *lists);

#endif
