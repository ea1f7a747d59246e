/* A scenario: from its YAML tree to checked, typed values. */
#ifndef DVFSIM_INPUT_SCENARIO_SCENARIO_H
#define DVFSIM_INPUT_SCENARIO_SCENARIO_H

#include <glib.h>
#include <jansson.h>

#include "model/host_list.h"
#include "model/node.h"
#include "model/scenario.h"

/* The tree of INPUT, which is a scenario file or a workload file by itself. */
Node *scenario_tree_load(const char *path, GError **error);

/* Fail, naming the nearest known key, unless `key` is the dotted path of a scenario key. */
bool scenario_key_check(const char *key, Location location, GError **error);

/* Check `tree` and load its platform files, but not its workload. Its `sweep` section is left to
 * the caller. The machines have 0 processors when only the workload's header can tell. */
Scenario *scenario_read(const Node *tree, HostLister *list_hosts, GError **error);

/* The scenario with every default filled in. The caller owns the reference. */
json_t *scenario_settings(const Scenario *scenario);

#endif
