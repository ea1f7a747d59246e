/* YAML as a tree of nodes. */
#ifndef DVFSIM_INPUT_TEXT_YAML_H
#define DVFSIM_INPUT_TEXT_YAML_H

#include <glib.h>

#include "model/node.h"

/* Both return NULL and set `error` on bad YAML. `source` names the option that gave `text`. */
Node *node_load(const char *path, GError **error);
Node *node_parse(const char *text, const char *source, GError **error);

#endif
