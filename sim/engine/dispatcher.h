/* Takes a schedule through time on some hosts, by the rules of docs/execution.md. */
#ifndef DVFSIM_ENGINE_DISPATCHER_H
#define DVFSIM_ENGINE_DISPATCHER_H

#include "engine/hosts.h"
#include "model/measurement.h"

/* No exec runs after `last_activity`, which is INFINITY when not known; waiting in vain beyond it
 * would lengthen the horizon. `fraction` is kept at the share of segments done. The measurement's
 * executed segments refer to the plan's ranges, and have none of their own. */
Measurement *dispatch(const Execution *execution, Hosts *hosts, double last_activity,
                      volatile double *fraction);

#endif
