/* report.html, with each of its figures as an SVG file beside it. */
#ifndef DVFSIM_OUTPUT_REPORT_RUN_REPORT_H
#define DVFSIM_OUTPUT_REPORT_RUN_REPORT_H

#include "model/results.h"
#include "output/folder.h"

/* Every file that a run's report may have, then NULL. */
extern const char *const report_run_files[];

/* Stages its files in `folder`, and retires the figures that it does not draw. */
bool report_run(Folder *folder, const Results *results, GError **error);

#endif
