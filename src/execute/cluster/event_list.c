#include "execute/cluster/event_list.h"

#include <stdlib.h>

#include "support/arena.h"

bool dvfs_event_list_add(dvfs_event_list *list, dvfs_event event)
{
    dvfs_event *events = dvfs_grow(list->events, &list->capacity, list->count + 1, sizeof *events);
    if (!events)
        return false;
    list->events = events;
    events[list->count++] = event;
    return true;
}

static size_t end_of_last_range(const dvfs_event_list *list)
{
    const dvfs_range last = list->ranges[list->range_count - 1];
    return (size_t)last.first + last.count;
}

static bool joins_last_event(const dvfs_event_list *list, dvfs_event event, uint32_t processor)
{
    if (list->count == 0 || list->range_count == 0)
        return false;
    const dvfs_event *last = &list->events[list->count - 1];
    return last->type == event.type && last->max_speed == event.max_speed &&
           processor >= end_of_last_range(list);
}

bool dvfs_event_list_add_processor(dvfs_event_list *list, dvfs_event event, uint32_t processor)
{
    const bool joins = joins_last_event(list, event, processor);
    if (joins && processor == end_of_last_range(list)) {
        list->ranges[list->range_count - 1].count++;
        return true;
    }
    dvfs_range *ranges =
        dvfs_grow(list->ranges, &list->range_capacity, list->range_count + 1, sizeof *ranges);
    if (!ranges)
        return false;
    list->ranges = ranges;
    event.job = DVFS_NONE;
    if (!joins && !dvfs_event_list_add(list, event))
        return false;
    ranges[list->range_count++] = (dvfs_range){processor, 1};
    list->events[list->count - 1].range_count++;
    return true;
}

size_t dvfs_event_list_take(dvfs_event_list *list)
{
    const size_t count = list->count;
    for (size_t i = 0, first = 0; i < count; first += list->events[i++].range_count)
        if (list->events[i].range_count > 0)
            list->events[i].processors = list->ranges + first;
    list->count = list->range_count = 0;
    return count;
}

void dvfs_event_list_clear(dvfs_event_list *list)
{
    free(list->events);
    free(list->ranges);
    *list = (dvfs_event_list){0};
}
