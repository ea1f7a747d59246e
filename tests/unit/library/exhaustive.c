/* Branch and bound on precedences. Jobs that overload the machine at some moment cannot all
 * overlap, so one of them must end before another starts. Each set of precedences is a convex
 * program, which a plain barrier method solves. */
#include "exhaustive.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum {
    N = EXHAUSTIVE_JOBS,
    TIMES = 2 * N, /* job j starts at time 2j and ends at time 2j + 1 */
    ZERO = TIMES,  /* a further time, fixed at 0 */
    MOST_OPEN = 1024,
    SEEN_ROOM = 1 << 17, /* above the 130,023 orders on six things */
};

/* Bit N * i + j says that job i ends before job j starts. */
typedef uint64_t order;

static bool before(order o, size_t i, size_t j)
{
    return o >> (N * i + j) & 1;
}

static order with_arc(order o, size_t from, size_t to)
{
    order closed = o;
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++)
            if ((i == from || before(o, i, from)) && (j == to || before(o, to, j)))
                closed |= (order)1 << (N * i + j);
    return closed;
}

typedef struct {
    const dvfs_problem *problem;
    order arcs;
    double weight; /* of each logarithm */
    double gradient[TIMES + 1];
    double hessian[TIMES + 1][TIMES + 1];
    double energy;
} barrier;

static void add_term(barrier *b, size_t early, size_t late, double slope, double curvature)
{
    b->gradient[late] += slope;
    b->gradient[early] -= slope;
    b->hessian[late][late] += curvature;
    b->hessian[early][early] += curvature;
    b->hessian[early][late] -= curvature;
    b->hessian[late][early] -= curvature;
}

static bool add_wall(barrier *b, size_t early, size_t late, double slack)
{
    add_term(b, early, late, -b->weight / slack, b->weight / (slack * slack));
    return slack > 0;
}

/* False outside the feasible region. */
static bool evaluate(barrier *b, const double *x)
{
    const dvfs_platform *platform = &b->problem->platform;
    *b = (barrier){.problem = b->problem, .arcs = b->arcs, .weight = b->weight};
    bool inside = true;
    for (size_t j = 0; j < b->problem->job_count; j++) {
        const dvfs_job *job = &b->problem->jobs[j];
        const double p = x[2 * j + 1] - x[2 * j];
        const double power =
            (double)job->size * platform->coefficient * pow(job->work / p, platform->alpha);
        b->energy += power * p;
        add_term(b, 2 * j, 2 * j + 1, (1 - platform->alpha) * power,
                 platform->alpha * (platform->alpha - 1) * power / p);
        inside &= p > 0 && add_wall(b, ZERO, 2 * j, x[2 * j] - job->release) &&
                  add_wall(b, 2 * j + 1, ZERO, job->deadline - x[2 * j + 1]);
        for (size_t i = 0; i < b->problem->job_count; i++)
            inside &=
                !before(b->arcs, i, j) || add_wall(b, 2 * i + 1, 2 * j, x[2 * j] - x[2 * i + 1]);
    }
    return inside;
}

/* Returns the Newton decrement, squared. */
static double newton_step(barrier b, size_t size, double *step)
{
    double decrement = 0;
    for (size_t k = 0; k < size; k++) {
        decrement += b.gradient[k] * b.gradient[k] / b.hessian[k][k];
        for (size_t i = k + 1; i < size; i++) {
            const double factor = b.hessian[i][k] / b.hessian[k][k];
            b.gradient[i] -= factor * b.gradient[k];
            for (size_t c = k; c < size; c++)
                b.hessian[i][c] -= factor * b.hessian[k][c];
        }
    }
    for (size_t k = size; k-- > 0;) {
        step[k] = -b.gradient[k];
        for (size_t c = k + 1; c < size; c++)
            step[k] -= b.hessian[k][c] * step[c];
        step[k] /= b.hessian[k][k];
    }
    return decrement;
}

/* Halves each step until it stays well inside, and does not pass the minimum along it by much. */
static void centre(barrier *b, double *x)
{
    const size_t size = 2 * b->problem->job_count;
    evaluate(b, x);
    for (int iteration = 0; iteration < 500; iteration++) {
        double step[TIMES];
        double from[TIMES];
        const double decrement = newton_step(*b, size, step);
        if (!(decrement > 0.1 * b->weight))
            return;
        memcpy(from, x, sizeof from);
        double slope = INFINITY;
        for (int halvings = 0; halvings < 60 && !(slope <= 0.5 * decrement); halvings++) {
            for (size_t i = 0; i < size; i++)
                x[i] = from[i] + ldexp(step[i], -halvings);
            slope = evaluate(b, x) ? 0 : INFINITY;
            for (size_t i = 0; i < size; i++)
                slope += b->gradient[i] * step[i];
        }
    }
}

/* Short slots about the middle of what each job's precedences leave it. False if they leave none.
 */
static bool start_inside(const dvfs_problem *problem, order arcs, double *x)
{
    double narrowest = INFINITY;
    double depths[N] = {0};
    for (size_t j = 0; j < problem->job_count; j++) {
        double low = problem->jobs[j].release;
        double high = problem->jobs[j].deadline;
        for (size_t i = 0; i < problem->job_count; i++) {
            low = before(arcs, i, j) ? fmax(low, problem->jobs[i].release) : low;
            high = before(arcs, j, i) ? fmin(high, problem->jobs[i].deadline) : high;
            depths[j] += before(arcs, i, j);
        }
        x[2 * j] = (low + high) / 2;
        narrowest = fmin(narrowest, high - low);
    }
    for (size_t j = 0; j < problem->job_count; j++) {
        x[2 * j] += (depths[j] - 3) * narrowest / 7;
        x[2 * j + 1] = x[2 * j] + narrowest / 8;
    }
    return narrowest > 0;
}

/* INFINITY when the precedences cannot be met for less than `ceiling`. */
static double relax(const dvfs_problem *problem, order arcs, double ceiling, double *x)
{
    barrier b = {.problem = problem, .arcs = arcs};
    if (!start_inside(problem, arcs, x))
        return INFINITY;
    evaluate(&b, x);
    for (b.weight = b.energy / 100; b.weight > 1e-10 * b.energy; b.weight /= 8) {
        centre(&b, x);
        if (b.energy - 40 * b.weight > ceiling)
            return INFINITY;
    }
    return b.energy < ceiling ? b.energy : INFINITY;
}

/* The jobs that run at some overloaded moment, as bits; 0 if there is none. */
static unsigned find_overload(const dvfs_problem *problem, const double *x)
{
    for (size_t j = 0; j < problem->job_count; j++) {
        unsigned running = 0;
        size_t load = 0;
        for (size_t i = 0; i < problem->job_count; i++) {
            if (x[2 * i] > x[2 * j] || x[2 * i + 1] <= x[2 * j])
                continue;
            running |= 1U << i;
            load += problem->jobs[i].size;
            if (load > problem->platform.processors)
                return running;
        }
    }
    return 0;
}

static bool is_new(order *seen, order arcs)
{
    size_t at = (size_t)(arcs * 0x9e3779b97f4a7c15U >> 40) % SEEN_ROOM;
    while (seen[at] && seen[at] != arcs)
        at = (at + 1) % SEEN_ROOM;
    const bool fresh = !seen[at];
    seen[at] = arcs;
    return fresh;
}

double exhaustive_optimum(const dvfs_problem *problem, double ceiling)
{
    static order seen[SEEN_ROOM];
    memset(seen, 0, sizeof seen);
    order open[MOST_OPEN] = {0};
    double least = INFINITY;
    for (size_t count = 1; count > 0;) {
        const order arcs = open[--count];
        double x[TIMES] = {0};
        const double energy = relax(problem, arcs, fmin(ceiling, least * (1 - 1e-7)), x);
        const unsigned crowd = isinf(energy) ? 0 : find_overload(problem, x);
        least = crowd ? least : fmin(least, energy);
        for (size_t i = 0; i < N; i++)
            for (size_t j = 0; j < N; j++)
                if (i != j && crowd >> i & crowd >> j & 1 && is_new(seen, with_arc(arcs, i, j)))
                    open[count++] = with_arc(arcs, i, j);
    }
    return least;
}
