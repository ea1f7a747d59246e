/* A comparison as a short table for people. */
#ifndef DVFSIM_COMPARE_COMPARE_TERMINAL_H
#define DVFSIM_COMPARE_COMPARE_TERMINAL_H

#include "compare/comparison.h"

void comparison_print(FILE *file, const Comparison *comparison);

#endif
