/* The result files of a run. */
#ifndef DVFSIM_OUTPUT_RUN_FILES_H
#define DVFSIM_OUTPUT_RUN_FILES_H

#include "model/results.h"

/* Before the long work: fail if the folder cannot be written to, or if a result file would replace
 * one of the `inputs` (paths) or a file that no run wrote. */
bool results_check_folder(const char *folder_path, const GPtrArray *inputs, GError **error);

/* Write and commit them all. Files of an earlier run that this one has no match for are removed, so
 * that the folder never mixes two runs. */
bool results_write(const Results *results, const char *folder_path, GError **error);

#endif
