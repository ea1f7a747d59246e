/* Finding where a table begins in a text, and how its cells are told apart. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_START_H
#define DVFSIM_INPUT_TEXT_TABLE_START_H

#include "input/text/rows.h"
#include "input/text/table_header.h"

/* `start` gets the header's line, or that of the first row if `has_header` is false. A table can
 * lack a header only if every required column is chosen by its place. */
bool table_start_find(const Text *text, Columns columns, TableStart *start, bool *has_header,
                      GError **error);

#endif
