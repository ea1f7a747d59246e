/* Text and numbers as they appear in HTML and SVG. */
#ifndef DVFSIM_OUTPUT_REPORT_MARKUP_H
#define DVFSIM_OUTPUT_REPORT_MARKUP_H

#include <glib.h>

#include "common/number.h"

/* Append markup of our own. Users' text never goes through here. */
#define put g_string_append_printf

/* Append any text so that it stays text, on one line, in an element or a quoted attribute. What
 * lies beyond `limit` characters becomes an ellipsis. */
void put_text(GString *out, const char *text, size_t limit);

/* <tag>text</tag>, with room for a long message. */
void put_element(GString *out, const char *tag, const char *text);

/* For people: four significant digits, or all the whole ones up to a billion. NAN is a dash. */
NumberText number_brief(double value);

/* The same with a unit, and a prefix for it from 10,000 on: "2.017 GJ". */
NumberText number_amount(double value, const char *unit);

/* In seconds, hours or days. */
NumberText number_duration(double seconds);

/* A time in full, since its last digits matter however large it is. */
NumberText number_time(double value);

double round_to_digits(double value, int digits);

#endif
