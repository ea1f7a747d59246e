/* A job's energy against its time, as straight steps between points of its cost curve. */
#ifndef DVFS_SCHEDULE_BEST_MIGRATION_COST_STEPS_H
#define DVFS_SCHEDULE_BEST_MIGRATION_COST_STEPS_H

#include <stddef.h>

#include "schedule/best/migration/section.h"

enum {
    DVFS_MOST_COST_STEPS = 32
};

typedef struct {
    size_t count;
    double times[DVFS_MOST_COST_STEPS + 1]; /* rising; the job must get the first */
    /* What a second of step i saves each processor. INFINITY if the job cannot finish without it.
     */
    double prices[DVFS_MOST_COST_STEPS];
    double typical_price; /* the same near its ideal time; 0 only if it has one speed */
    double room;          /* the time that its window has in the section */
} dvfs_cost_steps;

/* The points hold the job's present time and its ideal one. They lie `spacing` apart near the
 * present one, in the logarithm of the price, and twice as far with each further point. */
void dvfs_cost_steps_fill(dvfs_cost_steps *steps, const dvfs_section *section,
                          const dvfs_section_job *job, double spacing);

#endif
