#include "compare/recorded.h"

#include <math.h>

/* Real logs overbook their own machines now and then, by rounding or by mistake. */
#define TOLERATED_EXCESS 0.01

typedef struct {
    double time;
    double change; /* in the processors that are in use */
} UseChange;

static gint by_time(gconstpointer left, gconstpointer right)
{
    const double a = ((const UseChange *)left)->time;
    const double b = ((const UseChange *)right)->time;
    return (a > b) - (a < b);
}

static GArray *use_changes(const Workload *workload, double speed)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(UseChange));
    for (size_t j = 0; j < workload->count; j++) {
        const dvfs_job job = workload_job_as_recorded(workload, j);
        const double start = workload->known_starts[j];
        const UseChange both[] = {{start, (double)job.size},
                                  {start + dvfs_job_duration(&job, speed), -(double)job.size}};
        g_array_append_vals(changes, both, G_N_ELEMENTS(both));
    }
    g_array_sort(changes, by_time);
    return changes;
}

bool recorded_starts_fit(const Workload *workload, const dvfs_platform *platform)
{
    g_autoptr(GArray) changes = use_changes(workload, fmin(1, dvfs_platform_top_speed(platform)));
    double in_use = 0;
    double area = 0;
    double excess = 0;
    for (guint i = 0; i + 1 < changes->len; i++) {
        const UseChange *now = &g_array_index(changes, UseChange, i);
        const double length = now[1].time - now->time;
        in_use += now->change;
        area += length * in_use;
        excess += length * fmax(in_use - (double)workload->processors, 0);
    }
    return excess <= TOLERATED_EXCESS * area;
}
