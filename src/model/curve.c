#include "model/curve.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "support/arena.h"
#include "support/numeric.h"

static bool lies_above(dvfs_pstate left, dvfs_pstate middle, dvfs_pstate right)
{
    const double share = (middle.speed - left.speed) / (right.speed - left.speed);
    const double chord = left.power + share * (right.power - left.power);
    return middle.power - chord > 1e-13 * fabs(chord);
}

bool dvfs_curve_init(dvfs_curve *curve, const dvfs_platform *platform, dvfs_arena *arena)
{
    dvfs_pstate *hull = DVFS_NEW(arena, dvfs_pstate, platform->pstate_count);
    if (!hull)
        return false;
    const double cheapest = dvfs_platform_cheapest_speed(platform);
    size_t count = 0;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        dvfs_pstate pstate = platform->pstates[i];
        pstate.power -= platform->idle_power;
        while (count >= 2 && lies_above(hull[count - 2], hull[count - 1], pstate))
            count--;
        if (pstate.speed >= cheapest)
            hull[count++] = pstate;
    }
    *curve = (dvfs_curve){.alpha = platform->alpha,
                          .coefficient = platform->coefficient,
                          .surplus = platform->static_power - platform->idle_power,
                          .cheapest = cheapest,
                          .top = dvfs_platform_top_speed(platform),
                          .hull = hull,
                          .hull_count = count};
    return true;
}

size_t dvfs_curve_state_for(const dvfs_curve *curve, double speed)
{
    size_t low = 0;
    size_t high = curve->hull_count - 1;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (curve->hull[middle].speed < speed)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double dvfs_curve_step_price(const dvfs_curve *curve, size_t faster)
{
    const dvfs_pstate low = curve->hull[faster - 1];
    const dvfs_pstate high = curve->hull[faster];
    return dvfs_max((high.power * low.speed - low.power * high.speed) / (high.speed - low.speed),
                    0);
}

double dvfs_curve_cost(const dvfs_curve *curve, double speed)
{
    const double used = dvfs_clamp(speed, curve->cheapest, curve->top);
    if (!curve->hull_count)
        return curve->coefficient * pow(used, curve->alpha - 1) + curve->surplus / used;
    const size_t state = dvfs_curve_state_for(curve, used);
    const dvfs_pstate faster = curve->hull[state];
    const double price = state ? dvfs_curve_step_price(curve, state) : 0;
    return faster.power / faster.speed - price * (1 / used - 1 / faster.speed);
}

double dvfs_curve_price(const dvfs_curve *curve, double speed)
{
    const double used = dvfs_min(speed, curve->top);
    if (used <= curve->cheapest)
        return 0;
    if (curve->hull_count)
        return dvfs_curve_step_price(curve, dvfs_curve_state_for(curve, used));
    const double dynamic = curve->coefficient * pow(used, curve->alpha);
    return dvfs_max((curve->alpha - 1) * dynamic - curve->surplus, 0);
}
