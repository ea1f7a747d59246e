/* What the page's script needs to zoom, and to tell of the job under the pointer. */
#ifndef DVFSIM_OUTPUT_REPORT_DETAILS_H
#define DVFSIM_OUTPUT_REPORT_DETAILS_H

#include "output/report/gantt.h"

/* Append the script and its data. Jobs and segments are left out when they would take the page
 * past 5 MB. One of the charts may be NULL. */
void details_append(GString *html, const Gantt *planned, const Gantt *executed);

#endif
