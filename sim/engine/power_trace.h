/* The whole machine's draw over time, from its hosts' wattages. */
#ifndef DVFSIM_ENGINE_POWER_TRACE_H
#define DVFSIM_ENGINE_POWER_TRACE_H

#include <glib.h>
#include <stdint.h>

#include "common/sum.h"
#include "model/measurement.h"

typedef struct {
    double *draws; /* by processor */
    Sum power;
    size_t drawing; /* processors whose draw is not 0 */
    GArray *samples;
} PowerTrace;

/* No processor draws anything yet. */
PowerTrace power_trace_create(size_t processors);

static inline void power_trace_set(PowerTrace *trace, uint32_t processor, double draw)
{
    const double before = trace->draws[processor];
    sum_add(&trace->power, -before);
    sum_add(&trace->power, draw);
    trace->drawing = trace->drawing + (draw != 0) - (before != 0);
    trace->draws[processor] = draw;
}

/* The draws that are set hold from `time` on. */
void power_trace_sample(PowerTrace *trace, double time);

/* The horizon ends at `time`. Give `measurement` the samples, later by `origin`, and their peak,
 * and free the rest. */
void power_trace_finish(PowerTrace *trace, double time, double origin, Measurement *measurement);

#endif
