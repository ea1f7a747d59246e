/* Loading a scenario or a machine, with the engine's help for SimGrid's XML. */
#ifndef DVFSIM_STUDY_LOAD_H
#define DVFSIM_STUDY_LOAD_H

#include <glib.h>

#include "model/machine.h"
#include "model/node.h"
#include "model/scenario.h"

/* As scenario_read(). */
Scenario *scenario_create(const Node *tree, GError **error);

/* The machine of a `platform` map, or NULL with `error` set. The paths of the files that it read
 * are added to `files`. */
Machine *machine_load(const Node *map, GPtrArray *files, GPtrArray *warnings, GError **error);

#endif
