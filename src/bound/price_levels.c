#include "bound/price_levels.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/flow.h"
#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/numeric.h"

static const double LOWEST_PRICE = 1e-250; /* anything less counts as 0 */
static const double HIGHEST_PRICE = 1e250;
/* With no top speed, this many times the speed that any job needs alone stands in for it. */
static const double FAR_FASTER = 1e9;

/* The price at which the job runs at the top speed. */
static double top_price(const dvfs_curve *curve, const dvfs_job *job)
{
    if (isfinite(curve->top_speed))
        return dvfs_curve_price(curve, curve->top);
    const double needed = dvfs_max(job->work / dvfs_job_window(job), 1);
    return dvfs_curve_price(curve, dvfs_job_rate(job, FAR_FASTER * needed));
}

bool dvfs_price_levels_init(dvfs_price_levels *levels, const dvfs_problem *problem,
                            const dvfs_curves *curves, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    *levels = (dvfs_price_levels){
        .curves = DVFS_NEW(arena, const dvfs_curve *, count),
        .highest = 2 * LOWEST_PRICE,
        .job_levels = DVFS_NEW(arena, double, count),
        .demands = {DVFS_NEW(arena, double, count), DVFS_NEW(arena, double, count)}};
    if (arena->failed)
        return false;
    for (size_t j = 0; j < count; j++) {
        levels->curves[j] = dvfs_curve_of(curves, &problem->jobs[j]);
        levels->job_levels[j] = DVFS_LEVEL_NO_PRICE;
        const double price = 2 * top_price(levels->curves[j], &problem->jobs[j]);
        levels->highest = fmax(levels->highest, fmin(price, HIGHEST_PRICE));
    }
    return true;
}

double dvfs_price_levels_price(const dvfs_price_levels *levels, double level)
{
    if (level >= DVFS_LEVEL_NO_PRICE)
        return 0;
    const double fall = dvfs_max(level - DVFS_LEVEL_TOP_SPEED, 0);
    return exp((1 - fall) * log(levels->highest) + fall * log(LOWEST_PRICE));
}

/* One end of a bracket around the level that is sought. */
typedef struct {
    double level;
    double excess;   /* of the demands over the capacity */
    double *demands; /* per job of the subproblem */
} bracket_end;

typedef struct {
    const dvfs_price_levels *levels;
    const dvfs_subproblem *sub;
    double capacity;
    bracket_end low;
    bracket_end high;
} bracket;

/* Set the subproblem's demands for a level within the bracket, and return their excess. */
static double excess_at(const bracket *b, double level)
{
    const double price = dvfs_price_levels_price(b->levels, level);
    const double multiple = dvfs_min(level, 1) + dvfs_max(level - DVFS_LEVEL_NO_PRICE, 0);
    double total = 0;
    for (size_t j = 0; j < b->sub->job_count; j++) {
        dvfs_subproblem_job *job = &b->sub->jobs[j];
        job->demand = b->low.demands[j];
        if (job->demand < b->high.demands[j]) {
            const double speed = dvfs_curve_speed_at_price(b->levels->curves[job->index], price);
            const double wanted = multiple * job->work / speed - job->time_outside;
            job->demand = dvfs_clamp(job->size * wanted, job->demand, b->high.demands[j]);
        }
        total += job->demand;
    }
    return total - b->capacity;
}

/* Move one end of the bracket to `level`, and return the excess there. */
static double narrow(bracket *b, double level)
{
    const double excess = excess_at(b, level);
    bracket_end *end = excess < 0 ? &b->low : &b->high;
    end->level = level;
    end->excess = excess;
    for (size_t j = 0; j < b->sub->job_count; j++)
        end->demands[j] = b->sub->jobs[j].demand;
    return excess;
}

static bool lies_within(const bracket *b, double level)
{
    return level > b->low.level && level < b->high.level;
}

/* From no time at all to all the time that each job can use. */
static void open_bracket(bracket *b)
{
    b->low = (bracket_end){0, -b->capacity, b->levels->demands[0]};
    b->high = (bracket_end){DVFS_LEVEL_NO_PRICE + 1, -b->capacity, b->levels->demands[1]};
    for (size_t j = 0; j < b->sub->job_count; j++) {
        const dvfs_subproblem_job *job = &b->sub->jobs[j];
        const double cheapest = b->levels->curves[job->index]->cheapest;
        const double multiple = (job->time_outside + job->time_inside) * cheapest / job->work;
        b->low.demands[j] = 0;
        b->high.demands[j] = job->size * job->time_inside;
        b->high.excess += b->high.demands[j];
        b->high.level = dvfs_max(b->high.level, DVFS_LEVEL_NO_PRICE + multiple);
    }
}

/* How far from the low end to the high one the excess is 0, if it is linear between them. */
static double root_share(double low_excess, double high_excess)
{
    return high_excess > 0 ? low_excess / (low_excess - high_excess) : 1;
}

/* False position, in the Illinois form. Demand jumps at a P-state's price, where that method is
 * slow, so a step that fails to halve the excess is followed by a bisection. */
static void close_bracket(bracket *b)
{
    const bracket_end *moved_last = NULL;
    double weight = 1; /* of the end that did not move */
    bool bisect = false;
    for (int round = 0; round < 200; round++) {
        const double least = dvfs_min(-b->low.excess, b->high.excess);
        const double width = b->high.level - b->low.level;
        if (least <= 1e-14 * b->capacity || width <= 1e-14 * b->high.level)
            return;
        const double share = moved_last == &b->low
                                 ? root_share(b->low.excess, weight * b->high.excess)
                                 : root_share(weight * b->low.excess, b->high.excess);
        const double guess = b->low.level + share * width;
        const double excess =
            narrow(b, !bisect && lies_within(b, guess) ? guess : b->low.level + width / 2);
        const bracket_end *moved = excess < 0 ? &b->low : &b->high;
        weight = moved == moved_last ? weight / 2 : 1;
        moved_last = moved;
        bisect = !bisect && fabs(excess) > least / 2;
    }
}

double dvfs_price_levels_balance(const dvfs_price_levels *levels, const dvfs_subproblem *sub,
                                 double capacity, double low, double high)
{
    bracket b = {.levels = levels, .sub = sub, .capacity = capacity};
    open_bracket(&b);
    /* At a P-state's price, the level may lie a rounding outside the limits that are given. */
    const double first_tries[] = {low * (1 - 1e-13), high * (1 + 1e-13), DVFS_LEVEL_TOP_SPEED,
                                  DVFS_LEVEL_NO_PRICE};
    for (size_t i = 0; i < sizeof first_tries / sizeof *first_tries; i++)
        if (lies_within(&b, first_tries[i]))
            narrow(&b, first_tries[i]);
    close_bracket(&b);
    const double share = root_share(b.low.excess, b.high.excess);
    const double level = dvfs_clamp(b.low.level + share * (b.high.level - b.low.level), low, high);
    for (size_t j = 0; j < sub->job_count; j++) {
        sub->jobs[j].demand = b.low.demands[j] + share * (b.high.demands[j] - b.low.demands[j]);
        levels->job_levels[sub->jobs[j].index] = level;
    }
    return level;
}
