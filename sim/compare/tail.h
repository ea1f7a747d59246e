/* The end of the horizon, in which the baseline has run out of jobs. A real cluster would have
 * further jobs then, so on a short log it flatters the rows that sleep. */
#ifndef DVFSIM_COMPARE_TAIL_H
#define DVFSIM_COMPARE_TAIL_H

#include "compare/comparison.h"

typedef struct {
    const Row *sleeper; /* the row of plain sleep; NULL if there is none, or no tail to speak of */
    double start;       /* when that row and the baseline have both ended */
} Tail;

Tail tail_find(const Comparison *comparison);

/* Set the caution if the sleeper's `saving` without the tail is a point or more below its row's. */
void tail_note_if_flattering(Comparison *comparison, const Tail *tail, double saving);

#endif
