/* Subgradient ascent: a price rises while its job demands more than it is supplied. */
#include "bound/tight/ascent.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/knapsack.h"
#include "bound/tight/relaxation.h"
#include "bound/tight/slot_choice.h"
#include "model/problem.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/parallel.h"

enum {
    STEPS_PER_THREAD = 5000 /* fewer in a round are not worth starting a thread for */
};

static const double ROUNDING = 1e-13; /* of the magnitudes of sums; it is taken off the bound */
static const double HIGHEST_PRICE = 1e280;
static const double EDGE_WEIGHT = 0.03; /* of a round in the running figures of a slot's edge */
static const float DIRECTION_WEIGHT = 0.04F; /* of a round in a price's direction */
static const float DAMPING = 0.3F; /* the round's own excess is added to that at this weight */
static const double INTERVAL_UNIT = 0.7; /* of the job's price_unit */
static const double SPAN_UNIT = 0.25;    /* of its price_unit times its fluid duration */

typedef struct dvfs_ascent_worker {
    dvfs_slot_choice slots;
    dvfs_knapsack knapsack;
} worker;

typedef struct {
    const dvfs_ascent *ascent;
    const dvfs_scope *scope;
    dvfs_time_rule rule;
    size_t threads;
    double step; /* 0 in the first round */
} ascent_round;

bool dvfs_ascent_init(dvfs_ascent *ascent, dvfs_relaxation *relaxation, size_t threads,
                      dvfs_arena *arena)
{
    const size_t useful = relaxation->multiplier_count / STEPS_PER_THREAD;
    const size_t count = dvfs_max_size(dvfs_min_size(threads, useful), 1);
    *ascent = (dvfs_ascent){
        .relaxation = relaxation, .workers = DVFS_NEW(arena, worker, count), .worker_count = count};
    bool ok = ascent->workers != NULL;
    for (size_t i = 0; ok && i < count; i++)
        ok = dvfs_slot_choice_init(&ascent->workers[i].slots, relaxation, arena) &&
             dvfs_knapsack_init(&ascent->workers[i].knapsack, relaxation->most_members,
                                relaxation->processors, arena);
    return ok;
}

/* `unit` lets a price rise from 0. */
static void adjust(dvfs_multiplier *m, float excess, double step, double unit)
{
    const float direction = m->direction + DIRECTION_WEIGHT * (excess - m->direction);
    /* Left to dwindle, it would become subnormal, which is slow. */
    m->direction = step > 0 && fabsf(direction) > 1e-20F ? direction : 0;
    const double change = step * (m->price + unit) * (m->direction + DAMPING * excess);
    if (step > 0)
        m->price = dvfs_clamp(m->price + change, 0, HIGHEST_PRICE);
}

static void choose_pieces(const ascent_round *round, dvfs_priced_job *job)
{
    const double *times = round->ascent->relaxation->times + job->first;
    double supplied = 0;
    for (size_t k = 0; k < job->interval_count; k++)
        supplied += job->multipliers[k].supply * (times[k + 1] - times[k]);
    const double excess = dvfs_max(1 - supplied / job->duration, -3);
    /* An excess that is small but steady, as at the top speed, still gets whole steps. */
    job->usual_excess += DIRECTION_WEIGHT * (fabs(excess) - job->usual_excess);
    const double scaled = dvfs_clamp(excess / (job->usual_excess + 1e-6), -3, 3);
    adjust(job->multipliers, (float)scaled, round->step, INTERVAL_UNIT * job->price_unit);
    const double price = job->multipliers->price;
    for (size_t k = 0; k < job->interval_count; k++) {
        job->multipliers[k].price = price;
        job->multipliers[k].demand = 1;
    }
    job->duration = dvfs_min(dvfs_priced_job_duration(job, price), dvfs_job_window(job->job));
    const double energy = dvfs_priced_job_energy(job, job->duration);
    job->value = energy + price * job->duration;
    job->magnitude = fabs(energy) + price * job->duration;
}

static void follow_edge(dvfs_slot_edge *edge, const double *times, double weight)
{
    const double deviation = times[edge->chosen] - edge->mean;
    edge->mean += weight * deviation;
    edge->variance = (1 - weight) * (edge->variance + weight * deviation * deviation);
}

static void choose_slot(const ascent_round *round, const worker *own, dvfs_priced_job *job)
{
    const double *times = round->ascent->relaxation->times;
    const double interval_unit = INTERVAL_UNIT * job->price_unit;
    const double span_unit = SPAN_UNIT * job->price_unit * job->fluid_duration;
    for (size_t i = 0; i < job->interval_count + job->span_count; i++) {
        dvfs_multiplier *m = &job->multipliers[i];
        if (m->moves)
            adjust(m, m->demand - m->supply, round->step,
                   i < job->interval_count ? interval_unit : span_unit);
    }
    dvfs_slot_choose(&own->slots, times, job);
    for (dvfs_slot_side side = 0; side < DVFS_SLOT_SIDES; side++)
        follow_edge(&job->edges[side], times + job->first, round->step > 0 ? EDGE_WEIGHT : 1);
}

static bool solve_jobs(void *context, size_t index, bool on_caller)
{
    (void)on_caller;
    const ascent_round *round = context;
    for (size_t i = index; i < round->scope->job_count; i += round->threads) {
        dvfs_priced_job *job = &round->ascent->relaxation->jobs[round->scope->jobs[i]];
        if (round->rule == DVFS_UNBROKEN)
            choose_slot(round, &round->ascent->workers[index], job);
        else
            choose_pieces(round, job);
    }
    return true;
}

static void solve_constraint(const dvfs_relaxation *r, dvfs_constraint *constraint,
                             dvfs_knapsack *knapsack)
{
    const uint32_t *members = &r->members[constraint->first_member];
    knapsack->count = 0;
    for (size_t i = 0; i < constraint->member_count; i++) {
        dvfs_multiplier *m = &r->multipliers[members[i]];
        m->supply = 0;
        if (m->price > 0 || m->demand > 0)
            knapsack->items[knapsack->count++] =
                (dvfs_knapsack_item){.id = members[i], .size = m->size, .value = m->price};
    }
    constraint->value = constraint->weight * dvfs_knapsack_solve(knapsack, constraint->room);
    for (size_t i = 0; i < knapsack->count; i++)
        r->multipliers[knapsack->items[i].id].supply = (float)knapsack->items[i].taken;
}

/* Neighbouring constraints write to the same cache lines, so each thread takes runs of them. */
static bool solve_constraints(void *context, size_t index, bool on_caller)
{
    (void)on_caller;
    const ascent_round *round = context;
    const dvfs_relaxation *r = round->ascent->relaxation;
    const size_t count = round->scope->constraint_count;
    const size_t run = 64;
    for (size_t first = index * run; first < count; first += round->threads * run)
        for (size_t i = first; i < dvfs_min_size(first + run, count); i++)
            solve_constraint(r, &r->constraints[round->scope->constraints[i]],
                             &round->ascent->workers[index].knapsack);
    return true;
}

/* Summed in one order, whatever the threads did. */
static double scope_value(const dvfs_relaxation *r, const dvfs_scope *scope)
{
    long double value = 0;
    for (size_t i = 0; i < scope->job_count; i++) {
        const dvfs_priced_job *job = &r->jobs[scope->jobs[i]];
        value += job->value - ROUNDING * job->magnitude;
    }
    for (size_t i = 0; i < scope->constraint_count; i++)
        value -= (1 + ROUNDING) * r->constraints[scope->constraints[i]].value;
    return isfinite((double)value) ? (double)value : -INFINITY;
}

static void mark_moving(const dvfs_relaxation *r, const dvfs_scope *scope, unsigned moves)
{
    for (size_t i = 0; i < scope->constraint_count; i++) {
        const dvfs_constraint *constraint = &r->constraints[scope->constraints[i]];
        for (size_t n = 0; n < constraint->member_count; n++)
            r->multipliers[r->members[constraint->first_member + n]].moves = moves & 1;
    }
}

size_t dvfs_scope_steps(const dvfs_relaxation *relaxation, const dvfs_scope *scope)
{
    size_t steps = 0;
    for (size_t i = 0; i < scope->job_count; i++) {
        const dvfs_priced_job *job = &relaxation->jobs[scope->jobs[i]];
        steps += job->interval_count + job->span_count;
    }
    return steps;
}

dvfs_ascent_result dvfs_ascend(dvfs_ascent *ascent, const dvfs_scope *scope, dvfs_ascent_plan plan)
{
    const size_t steps = dvfs_scope_steps(ascent->relaxation, scope);
    const size_t useful = dvfs_max_size(steps / STEPS_PER_THREAD, 1);
    ascent_round round = {ascent, scope, plan.rule, dvfs_min_size(ascent->worker_count, useful), 0};
    dvfs_ascent_result result = {-INFINITY, -INFINITY};
    mark_moving(ascent->relaxation, scope, 1);
    for (size_t i = 0; i < plan.rounds && result.best <= plan.enough; i++) {
        dvfs_run_tasks(round.threads, round.threads, solve_jobs, &round);
        dvfs_run_tasks(round.threads, round.threads, solve_constraints, &round);
        result.last = scope_value(ascent->relaxation, scope);
        result.best = dvfs_max(result.best, result.last);
        round.step = plan.first_step *
                     pow(plan.last_step / plan.first_step, (double)i / (double)plan.rounds);
        ascent->steps += (double)steps;
        if (ascent->report)
            ascent->report(ascent->report_context, ascent->steps);
    }
    mark_moving(ascent->relaxation, scope, 0);
    return result;
}
