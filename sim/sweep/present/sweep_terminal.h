/* A finished sweep as a short table for people. */
#ifndef DVFSIM_SWEEP_PRESENT_SWEEP_TERMINAL_H
#define DVFSIM_SWEEP_PRESENT_SWEEP_TERMINAL_H

#include <stdio.h>

#include "sweep/findings/findings.h"

/* The main figures of each point as a table, unless there are too many to read. */
void sweep_print(FILE *file, const Findings *findings);

#endif
