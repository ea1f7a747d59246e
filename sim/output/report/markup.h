/* Text as it appears in HTML and SVG. */
#ifndef DVFSIM_OUTPUT_REPORT_MARKUP_H
#define DVFSIM_OUTPUT_REPORT_MARKUP_H

#include <glib.h>

#include "output/units.h"

/* Append markup of our own. Users' text never goes through here. */
#define put g_string_append_printf

/* Append any text so that it stays text, on one line, in an element or a quoted attribute. What
 * lies beyond `limit` characters becomes an ellipsis. */
void put_text(GString *out, const char *text, size_t limit);

/* <tag>text</tag>, with room for a long message. */
void put_element(GString *out, const char *tag, const char *text);

#endif
