#include "engine/rehearsal.h"

#include <math.h>
#include <stdlib.h>

#include "common/error.h"
#include "common/limits.h"
#include "engine/dispatcher.h"
#include "engine/pace.h"

/* Below this SimGrid's precision would swallow an exec, and above it the clock is close to ending.
 */
#define LEAST_SPEED 1e-100
#define LATEST_TIME 1e200

typedef struct {
    Hosts hosts; /* first, so that a Hosts pointer is one to this */
    double now;
    double last_activity;
    SpeedList *lists;
    size_t noted;
} Rehearsal;

static double now(Hosts *hosts)
{
    return ((Rehearsal *)hosts)->now;
}

static void sleep_until(Hosts *hosts, double time)
{
    Rehearsal *rehearsal = (Rehearsal *)hosts;
    rehearsal->now = fmax(rehearsal->now, time);
}

static int compare_speeds(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

static void keep_distinct(Rehearsal *rehearsal, SpeedList *list)
{
    if (list->count < 2)
        return;
    qsort(list->speeds, list->count, sizeof(double), compare_speeds);
    uint32_t kept = 1;
    for (uint32_t i = 1; i < list->count; i++)
        if (list->speeds[i] != list->speeds[kept - 1])
            list->speeds[kept++] = list->speeds[i];
    rehearsal->noted -= list->count - kept;
    list->count = kept;
}

static void note_speed(Rehearsal *rehearsal, SpeedList *list, double speed)
{
    if (list->count > 0 && list->speeds[list->count - 1] == speed)
        return;
    if (list->count == list->capacity) {
        keep_distinct(rehearsal, list);
        list->capacity = MAX(list->capacity, 4 * list->count + 2);
        list->speeds = g_renew(double, list->speeds, list->capacity);
    }
    list->speeds[list->count++] = speed;
    rehearsal->noted++;
}

static void start(Hosts *hosts, ProcessorSet set, double speed, double work G_GNUC_UNUSED)
{
    Rehearsal *rehearsal = (Rehearsal *)hosts;
    FOR_EACH_PROCESSOR (p, set)
        if (rehearsal->noted <= 4 * MAX_LOADED_PSTATES)
            note_speed(rehearsal, &rehearsal->lists[p], speed);
}

static void cancel(Hosts *hosts, ProcessorSet set G_GNUC_UNUSED)
{
    ((Rehearsal *)hosts)->last_activity = now(hosts);
}

static void await(Hosts *hosts, ProcessorSet set, double due)
{
    sleep_until(hosts, due);
    cancel(hosts, set);
}

static void turn(Hosts *hosts G_GNUC_UNUSED, uint32_t processor G_GNUC_UNUSED,
                 bool on G_GNUC_UNUSED)
{
}

static double unmetered(Hosts *hosts G_GNUC_UNUSED, uint32_t processor G_GNUC_UNUSED)
{
    return 0;
}

static bool check_limits(const Execution *execution, Rehearsal *rehearsal, GError **error)
{
    const bool overflowed = rehearsal->noted > 4 * MAX_LOADED_PSTATES;
    for (size_t p = 0; p < execution->machine->platform.processors; p++) {
        SpeedList *list = &rehearsal->lists[p];
        keep_distinct(rehearsal, list);
        if (list->count > 0 && list->speeds[0] < LEAST_SPEED)
            return fail(error, "the speed %g is too low to execute", list->speeds[0]);
    }
    if (overflowed || rehearsal->noted > MAX_LOADED_PSTATES)
        return fail(error, "the processors use more distinct speeds than the limit of %zu in all",
                    MAX_LOADED_PSTATES);
    return rehearsal->now <= LATEST_TIME ||
           fail(error, "a job would run until time %g, past the limit of %g", rehearsal->now,
                LATEST_TIME);
}

/* Without events, a timetable's speeds do not depend on what happens, so none of it need be played
 * through. The limits on input keep such a run far below LATEST_TIME. */
static void read_off_speeds(const Execution *execution, Rehearsal *rehearsal)
{
    for (size_t s = 0; s < execution->schedule.segment_count; s++) {
        const dvfs_segment *segment = &execution->schedule.segments[s];
        if (segment->job >= execution->workload->count)
            continue;
        const ProcessorSet set = segment_processors(execution, s);
        const Pace pace = pace_choose(speed_range_of(execution->machine, NULL, set),
                                      execution->spec->rounding, segment->speed, 0, 1);
        start(&rehearsal->hosts, set, pace.slow, 0);
        if (pace.fast != pace.slow)
            start(&rehearsal->hosts, set, pace.fast, 0);
    }
    rehearsal->last_activity = INFINITY;
}

bool rehearse(const Execution *execution, Forecast *forecast, GError **error)
{
    Rehearsal rehearsal = {
        .hosts = {now, sleep_until, start, await, cancel, turn, unmetered, unmetered},
        .lists = g_new0(SpeedList, execution->machine->platform.processors),
    };
    volatile double fraction = 0;
    if (execution->spec->policy == DVFS_TIMETABLE && execution->spec->events->len == 0)
        read_off_speeds(execution, &rehearsal);
    else
        measurement_destroy(dispatch(execution, &rehearsal.hosts, INFINITY, &fraction));
    *forecast = (Forecast){rehearsal.lists, rehearsal.last_activity};
    return check_limits(execution, &rehearsal, error);
}
