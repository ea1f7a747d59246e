/* A comparison's report.html. */
#ifndef DVFSIM_COMPARE_COMPARE_REPORT_H
#define DVFSIM_COMPARE_COMPARE_REPORT_H

#include "compare/comparison.h"
#include "output/folder.h"

#define COMPARE_FIGURE "compare.svg"

/* Stage the page and its figure. */
bool report_comparison(Folder *folder, const Comparison *comparison, GError **error);

#endif
