/* From a request to the rows that answer it. */
#ifndef DVFSIM_COMPARE_SETUP_H
#define DVFSIM_COMPARE_SETUP_H

#include "compare/comparison.h"

/* Read the input, choose the estimates and the deadlines that it leaves open, and list the rows.
 * Nothing has run yet. */
Comparison *comparison_set_up(const Request *request, GError **error);

#endif
