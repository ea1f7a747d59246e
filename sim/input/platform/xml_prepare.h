/* Readying a user's platform file for SimGrid's loader, which aborts on much that is harmless. */
#ifndef DVFSIM_INPUT_PLATFORM_XML_PREPARE_H
#define DVFSIM_INPUT_PLATFORM_XML_PREPARE_H

#include "input/text/text.h"

/* Blank out what says nothing of hosts (declarations, comments, options, actors), keeping every
 * line in its place. Fails on XML that is not well formed, and on clusters past the limit. */
bool xml_prepare(Text *text, GPtrArray *warnings, GError **error);

/* The line that declares the host or its cluster or cabinet, or 0. */
size_t xml_line_of_host(const Text *text, const char *name);

/* The last element with an id that begins by `line`, as "host 'a'", or NULL. The caller frees it.
 */
char *xml_element_at(const Text *text, size_t line);

#endif
