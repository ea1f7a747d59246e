/* What the caller asks of the planners and of the bound. */
#ifndef DVFSCHED_SETTINGS_H
#define DVFSCHED_SETTINGS_H

#include <stdbool.h>
#include <stdint.h>

#include "dvfsched/api.h"

DVFS_BEGIN_DECLS

typedef enum {
    DVFS_BEST,
    DVFS_TWO_STAGE,
    DVFS_TWO_STAGE_FIT,
    DVFS_MIGRATORY,
    DVFS_RACE,
    DVFS_ALGORITHM_COUNT,
} dvfs_algorithm;

/* Counted in steps, never in wall time, so that results repeat. */
typedef enum {
    DVFS_QUICK,
    DVFS_NORMAL,
    DVFS_THOROUGH,
} dvfs_effort;

/* Called now and then during long work; `fraction` of `phase` is done. */
typedef void dvfs_progress_fn(void *context, const char *phase, double fraction);

typedef struct {
    dvfs_algorithm algorithm;
    bool preemption;
    bool migration; /* implies preemption */
    dvfs_effort effort;
    uint64_t seed;
    const double *known_starts; /* NULL, or a start per job of a schedule for `best` to build on */
    dvfs_progress_fn *progress; /* may be NULL */
    void *progress_context;
} dvfs_settings;

/* `best` at normal effort with seed 1, no preemption and no migration. */
dvfs_settings dvfs_settings_default(void);

/* The name that users write, such as "two-stage"; NULL when there is no such algorithm. */
const char *dvfs_algorithm_name(dvfs_algorithm algorithm);

DVFS_END_DECLS

#endif
