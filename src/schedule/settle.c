#include "schedule/settle.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* In the order in which they are taken at one moment. */
typedef enum {
    SEGMENT_ENDS,
    EMPTY_SEGMENT,
    SEGMENT_STARTS,
} event_kind;

/* An event's index is its kind times the number of segments, plus its segment. */
static size_t list_events(const dvfs_schedule *schedule, dvfs_keyed *events)
{
    const size_t count = schedule->segment_count;
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        if (segment->end > segment->start) {
            events[listed++] = (dvfs_keyed){segment->start, SEGMENT_STARTS * count + i};
            events[listed++] = (dvfs_keyed){segment->end, SEGMENT_ENDS * count + i};
        } else {
            events[listed++] = (dvfs_keyed){segment->start, EMPTY_SEGMENT * count + i};
        }
    }
    dvfs_keyed_sort(events, listed);
    return listed;
}

bool dvfs_settle_times(dvfs_schedule *schedule)
{
    const size_t count = schedule->segment_count;
    size_t sound = 0;
    while (sound < count && schedule->segments[sound].end > schedule->segments[sound].start)
        sound++;
    if (sound == count)
        return true;
    dvfs_keyed *events = calloc(2 * count, sizeof *events);
    if (!events)
        return false;
    const size_t event_count = list_events(schedule, events);
    double clock = -INFINITY;
    for (size_t i = 0; i < event_count; i++) {
        dvfs_segment *segment = &schedule->segments[events[i].index % count];
        const event_kind kind = (event_kind)(events[i].index / count);
        clock = dvfs_max(clock, events[i].key);
        if (kind != SEGMENT_ENDS)
            segment->start = clock;
        if (kind != SEGMENT_STARTS)
            segment->end = clock = dvfs_max(clock, nextafter(segment->start, INFINITY));
    }
    free(events);
    return true;
}

bool dvfs_settle_speeds(const dvfs_problem *problem, dvfs_schedule *schedule)
{
    double *durations = calloc(problem->job_count + 1, sizeof *durations);
    if (!durations)
        return false;
    dvfs_segment *segments = schedule->segments;
    for (size_t i = 0; i < schedule->segment_count; i++)
        durations[segments[i].job] += segments[i].end - segments[i].start;
    for (size_t i = 0; i < schedule->segment_count; i++)
        segments[i].speed = problem->jobs[segments[i].job].work / durations[segments[i].job];
    free(durations);
    return true;
}
