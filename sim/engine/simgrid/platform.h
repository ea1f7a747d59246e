/* The platform that SimGrid replays a share on. Each processor is a host, with a P-state for each
 * speed that it uses and, if it may sleep, one each for going down, sleep and coming up. The
 * control host, where the actors live, never fails and draws nothing. A cycle is a flop. */
#ifndef DVFSIM_ENGINE_SIMGRID_PLATFORM_H
#define DVFSIM_ENGINE_SIMGRID_PLATFORM_H

#include <simgrid/forward.h>

#include "engine/share.h"
#include "engine/speed_lists.h"
#include "model/machine.h"

#define CONTROL_HOST "control"

/* Load it, with the energy plugin on. `lists`, and the hosts that it returns, are by place in the
 * share. For the child process. */
sg_host_t *simgrid_platform_load(const Machine *machine, const SpeedList *lists, Share share);

/* The P-state of a host with those speeds and no work, in any `state` but DVFS_FAILED. */
uint32_t simgrid_platform_pstate(const SpeedList *list, dvfs_power_state state);

#endif
