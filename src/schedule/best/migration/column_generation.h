/* The cheapest shares of a section's intervals among all the sets of jobs that fit together. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_COLUMN_GENERATION_H
#define DVFS_SCHEDULE_BEST_MIGRATION_COLUMN_GENERATION_H

#include <stdbool.h>
#include <stddef.h>

#include "schedule/best/migration/section.h"

typedef struct {
    double spacing;    /* of the points on a job's cost curve near its present time, relatively */
    double piece_cost; /* what a pause counts as, in parts of a mean job's price times its time */
    double tolerance;  /* it stops when no more than this part of those can still be gained */
    double steps_per_row; /* of the solver, for each interval and each job */
} dvfs_generation_options;

/* Add sets to the section and give all its sets new shares, unless `solved` is left false. False
 * when out of memory. */
bool dvfs_generate_sets(dvfs_section *section, dvfs_generation_options options, bool *solved);

#endif
