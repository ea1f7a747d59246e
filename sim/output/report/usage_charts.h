/* How hard the machine worked: power over time, and utilization by processor. */
#ifndef DVFSIM_OUTPUT_REPORT_USAGE_CHARTS_H
#define DVFSIM_OUTPUT_REPORT_USAGE_CHARTS_H

#include "output/report/timeline.h"

GString *usage_draw_power(const Measurement *measurement, const Timeline *timeline);
GString *usage_draw_utilization(const Measurement *measurement, size_t processors);

#endif
