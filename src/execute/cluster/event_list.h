/* What has happened since a policy's last decision. Each call returns false when out of memory. */
#ifndef DVFS_EXECUTE_CLUSTER_EVENT_LIST_H
#define DVFS_EXECUTE_CLUSTER_EVENT_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/online.h"

/* All zeros is an empty list. */
typedef struct {
    dvfs_event *events;
    size_t count;
    size_t capacity;
    dvfs_range *ranges; /* of the events, one after another */
    size_t range_count;
    size_t range_capacity;
} dvfs_event_list;

/* An event that names no processors. */
bool dvfs_event_list_add(dvfs_event_list *list, dvfs_event event);

/* `event` has befallen one processor. It joins the last event, if that is the same but for naming
 * lower processors. */
bool dvfs_event_list_add_processor(dvfs_event_list *list, dvfs_event event, uint32_t processor);

/* Point the events at their processors, return their count, and make the list empty. The events
 * last until the next is added. */
size_t dvfs_event_list_take(dvfs_event_list *list);

void dvfs_event_list_clear(dvfs_event_list *list);

#endif
