/* The stretches of sleep, gathered into rows: one for all the processors that share a stretch. */
#ifndef DVFSIM_OUTPUT_SLEEP_ROWS_H
#define DVFSIM_OUTPUT_SLEEP_ROWS_H

#include "model/measurement.h"

/* Append the processors of the row that begins at stretch `first` to `text`, as in "0-3 7", and
 * return the stretch at which the next row begins. */
size_t sleep_row_append_processors(GString *text, const Measurement *measurement, size_t first);

#endif
