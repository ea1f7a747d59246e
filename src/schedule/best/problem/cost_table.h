/* A curve as a table, for the searches: one lookup serves every alpha and every kind
 * of platform. It is indexed by level, which is time per unit of work. Levels too short for the top
 * speed cost so much that no saving elsewhere pays for them. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_COST_TABLE_H
#define DVFS_SCHEDULE_BEST_PROBLEM_COST_TABLE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "support/arena.h"
#include "support/numeric.h"

enum {
    DVFS_COST_TABLE_BITS = 7,    /* of the mantissa that pick a row; errors are about 5e-5 */
    DVFS_COST_TABLE_OCTAVES = 32 /* on each side of the reference */
};

typedef struct {
    double cost;  /* energy per unit of work */
    double price; /* minus its derivative by level */
} dvfs_unit_cost;

typedef struct {
    dvfs_unit_cost *rows;
    double reference; /* the speed in the middle of the table */
} dvfs_cost_table;

/* `typical` is about the speed that jobs will have. False when out of memory. */
bool dvfs_cost_table_init(dvfs_cost_table *costs, const dvfs_curve *curve, double typical,
                          dvfs_arena *arena);

/* A table for each job, whose curve is one of `distinct`; NULL when out of memory. Where there are
 * many curves, similar ones share their rows, scaled to each job's own top speed. */
dvfs_cost_table *dvfs_cost_tables_create(const dvfs_problem *problem, const dvfs_curves *distinct,
                                         double typical, dvfs_arena *arena);

static inline dvfs_unit_cost dvfs_cost_table_lookup(const dvfs_cost_table *costs, double level)
{
    const double edge = (double)((uint64_t)1 << DVFS_COST_TABLE_OCTAVES);
    const double scaled = dvfs_clamp(level * costs->reference, 1 / edge, edge);
    const int shift = 52 - DVFS_COST_TABLE_BITS;
    uint64_t bits;
    memcpy(&bits, &scaled, sizeof bits);
    const uint64_t first = (uint64_t)(1023 - DVFS_COST_TABLE_OCTAVES) << DVFS_COST_TABLE_BITS;
    const dvfs_unit_cost *row = &costs->rows[(bits >> shift) - first];
    const uint64_t one = (uint64_t)1 << shift;
    const double part = (double)(int64_t)(bits & (one - 1)) * (1 / (double)one);
    return (dvfs_unit_cost){row[0].cost + part * (row[1].cost - row[0].cost),
                            row[0].price + part * (row[1].price - row[0].price)};
}

#endif
