/* What the caller asks of the planners and of the bound. */
#ifndef DVFSCHED_SETTINGS_H
#define DVFSCHED_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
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

/* How late `best` may plan a job when it cannot meet every deadline. */
typedef enum {
    /* No limit. It aims at the fewest late jobs, then the least lateness, then the least energy. */
    DVFS_LATENESS_UNLIMITED,
    /* It is no worse than `race` in late jobs, in largest lateness and in energy, and within that
     * aims at the fewest late jobs and then the least energy. */
    DVFS_LATENESS_OF_RACE,
    /* The same, with the settings' max_lateness in place of the largest of `race`. */
    DVFS_LATENESS_GIVEN,
} dvfs_lateness_limit;

/* Called now and then during long work, on the caller's thread; `fraction` of `phase` is done. */
typedef void dvfs_progress_fn(void *context, const char *phase, double fraction);

typedef struct {
    dvfs_algorithm algorithm; /* which planner */
    bool preemption;          /* a job may pause, and resume on the processors that it had */
    bool migration;           /* it may resume on others; implies preemption */
    dvfs_effort effort;       /* of the search and of the bound */
    uint64_t seed;            /* of the search */
    /* NULL, or each job's start, in seconds, in a schedule at speed 1 for `best` to build on. */
    const double *known_starts;
    dvfs_progress_fn *progress;         /* may be NULL */
    void *progress_context;             /* passed to it */
    dvfs_lateness_limit lateness_limit; /* for `best` */
    double max_lateness; /* seconds, not negative; read only with DVFS_LATENESS_GIVEN */
    double margin;       /* leave room for every job to have 1 + margin times its work */
    size_t threads;      /* that `best` may use; 0 and 1 start none. It changes no result. */
} dvfs_settings;

/* `best` at normal effort with seed 1, no preemption and no migration. */
dvfs_settings dvfs_settings_default(void);

/* The name that users write, such as "two-stage"; NULL when there is no such algorithm. */
const char *dvfs_algorithm_name(dvfs_algorithm algorithm);

DVFS_END_DECLS

#endif
