/* A linear program to minimise, which may gain columns between solves. */
#ifndef DVFS_LP_LINEAR_PROGRAM_H
#define DVFS_LP_LINEAR_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t row;
    double value;
} dvfs_lp_entry;

/* A variable from 0 to `upper`. Every number is finite, and no row comes twice. */
typedef struct {
    double cost;
    double upper; /* positive; may be INFINITY */
    const dvfs_lp_entry *entries;
    size_t entry_count;
} dvfs_lp_column;

typedef enum {
    DVFS_LP_OPTIMAL,
    DVFS_LP_UNSOLVED, /* infeasible, out of steps, or in numerical trouble */
    DVFS_LP_NO_MEMORY,
} dvfs_lp_outcome;

typedef struct dvfs_lp dvfs_lp;

/* The sum of row i may be at most `limits[i]`. NULL when out of memory. A program must stay on the
 * thread that made it, which may have no other. */
dvfs_lp *dvfs_lp_create(const double *limits, size_t row_count);

/* Takes NULL. */
void dvfs_lp_free(dvfs_lp *lp);

/* Columns are numbered from 0. False when out of memory. */
bool dvfs_lp_add(dvfs_lp *lp, dvfs_lp_column column);

/* Start from the last basis, and take what it spends from `steps`: one for each pivot and entry.
 * After any outcome but DVFS_LP_OPTIMAL, the program must not be solved again. */
dvfs_lp_outcome dvfs_lp_solve(dvfs_lp *lp, double *steps);

/* These two describe the last optimum. A later column's value is 0. A row's price is what a further
 * unit of its limit would save. */
double dvfs_lp_value(const dvfs_lp *lp, size_t index);
double dvfs_lp_price(const dvfs_lp *lp, size_t row);

#endif
