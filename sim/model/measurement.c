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
    g_free(measurement);
}

const char *miss_cause_name(MissCause cause)
{
    static const char *const names[] = {
        [MISS_NONE] = "",           [MISS_PLANNED] = "plan",
        [MISS_OVERRUN] = "overrun", [MISS_SPEED_CAP] = "speed-cap",
        [MISS_FAILURE] = "failure", [MISS_SWITCHING] = "switching",
        [MISS_WAITING] = "waiting",
    };
    return names[cause];
}
