#include "model/power_fit.h"

#include <math.h>

#define ALPHA_STEP 0.05
#define ALPHA_STEPS 400
#define REFINEMENTS 60

/* For a given alpha the other two terms are a straight-line fit. Speeds are taken relative to the
 * top one, which keeps their powers finite. */
static PowerFit fit_at(const dvfs_pstate *pstates, size_t count, double alpha)
{
    const double top = pstates[count - 1].speed;
    double mean_x = 0;
    double mean_y = 0;
    for (size_t i = 0; i < count; i++) {
        mean_x += pow(pstates[i].speed / top, alpha) / (double)count;
        mean_y += pstates[i].power / (double)count;
    }
    double xx = 0;
    double xy = 0;
    for (size_t i = 0; i < count; i++) {
        const double x = pow(pstates[i].speed / top, alpha) - mean_x;
        xx += x * x;
        xy += x * (pstates[i].power - mean_y);
    }
    const double slope = xy / xx;
    const double base = mean_y - slope * mean_x;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += pow(base + slope * pow(pstates[i].speed / top, alpha) - pstates[i].power, 2);
    return (PowerFit){alpha, slope / pow(top, alpha), base, sqrt(squares / (double)count)};
}

static PowerFit better(PowerFit best, PowerFit other)
{
    return other.rms_error < best.rms_error ? other : best;
}

static bool has_shape(const dvfs_pstate *pstates, size_t count)
{
    for (size_t i = 1; count >= 3 && i < count; i++)
        if (pstates[i].power != pstates[0].power)
            return true;
    return false;
}

PowerFit power_fit(const dvfs_pstate *pstates, size_t count)
{
    if (!has_shape(pstates, count))
        return (PowerFit){NAN, NAN, NAN, NAN};
    PowerFit best = fit_at(pstates, count, ALPHA_STEP);
    for (int step = 2; step <= ALPHA_STEPS; step++)
        best = better(best, fit_at(pstates, count, step * ALPHA_STEP));
    for (int halvings = 1; halvings <= REFINEMENTS; halvings++) {
        const double centre = best.alpha;
        const double reach = ldexp(ALPHA_STEP, -halvings);
        best = better(best, fit_at(pstates, count, centre - reach));
        best = better(best, fit_at(pstates, count, centre + reach));
    }
    if (fabs(best.static_power) < 1e-9 * pstates[count - 1].power)
        best.static_power = 0;
    return best;
}
