/* The lowest speed cap in force on any processor, as the events have told it. */
#ifndef DVFS_ONLINE_CAPS_H
#define DVFS_ONLINE_CAPS_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"

typedef struct {
    const dvfs_platform *platform;
    double *caps;     /* by processor; NULL before the first cap */
    double top_speed; /* that every processor can reach; may be INFINITY */
} dvfs_caps;

dvfs_caps dvfs_caps_none(const dvfs_platform *platform);

/* Take in a DVFS_EVENT_CAP. False when out of memory. */
bool dvfs_caps_hear(dvfs_caps *caps, const dvfs_event *event);

void dvfs_caps_clear(dvfs_caps *caps);

#endif
