/* The rows of sacct's parsable layouts. sacct quotes nothing, so the fields that users fill, such
 * as JobName, Constraints and SubmitLine, come with any delimiters and line breaks that they hold.
 * The form of the other fields tells where each ends. */
#ifndef DVFSIM_INPUT_WORKLOAD_SACCT_ROWS_H
#define DVFSIM_INPUT_WORKLOAD_SACCT_ROWS_H

#include "input/text/table.h"

typedef struct SacctRows SacctRows;

/* The table's columns are the JobFields, and are bound. */
SacctRows *sacct_rows_create(const Table *table);
void sacct_rows_destroy(SacctRows *layout);

/* Whether the next line is a whole row as it stands. False may also mean that it is hard to tell.
 */
bool sacct_rows_is_plain(const SacctRows *layout, const Rows *rows);

/* Stands in for rows_next(). Leaves no cells of a line that is no row. */
bool sacct_rows_next(SacctRows *layout, Rows *rows, GError **error);

#endif
