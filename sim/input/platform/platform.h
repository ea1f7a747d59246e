/* From a scenario's platform maps, and the files that they name, to a machine. */
#ifndef DVFSIM_INPUT_PLATFORM_PLATFORM_H
#define DVFSIM_INPUT_PLATFORM_PLATFORM_H

#include <jansson.h>

#include "input/platform/context.h"
#include "model/machine.h"
#include "model/node.h"

/* Make the machine of the `platform` map, and the one that `execution.platform` turns it into.
 * Either map may be NULL. On failure the caller still destroys both machines. */
bool platform_load(const Node *planned_map, const Node *actual_map, LoadContext context,
                   Machine **planned, Machine **actual, GError **error);

/* The machine as a platform map with every key. The caller owns the reference. */
json_t *platform_to_json(const Machine *machine);

#endif
