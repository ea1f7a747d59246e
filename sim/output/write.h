/* The result files of a run. */
#ifndef DVFSIM_OUTPUT_WRITE_H
#define DVFSIM_OUTPUT_WRITE_H

#include "output/folder.h"
#include "output/results.h"

/* Fail if a result file in `folder_path` would replace one of the `inputs` (paths). */
bool results_check_spares_inputs(const char *folder_path, const GPtrArray *inputs, GError **error);

/* Write and commit them all. Files of an earlier run that this one has no match for are removed, so
 * that the folder never mixes two runs. */
bool results_write(const Results *results, Folder *folder, GError **error);

#endif
