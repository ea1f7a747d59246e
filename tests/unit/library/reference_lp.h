/* Optima of small problems by plain linear programs, which share nothing with the library. A job
 * divides its time among the P-states, or among 48 speeds from min_speed to max_speed, which must
 * then be positive and finite. Over a range of 1 to 4 that overstates an energy by less than 0.1%.
 * Switches are free. Each optimum is INFINITY if no schedule meets every deadline. */
#ifndef TESTS_REFERENCE_LP_H
#define TESTS_REFERENCE_LP_H

#include <glpk.h>

#include "dvfsched/model.h"

/* When jobs can be cut to any width, and when they can only pause and migrate, which takes 2^jobs
 * columns for each interval. A processor with no job draws idle_power until the last deadline. */
double reference_fluid_optimum(const dvfs_problem *problem);
double reference_migrating_optimum(const dvfs_problem *problem);

/* The rest is for building such programs. Rows and columns count from 1. */
typedef struct {
    int rows[16];
    double values[16];
    int count;
} reference_column;

void reference_put(reference_column *column, int row, double value);

/* Returns the new column, which is not negative. */
int reference_add(glp_prob *lp, const reference_column *column, double cost);

/* Returns a new row, and one after it. The first adds up the time that the job runs; its sum must
 * be 0. Running costs the job's power less `saved_power`. */
int reference_add_job(glp_prob *lp, const dvfs_platform *platform, const dvfs_job *job,
                      double saved_power);

double reference_solve(glp_prob *lp);

#endif
