/* A finished sweep, for programs and for people. */
#ifndef DVFSIM_SWEEP_WRITE_H
#define DVFSIM_SWEEP_WRITE_H

#include "sweep/table.h"

/* results.csv, means.csv when a seed is varied, and the report. */
bool sweep_write(const SweepTable *table, const char *path, GError **error);

/* The main figures of each point as a table, unless there are too many to read. */
void sweep_print(FILE *file, const SweepTable *table);

#endif
