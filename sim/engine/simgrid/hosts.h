/* The hosts of the real run. */
#ifndef DVFSIM_ENGINE_SIMGRID_HOSTS_H
#define DVFSIM_ENGINE_SIMGRID_HOSTS_H

#include <simgrid/forward.h>

#include "engine/hosts.h"
#include "engine/rehearsal.h"

/* For the calling actor to drive, until the process ends. `hosts` and `lists` are by processor. */
Hosts *simgrid_hosts_create(const sg_host_t *hosts, const SpeedList *lists, size_t processors);

#endif
