#include "schedule/best/tariff.h"

#include <math.h>
#include <stdbool.h>

#include "model/curve.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double FINE = 1e9; /* times the cost at the top speed, for twice that speed */
static const double LARGEST = 1e200;

static dvfs_rate rate_at(const dvfs_curve *curve, double speed, double top)
{
    dvfs_rate rate = {dvfs_curve_cost(curve, speed), dvfs_curve_price(curve, speed)};
    if (speed > top) {
        const double scale = fabs(rate.cost) + rate.price / top;
        const double fine = FINE * (scale > 0 ? scale : 1);
        rate.cost += fine * (speed / top - 1);
        rate.price += fine * speed * speed / top;
    }
    return (dvfs_rate){dvfs_min(rate.cost, LARGEST), dvfs_min(rate.price, LARGEST)};
}

bool dvfs_tariff_init(dvfs_tariff *tariff, const dvfs_curve *curve, double typical, double top,
                      dvfs_arena *arena)
{
    const int per_octave = 1 << DVFS_TARIFF_BITS;
    const int count = 2 * DVFS_TARIFF_OCTAVES * per_octave + 2;
    tariff->rows = DVFS_NEW(arena, dvfs_rate, (size_t)count);
    if (!tariff->rows)
        return false;
    /* The top speed gets a row of its own, so that its fine does not leak to slower speeds. */
    const double unit = isfinite(top) ? top : 1;
    tariff->reference = ldexp(unit, ilogb(typical) - ilogb(unit));
    for (int row = 0; row < count; row++) {
        const double mantissa = 1 + (double)(row % per_octave) / per_octave;
        const double level = ldexp(mantissa, row / per_octave - DVFS_TARIFF_OCTAVES);
        tariff->rows[row] = rate_at(curve, tariff->reference / level, top);
    }
    return true;
}
