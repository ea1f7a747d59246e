#include "sweep/workers/final_draw.h"

#include <math.h>

#include "dvfsched/sleep.h"

/* Seconds from the last finish until every processor is asleep, or INFINITY if they stay awake. An
 * outside scheduler that has sent processors to sleep itself is taken to do so at once. */
static double time_to_fall_asleep(const Results *results)
{
    const Scenario *scenario = results->scenario;
    const dvfs_platform *platform = &scenario->actual->platform;
    if (!scenario->scheduler.sleep || !platform->sleep)
        return INFINITY;
    const double given = scenario->scheduler.sleep_after;
    const double timeout = isnan(given) ? dvfs_sleep_break_even(platform) : given;
    if (isinf(timeout))
        return results->measurement->sleep_count > 0 ? platform->sleep->down_time : INFINITY;
    return (scenario_is_online(scenario) ? timeout : 0) + platform->sleep->down_time;
}

static void mark_processors(const PlatformEvent *event, size_t processors, bool *marks)
{
    const dvfs_range all = {0, (uint32_t)processors};
    const dvfs_processor_set named = platform_event_processors(event);
    const dvfs_processor_set set = named.count ? named : (dvfs_processor_set){&all, 1};
    for (const dvfs_range *range = set.ranges; range < set.ranges + set.count; range++)
        for (size_t p = 0; p < range->count; p++)
            marks[range->first + p] = true;
}

/* Mark the processors that fail for good. Returns the last time that one fails so, or returns. */
static double find_losses(const Results *results, bool *lost)
{
    const GArray *events = results->scenario->execution.events;
    double last_change = -INFINITY;
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        if (event->down)
            last_change = fmax(last_change, isinf(event->until) ? event->at : event->until);
        if (event->down && isinf(event->until))
            mark_processors(event, results->workload->processors, lost);
    }
    return last_change;
}

FinalDraw final_draw_of(const Results *results)
{
    FinalDraw draw = {0, 0};
    if (!results->measurement)
        return draw;
    const Totals *totals = &results->measurement->totals;
    g_autofree bool *lost = g_new0(bool, results->workload->processors);
    const double last_change = find_losses(results, lost);
    const double delay = time_to_fall_asleep(results);
    for (size_t p = 0; p < results->workload->processors; p++) {
        const HostKind *host = machine_host(results->scenario->actual, p);
        if (lost[p] || isfinite(delay))
            draw.saving += host->model.idle_power - (lost[p] ? host->off_power : host->sleep.power);
    }
    const double settled = fmax(last_change, totals->makespan) + (isfinite(delay) ? delay : 0);
    draw.delay = fmax(settled - totals->horizon_end, 0);
    return draw;
}
