/* Finding time before their deadlines for late jobs, by pausing and moving the others. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_MEET_DEADLINES_H
#define DVFS_SCHEDULE_BEST_MIGRATION_MEET_DEADLINES_H

#include <stdbool.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/problem/instance.h"

typedef struct {
    const dvfs_instance *instance; /* in which late jobs have longer windows */
    dvfs_job *jobs;                /* the instance's own */
    const dvfs_job *given;         /* the same jobs, with their real deadlines */
    const dvfs_settings *settings;
} dvfs_late_plan;

/* Each late job that this makes punctual gets its real deadline back, and `changed` says whether
 * any did. False when out of memory. */
bool dvfs_meet_deadlines(dvfs_late_plan plan, dvfs_pieces *pieces, bool *changed);

#endif
