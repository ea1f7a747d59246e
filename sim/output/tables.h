/* The CSV files of a run. docs/formats.md describes their columns. */
#ifndef DVFSIM_OUTPUT_TABLES_H
#define DVFSIM_OUTPUT_TABLES_H

#include <stdio.h>

#include "model/results.h"

void table_write_workload(FILE *file, const Results *results);
void table_write_schedule(FILE *file, const Results *results);

/* These need a measurement. */
void table_write_executed(FILE *file, const Results *results);
void table_write_jobs(FILE *file, const Results *results);
void table_write_processors(FILE *file, const Results *results);
void table_write_power(FILE *file, const Results *results);

#endif
