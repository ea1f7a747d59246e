/* Finding the file that `from` names: a shipped platform, or a path. */
#ifndef DVFSIM_INPUT_PLATFORM_LOCATE_H
#define DVFSIM_INPUT_PLATFORM_LOCATE_H

#include "model/node.h"

/* The caller frees the path. An unknown name fails with a list of the shipped platforms. */
char *platform_locate(const Node *from, GError **error);

#endif
