/* The machine's draw over time, and below it how many processors sleep, if any do. */
#ifndef DVFSIM_OUTPUT_REPORT_POWER_CHART_H
#define DVFSIM_OUTPUT_REPORT_POWER_CHART_H

#include "output/report/timeline.h"

/* Needs a measurement. */
GString *power_chart_draw(const Results *results, const Timeline *timeline);

#endif
