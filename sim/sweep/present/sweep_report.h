/* A sweep's report.html, with each of its figures as an SVG file beside it. */
#ifndef DVFSIM_SWEEP_PRESENT_SWEEP_REPORT_H
#define DVFSIM_SWEEP_PRESENT_SWEEP_REPORT_H

#include "output/folder.h"
#include "sweep/findings/findings.h"

/* Stages its files in `folder`. */
bool report_sweep(Folder *folder, const Findings *findings, GError **error);

#endif
