/* Cells of the CSV files that the program writes. Each is followed by `after`: ',' or '\n'. */
#ifndef DVFSIM_OUTPUT_CSV_CELL_H
#define DVFSIM_OUTPUT_CSV_CELL_H

#include <stdio.h>

/* NAN leaves the cell empty. */
void csv_put_number(FILE *file, double value, char after);

/* Quoted where need be, and guarded so that no spreadsheet runs it as a formula. */
void csv_put_text(FILE *file, const char *text, char after);

#endif
