/* A run as a short table for people. */
#ifndef DVFSIM_OUTPUT_TERMINAL_H
#define DVFSIM_OUTPUT_TERMINAL_H

#include <stdio.h>

#include "model/results.h"

void terminal_write_results(FILE *file, const Results *results);

/* On standard error. */
void terminal_write_warnings(const GPtrArray *warnings);

#endif
