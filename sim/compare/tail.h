/* The end of the horizon, in which the baseline has run out of jobs. A real cluster would have
 * further jobs then, so on a short log it flatters the rows that sleep. */
#ifndef DVFSIM_COMPARE_TAIL_H
#define DVFSIM_COMPARE_TAIL_H

#include "compare/comparison.h"

/* Set the caution if the tail gives plain sleep a point or more of its saving. */
void tail_note_if_long(Comparison *comparison);

#endif
