/* The most valuable set of jobs that fit on the machine together. */
#ifndef DVFS_BOUND_KNAPSACK_H
#define DVFS_BOUND_KNAPSACK_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"
#include "support/keyed.h"

typedef struct {
    size_t id; /* the caller's */
    size_t size;
    double value; /* not negative */
    double taken; /* the answer, from 0 to 1 */
} dvfs_knapsack_item;

typedef struct {
    dvfs_knapsack_item *items; /* the caller fills these */
    size_t count;
    dvfs_keyed *order;
    double *table;
    size_t table_room;
} dvfs_knapsack;

/* False when out of memory. */
bool dvfs_knapsack_init(dvfs_knapsack *knapsack, size_t most_items, size_t processors,
                        dvfs_arena *arena);

/* Set what is taken of each item, and return its value, which no set that fits in `room` exceeds.
 * Where items times room is large, one narrow item may be taken in part. Room that is left goes to
 * items of no value, in their order. */
double dvfs_knapsack_solve(dvfs_knapsack *knapsack, size_t room);

#endif
