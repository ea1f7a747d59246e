#include "schedule/best/problem/cost_table.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "schedule/best/tuning.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double PENALTY = 1e9; /* times the cost at the top speed, for twice that speed */
static const double LARGEST = 1e200;

static dvfs_unit_cost unit_cost_at(const dvfs_curve *curve, double speed)
{
    const double top = curve->top;
    dvfs_unit_cost unit = {dvfs_curve_cost(curve, speed), dvfs_curve_price(curve, speed)};
    if (speed > top) {
        const double scale = fabs(unit.cost) + unit.price / top;
        const double penalty = PENALTY * (scale > 0 ? scale : 1);
        unit.cost += penalty * (speed / top - 1);
        unit.price += penalty * speed * speed / top;
    }
    return (dvfs_unit_cost){dvfs_min(unit.cost, LARGEST), dvfs_min(unit.price, LARGEST)};
}

bool dvfs_cost_table_init(dvfs_cost_table *costs, const dvfs_curve *curve, double typical,
                          dvfs_arena *arena)
{
    const int per_octave = 1 << DVFS_COST_TABLE_BITS;
    const int count = 2 * DVFS_COST_TABLE_OCTAVES * per_octave + 2;
    costs->rows = DVFS_NEW(arena, dvfs_unit_cost, (size_t)count);
    if (!costs->rows)
        return false;
    /* The top speed gets a row of its own, so that its penalty does not leak to slower speeds. */
    const double anchor = isfinite(curve->top) ? curve->top : 1;
    costs->reference = ldexp(anchor, ilogb(typical) - ilogb(anchor));
    for (int row = 0; row < count; row++) {
        const double mantissa = 1 + (double)(row % per_octave) / per_octave;
        const double level = ldexp(mantissa, row / per_octave - DVFS_COST_TABLE_OCTAVES);
        costs->rows[row] = unit_cost_at(curve, costs->reference / level);
    }
    return true;
}

dvfs_cost_table *dvfs_cost_tables_create(const dvfs_problem *problem, const dvfs_curves *distinct,
                                         double typical, dvfs_arena *arena)
{
    const size_t per_table = (distinct->count - 1) / MOST_COST_TABLES + 1;
    dvfs_cost_table shared[MOST_COST_TABLES];
    for (size_t first = 0; first < distinct->count; first += per_table)
        if (!dvfs_cost_table_init(&shared[first / per_table], &distinct->curves[first], typical,
                                  arena))
            return NULL;
    dvfs_cost_table *tables = DVFS_NEW(arena, dvfs_cost_table, problem->job_count);
    for (size_t j = 0; tables && j < problem->job_count; j++) {
        const dvfs_curve *own = dvfs_curve_of(distinct, &problem->jobs[j]);
        const size_t table = (size_t)(own - distinct->curves) / per_table;
        const dvfs_curve *similar = &distinct->curves[table * per_table];
        tables[j] = shared[table];
        if (own->top != similar->top)
            tables[j].reference *= own->top / similar->top;
    }
    return tables;
}
