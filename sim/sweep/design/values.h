/* The values of one varied key: lists, and ranges spelled out. */
#ifndef DVFSIM_SWEEP_DESIGN_VALUES_H
#define DVFSIM_SWEEP_DESIGN_VALUES_H

#include "model/node.h"

/* Whether it is meant as {from, to, step}, rightly written or not. */
bool values_is_range_map(const Node *node);

/* A list of the values that `written` stands for. It is a range map, a list, or a single item; an
 * item is a value or the text from:to:step. */
Node *values_expand(const Node *written, const char *key, GError **error);

/* The same text for the same number, however it is spelled. The caller frees it. */
char *values_canonical(const Node *value);

#endif
