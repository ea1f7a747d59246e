#include "schedule/retime/program.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "model/curve.h"
#include "schedule/retime/system.h"
#include "support/arena.h"
#include "support/numeric.h"

enum {
    MOST_ITERATIONS = 120
};

static const double TO_BOUNDARY = 0.99;
static const double MOST_SHRINKING = 0.5; /* of a job's time in one step, for Newton's sake */

/* On the central path, slack * price and breach * breach_price both equal the limit's weight * mu.
 */
typedef struct {
    double price;
    double breach; /* how far a limit with a penalty is broken; its slack is counted after that */
    double breach_price; /* penalty less price */
    double stiffness;
    double drift;
    double price_step;
    double slack_step;
    double breach_step;
} multiplier;

typedef struct {
    double primal;
    double dual;
} step_lengths;

static multiplier centre(dvfs_limit *limit)
{
    if (isinf(limit->penalty))
        return (multiplier){.price = limit->weight / limit->slack};
    const double margin = fabs(limit->slack);
    const double unit = limit->weight / limit->penalty;
    const double root = hypot(margin, 2 * unit);
    const double small = unit + 2 * unit * unit / (root + margin);
    const double breach = limit->slack > 0 ? small : small + margin;
    limit->slack = limit->slack > 0 ? small + margin : small;
    return (multiplier){.price = limit->weight / limit->slack,
                        .breach = breach,
                        .breach_price = limit->weight / breach};
}

static void linearise(dvfs_program *program, multiplier *multipliers, double mu)
{
    for (size_t s = 0; s < program->sum_count; s++) {
        program->sums[s].curvature = 0;
        program->sums[s].pull = -program->sums[s].slope;
    }
    for (const dvfs_load *load = program->loads; load < program->loads + program->load_count;
         load++) {
        const dvfs_curve *curve = load->curve;
        const double computing = load->time - load->waiting;
        const double power =
            load->size * curve->coefficient * pow(load->work / computing, curve->alpha);
        const double ratio = load->time / computing;
        dvfs_sum *sum = &program->sums[load->sum];
        sum->pull = power * (curve->alpha * ratio - 1) - load->size * curve->surplus;
        sum->curvature = curve->alpha * power * ((curve->alpha + 1) * ratio - 2) / computing;
    }
    for (size_t i = 0; i < program->limit_count; i++) {
        const dvfs_limit *limit = &program->limits[i];
        multiplier *own = &multipliers[i];
        const double per_price = 1 / own->price;
        const double per_breach_price = own->breach_price > 0 ? 1 / own->breach_price : 0;
        own->stiffness = 1 / (limit->slack * per_price + own->breach * per_breach_price);
        own->drift =
            mu * limit->weight * (per_price - per_breach_price) - limit->slack + own->breach;
        program->sums[limit->sum].curvature += own->stiffness;
        program->sums[limit->sum].pull += limit->sign * (own->price + own->stiffness * own->drift);
    }
}

static void keep_positive(double *length, double value, double step)
{
    if (*length * step < -TO_BOUNDARY * value)
        *length = -TO_BOUNDARY * value / step;
}

static step_lengths find_lengths(const dvfs_program *program, multiplier *multipliers, double mu)
{
    step_lengths lengths = {1, 1};
    for (const dvfs_load *load = program->loads; load < program->loads + program->load_count;
         load++)
        keep_positive(&lengths.primal, MOST_SHRINKING * (load->time - load->waiting),
                      program->sums[load->sum].step);
    for (size_t i = 0; i < program->limit_count; i++) {
        const dvfs_limit *limit = &program->limits[i];
        multiplier *own = &multipliers[i];
        const double step = limit->sign * program->sums[limit->sum].step;
        own->price_step = own->stiffness * (own->drift - step);
        if (own->breach_price > 0) {
            own->breach_step =
                (mu * limit->weight + own->breach * own->price_step) / own->breach_price -
                own->breach;
            keep_positive(&lengths.primal, own->breach, own->breach_step);
            keep_positive(&lengths.dual, own->breach_price, -own->price_step);
        }
        own->slack_step = step + own->breach_step;
        keep_positive(&lengths.primal, limit->slack, own->slack_step);
        keep_positive(&lengths.dual, own->price, own->price_step);
    }
    return lengths;
}

/* Returns the duality gap. */
static double take_step(dvfs_program *program, multiplier *multipliers, step_lengths lengths)
{
    double gap = 0;
    for (size_t i = 0; i < program->limit_count; i++) {
        multiplier *own = &multipliers[i];
        program->limits[i].slack += lengths.primal * own->slack_step;
        own->breach += lengths.primal * own->breach_step;
        own->price += lengths.dual * own->price_step;
        own->breach_price -= own->breach_price > 0 ? lengths.dual * own->price_step : 0;
        gap += program->limits[i].slack * own->price + own->breach * own->breach_price;
    }
    for (dvfs_load *load = program->loads; load < program->loads + program->load_count; load++)
        load->time += lengths.primal * program->sums[load->sum].step;
    return gap;
}

/* The energy that the quadratic model of the loads may have misjudged in the last step. */
static double model_error(const dvfs_program *program)
{
    double sum = 0;
    for (const dvfs_load *load = program->loads; load < program->loads + program->load_count;
         load++) {
        const dvfs_sum *own = &program->sums[load->sum];
        sum += own->curvature * own->step * own->step *
               dvfs_min(fabs(own->step) / (load->time - load->waiting), 1);
    }
    return sum;
}

bool dvfs_program_solve(dvfs_program *program, double tolerance, double *variables, double *steps,
                        dvfs_arena *arena)
{
    multiplier *multipliers = DVFS_NEW(arena, multiplier, program->limit_count);
    double *direction = DVFS_NEW(arena, double, program->variable_count);
    dvfs_system *system =
        dvfs_system_create(program->variable_count, program->sums, program->sum_count, arena);
    if (!system)
        return false;
    double weight = 0;
    for (size_t i = 0; i < program->limit_count; i++) {
        multipliers[i] = centre(&program->limits[i]);
        weight += program->limits[i].weight * (multipliers[i].breach_price > 0 ? 2 : 1);
    }
    const double cost = dvfs_system_cost(system) + 30 * (double)program->limit_count;
    *steps += 5 * cost;
    double mu = 0.5;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        *steps += cost;
        linearise(program, multipliers, mu);
        if (!dvfs_system_solve(system, direction))
            break;
        const step_lengths lengths = find_lengths(program, multipliers, mu);
        for (size_t v = 0; v < program->variable_count; v++)
            variables[v] += lengths.primal * direction[v];
        const double gap = take_step(program, multipliers, lengths);
        const double error = dvfs_max(gap, model_error(program));
        const double blocked = 1 - dvfs_min(lengths.primal, lengths.dual);
        if (!(error > tolerance) && blocked < 0.5)
            break;
        mu = dvfs_min(mu, dvfs_clamp(blocked * blocked, 0.05, 0.7) * error / weight);
    }
    return true;
}
