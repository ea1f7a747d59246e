/* How hard the machine worked: power over time, and utilization by processor. */
#ifndef DVFSIM_OUTPUT_REPORT_LOAD_H
#define DVFSIM_OUTPUT_REPORT_LOAD_H

#include "output/report/timeline.h"

GString *load_draw_power(const Measurement *measurement, const Timeline *timeline);
GString *load_draw_utilization(const Measurement *measurement, size_t processors);

#endif
