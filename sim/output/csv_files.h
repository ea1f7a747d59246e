/* The CSV files of a run. docs/results.md describes their columns. */
#ifndef DVFSIM_OUTPUT_CSV_FILES_H
#define DVFSIM_OUTPUT_CSV_FILES_H

#include <stdio.h>

#include "model/results.h"

void csv_write_workload(FILE *file, const Results *results);
void csv_write_schedule(FILE *file, const Results *results);

/* These need a measurement. */
void csv_write_executed(FILE *file, const Results *results);
void csv_write_jobs(FILE *file, const Results *results);
void csv_write_processors(FILE *file, const Results *results);
void csv_write_power(FILE *file, const Results *results);
void csv_write_sleep(FILE *file, const Results *results);

#endif
