/* SimGrid gives exact s^alpha only through a P-state for each speed, and P-states are fixed when
 * the platform is loaded. So each processor's speeds are gathered from the record first. */
#ifndef DVFSIM_ENGINE_SPEED_LISTS_H
#define DVFSIM_ENGINE_SPEED_LISTS_H

#include <stdbool.h>
#include <stdint.h>

#include "dvfsched/schedule.h"
#include "engine/share.h"

/* The distinct speeds of one processor, rising. */
typedef struct {
    double *speeds;
    uint32_t count;
    uint32_t capacity;
} SpeedList;

/* By place in the share. NULL when there are more than `most` speeds in all. */
SpeedList *speed_lists_create(const dvfs_schedule *schedule, Share share, size_t most);

void speed_lists_destroy(SpeedList *lists, Share share);

/* `speed` must be in the list. */
uint32_t speed_list_find(const SpeedList *list, double speed);

#endif
