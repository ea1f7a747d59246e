/* The result files of a finished sweep. */
#ifndef DVFSIM_SWEEP_PRESENT_SWEEP_FILES_H
#define DVFSIM_SWEEP_PRESENT_SWEEP_FILES_H

#include "sweep/findings/findings.h"

/* results.csv, means.csv when a seed is varied, and the report. */
bool sweep_write(const Findings *findings, const char *path, GError **error);

#endif
