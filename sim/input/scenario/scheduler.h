/* A scenario's `scheduler` section. */
#ifndef DVFSIM_INPUT_SCENARIO_SCHEDULER_H
#define DVFSIM_INPUT_SCENARIO_SCHEDULER_H

#include <jansson.h>

#include "model/node.h"
#include "model/scheduler_spec.h"

/* `map` may be NULL. The spec points into it. */
bool scheduler_spec_read(const Node *map, SchedulerSpec *spec, GError **error);

/* The section with every default filled in. The caller owns the reference. */
json_t *scheduler_spec_to_json(const SchedulerSpec *spec);

#endif
