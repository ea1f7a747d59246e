/* A schedule that ends at T meets deadlines that are cut to T. After the last release, the fluid
 * bound for those deadlines plus the resting energy until T is convex in T, and the prices of any
 * one T give a line that lies below it everywhere. Bisection finds lines on both sides of the
 * minimum, and the lowest point above both is the bound. */
#include "bound/last_finish.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/fluid_bound.h"
#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* The fluid programs solved, and the pairs that they may have in all beyond the fewest. */
enum {
    FEWEST_TRIES = 3,
    MOST_TRIES = 50,
    PAIRS_PER_JOB = 20, /* what a job costs besides its pairs */
    PAIR_BUDGET = 4000000,
};

typedef struct {
    double end;
    double energy;
    double slope;
} tangent;

typedef struct {
    const dvfs_problem *problem;
    const dvfs_curves *curves;
    dvfs_settings settings;
    dvfs_job *jobs; /* the problem's, with their deadlines cut */
    dvfs_keyed *by_price;
    double first_release;
    double last_release;
    double resting_power; /* of the whole machine */
    double low;           /* the best end lies between these */
    double high;
    tangent
        falling;    /* at the latest end tried that is too early; its slope is 0 if there is none */
    tangent rising; /* at the earliest end tried that is late enough */
    size_t pairs;
    dvfs_last_finish *bound;
} search;

/* What the jobs would save in a further second at `end`, if the dearest filled the machine. */
static double saving_at(search *s, const double *prices, double end)
{
    size_t count = 0;
    for (size_t j = 0; j < s->problem->job_count; j++)
        if (s->problem->jobs[j].deadline >= end && prices[j] > 0)
            s->by_price[count++] = (dvfs_keyed){-prices[j], j};
    dvfs_keyed_sort(s->by_price, count);
    double saving = 0;
    size_t free = s->problem->platform.processors;
    for (size_t i = 0; i < count; i++) {
        const size_t j = s->by_price[i].index;
        const size_t taken = dvfs_min_size(s->problem->jobs[j].size, free);
        saving += (double)taken * prices[j];
        free -= taken;
    }
    return saving;
}

static double energy_on(tangent line, double end)
{
    return line.energy + line.slope * (end - line.end);
}

/* The lowest point above the tangents, for ends that are possible. */
static double least_energy(const search *s)
{
    const double earliest = s->bound->earliest;
    if (s->falling.slope == 0)
        return energy_on(s->rising, earliest);
    /* The mix of the two whose slope is 0 lies below the higher, wherever rounding puts that. */
    const double share = s->rising.slope / (s->rising.slope - s->falling.slope);
    const double crossing =
        share * s->falling.energy + (1 - share) * energy_on(s->rising, s->falling.end);
    return dvfs_max(crossing, energy_on(s->rising, earliest));
}

static void learn(search *s, const dvfs_fluid_bound *fluid, double end)
{
    const tangent line = {end, s->resting_power * (end - s->first_release) + fluid->above_resting,
                          s->resting_power - saving_at(s, fluid->prices, end)};
    const bool usable = isfinite(line.energy) && isfinite(line.slope);
    if (fluid->infeasible) {
        s->bound->earliest = s->low = end;
    } else if (!usable || line.slope < 0) {
        s->low = end;
        s->falling = usable ? line : s->falling;
    } else {
        s->high = end;
        s->rising = line;
    }
    /* With no rising tangent, the end tried is the last deadline, and no end is later. */
    if (s->rising.energy > -INFINITY)
        s->bound->energy = dvfs_max(s->bound->energy, least_energy(s));
    else if (usable)
        s->bound->energy = line.energy;
}

static bool try_end(search *s, double end)
{
    dvfs_problem cut = *s->problem;
    cut.jobs = s->jobs;
    for (size_t j = 0; j < cut.job_count; j++) {
        s->jobs[j] = s->problem->jobs[j];
        s->jobs[j].deadline = dvfs_min(s->jobs[j].deadline, end);
    }
    dvfs_arena arena = {0};
    dvfs_fluid_bound fluid;
    const bool ok =
        dvfs_fluid_bound_solve(&cut, s->curves, &s->settings, DVFS_FLUID_PRICES, &fluid, &arena);
    if (ok) {
        s->pairs += fluid.pairs + PAIRS_PER_JOB * cut.job_count;
        learn(s, &fluid, end);
    }
    dvfs_arena_clear(&arena);
    return ok;
}

static bool bisect(search *s)
{
    bool ok = try_end(s, s->high);
    if (ok && s->low > s->last_release && s->low < s->high)
        ok = try_end(s, s->low);
    for (int tries = 2; ok && tries < MOST_TRIES; tries++) {
        const double middle = s->low + (s->high - s->low) / 2;
        const bool close = s->high - s->low <= 1e-12 * (s->high - s->first_release);
        if (close || middle <= s->low || (tries >= FEWEST_TRIES && s->pairs > PAIR_BUDGET))
            break;
        ok = try_end(s, middle);
    }
    return ok;
}

bool dvfs_last_finish_bound(const dvfs_problem *problem, const dvfs_curves *curves,
                            const dvfs_settings *settings, dvfs_last_finish *bound)
{
    const dvfs_platform *platform = &problem->platform;
    const dvfs_span span = dvfs_problem_span(problem);
    dvfs_arena arena = {0};
    search s = {.problem = problem,
                .curves = curves,
                .settings = {.effort = settings->effort},
                .jobs = DVFS_NEW(&arena, dvfs_job, problem->job_count),
                .by_price = DVFS_NEW(&arena, dvfs_keyed, problem->job_count),
                .first_release = span.release,
                .last_release = span.release,
                .resting_power =
                    dvfs_platform_resting_power(platform) * (double)platform->processors,
                .low = span.release,
                .high = span.deadline,
                .rising = {.energy = -INFINITY},
                .bound = bound};
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const double finish = job->release + job->work / dvfs_curve_of(curves, job)->top;
        s.last_release = dvfs_max(s.last_release, job->release);
        s.low = dvfs_max(s.low, dvfs_min(finish, job->deadline));
    }
    *bound = (dvfs_last_finish){.earliest = s.low, .energy = -INFINITY};
    const bool ok = !arena.failed && (s.resting_power == 0 || bisect(&s));
    dvfs_arena_clear(&arena);
    return ok;
}
