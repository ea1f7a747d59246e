/* report.html, with each of its figures as an SVG file beside it. */
#ifndef DVFSIM_OUTPUT_REPORT_REPORT_H
#define DVFSIM_OUTPUT_REPORT_REPORT_H

#include "output/folder.h"
#include "output/results.h"
#include "output/sweep/table.h"

/* Every file that a run's report may have, then NULL. */
extern const char *const report_run_files[];

/* Each stages its files in `folder`. A run also retires the figures that it does not draw. */
bool report_run(Folder *folder, const Results *results, GError **error);
bool report_sweep(Folder *folder, const SweepTable *table, GError **error);

#endif
