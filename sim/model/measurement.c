#include "model/measurement.h"

void measurement_destroy(Measurement *measurement)
{
    if (!measurement)
        return;
    g_free(measurement->jobs);
    g_free(measurement->processors);
    g_free(measurement->executed.segments);
    g_free(measurement->executed.ranges);
    g_free(measurement->power);
    g_free(measurement->sleep);
    g_free(measurement);
}
