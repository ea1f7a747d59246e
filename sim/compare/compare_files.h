/* The result files of a comparison. docs/compare.md describes them. */
#ifndef DVFSIM_COMPARE_COMPARE_FILES_H
#define DVFSIM_COMPARE_COMPARE_FILES_H

#include "compare/comparison.h"

/* Before the long work: fail if the folder cannot be written to, or if a result file would replace
 * an input or a file that no comparison wrote. */
bool comparison_check_folder(const Comparison *comparison, const char *path, GError **error);

bool comparison_write(const Comparison *comparison, const char *path, GError **error);

/* What compare.json holds. */
void comparison_write_json(FILE *file, const Comparison *comparison);

#endif
