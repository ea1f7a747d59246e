#include "engine/power_trace.h"

#include <math.h>

/* A change of power this short, relative to the time, is rounding between a job's end and another's
 * start. Kept, it would pass for a peak. */
#define SAME_TIME 4e-15

PowerTrace power_trace_create(size_t processors)
{
    return (PowerTrace){.draws = g_new0(double, processors),
                        .samples = g_array_new(FALSE, FALSE, sizeof(PowerSample))};
}

void power_trace_sample(PowerTrace *trace, double time)
{
    if (trace->drawing == 0)
        trace->power = (Sum){0, 0};
    PowerSample sample = {time, sum_value(trace->power)};
    GArray *samples = trace->samples;
    const PowerSample *earlier = (const PowerSample *)samples->data;
    if (samples->len > 0 && time - earlier[samples->len - 1].time <= SAME_TIME * time) {
        sample.time = earlier[samples->len - 1].time;
        g_array_set_size(samples, samples->len - 1);
    }
    if (samples->len == 0 || earlier[samples->len - 1].power != sample.power)
        g_array_append_val(samples, sample);
}

/* The closing sample marks the horizon's end, and is no part of the peak. */
void power_trace_finish(PowerTrace *trace, double time, double origin, Measurement *measurement)
{
    GArray *samples = trace->samples;
    if (samples->len == 1 || g_array_index(samples, PowerSample, samples->len - 1).time < time)
        g_array_append_vals(samples, &(PowerSample){time, sum_value(trace->power)}, 1);
    for (guint i = 0; i < samples->len; i++) {
        PowerSample *sample = &g_array_index(samples, PowerSample, i);
        if (i + 1 < samples->len)
            measurement->totals.peak_power = fmax(measurement->totals.peak_power, sample->power);
        sample->time += origin;
    }
    measurement->power_count = samples->len;
    measurement->power = (PowerSample *)g_array_free(samples, FALSE);
    g_free(trace->draws);
}
