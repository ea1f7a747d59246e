/* A run of a schedule that comes from a file. */
#ifndef DVFSIM_STUDY_GIVEN_SCHEDULE_H
#define DVFSIM_STUDY_GIVEN_SCHEDULE_H

#include "model/results.h"

/* Read, check and price the schedule at `path`. Its violations are an outcome, not a failure. */
bool given_schedule_read(Results *results, const char *path, GError **error);

#endif
