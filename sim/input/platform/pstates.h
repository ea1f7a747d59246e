/* A platform's `pstates` list. */
#ifndef DVFSIM_INPUT_PLATFORM_PSTATES_H
#define DVFSIM_INPUT_PLATFORM_PSTATES_H

#include "model/node.h"

/* Append the list's items to an array of dvfs_pstate, and sort it by speed. A power that is not
 * given is NAN. `section` is the platform's dotted path, for messages. */
bool pstates_read(const Node *list, const char *section, GArray *pstates, GError **error);

#endif
