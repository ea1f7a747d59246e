/* Executing a schedule in SimGrid. The caller is free to work between the two calls. */
#ifndef DVFSIM_ENGINE_ENGINE_H
#define DVFSIM_ENGINE_ENGINE_H

#include "engine/execution.h"
#include "engine/simgrid/child.h"
#include "model/measurement.h"

Child *engine_start(const Execution *execution, GError **error);

/* `progress` may be NULL. */
Measurement *engine_wait(Child *child, const Execution *execution, Progress *progress,
                         GError **error);

#endif
