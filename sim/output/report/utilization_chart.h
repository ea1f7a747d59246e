/* How busy each processor was. */
#ifndef DVFSIM_OUTPUT_REPORT_UTILIZATION_CHART_H
#define DVFSIM_OUTPUT_REPORT_UTILIZATION_CHART_H

#include "output/report/timeline.h"

GString *utilization_chart_draw(const Measurement *measurement, size_t processors);

#endif
