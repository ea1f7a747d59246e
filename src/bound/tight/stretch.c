#include "bound/tight/stretch.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/fluid_bound.h"
#include "bound/tight/ascent.h"
#include "bound/tight/branching.h"
#include "bound/tight/relaxation.h"
#include "dvfsched/settings.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/progress.h"

/* A step is one multiplier in one round. The whole problem may take `steps`, and
 * `steps_per_job` more for each job. */
typedef struct {
    double steps;
    double steps_per_job;
    double most_rounds;
    size_t most_leaves;
} effort_budget;

static const effort_budget BUDGETS[] = {
    [DVFS_QUICK] = {7e6, 2e4, 400, 4},
    [DVFS_NORMAL] = {1e8, 6e4, 3000, 64},
    [DVFS_THOROUGH] = {1e9, 6e5, 20000, 1000},
};

/* The stages' parts of the steps. With preemption there is only the first. */
static const double PIECES_SHARE = 0.2;
static const double UNBROKEN_SHARE = 0.3;
static const double BRANCHING_SHARE = 0.5;

enum {
    FEWEST_ROUNDS = 50, /* fewer would not get back to the fluid bound */
    MOST_PAIRS = 10000000,
};

typedef struct {
    const dvfs_stretch *stretch;
    const effort_budget *budget;
    bool unbroken;
    double whole_steps; /* for the whole problem */
    double steps;       /* the stretch's share of those */
    double ceiling;     /* no schedule costs more */
    dvfs_relaxation relaxation;
    dvfs_ascent ascent;
    dvfs_scope all;
    double bound;
} solver;

static void report(void *context, double steps)
{
    const solver *s = context;
    const double done = dvfs_min(steps / s->steps / (s->unbroken ? 1 : PIECES_SHARE), 1);
    dvfs_progress(s->stretch->settings, "tightening",
                  s->stretch->progress_from + done * s->stretch->job_share);
}

static double energy_at_top_speed(const dvfs_relaxation *r)
{
    double energy = 0;
    double magnitude = 0;
    for (const dvfs_priced_job *job = r->jobs; job < r->jobs + r->job_count; job++) {
        if (isinf(job->curve->top_speed))
            return INFINITY;
        const double own = dvfs_priced_job_energy(job, job->shortest);
        energy += own;
        magnitude += fabs(own);
    }
    return energy + 1e-6 * magnitude;
}

static bool prepare(solver *s, dvfs_arena *arena)
{
    const dvfs_relaxation *r = &s->relaxation;
    /* Both lists are 0, 1, 2 and so on. */
    const size_t count = dvfs_max_size(r->job_count, r->constraint_count);
    size_t *indices = DVFS_NEW(arena, size_t, count);
    if (!indices || !dvfs_ascent_init(&s->ascent, &s->relaxation, s->stretch->threads, arena))
        return false;
    for (size_t i = 0; i < count; i++)
        indices[i] = i;
    s->all = (dvfs_scope){indices, r->job_count, indices, r->constraint_count};
    s->ceiling = energy_at_top_speed(r);
    s->ascent.report = isnan(s->stretch->progress_from) ? NULL : report;
    s->ascent.report_context = s;
    return true;
}

static size_t rounds_for(const solver *s, double steps, double most)
{
    return (size_t)dvfs_clamp(steps / (double)s->relaxation.multiplier_count, FEWEST_ROUNDS, most);
}

static void bound_pieces(solver *s)
{
    const size_t rounds = rounds_for(s, PIECES_SHARE * s->steps, 4 * s->budget->most_rounds);
    /* A few rounds could not recover from long steps. */
    const dvfs_ascent_plan plan = {.rule = DVFS_IN_PIECES,
                                   .rounds = rounds,
                                   .first_step = dvfs_clamp(5e-5 * (double)rounds, 0.015, 0.1),
                                   .last_step = 1e-4,
                                   .enough = s->ceiling};
    dvfs_scope intervals = s->all;
    intervals.constraint_count = s->relaxation.interval_count;
    s->bound = dvfs_max(s->bound, dvfs_ascend(&s->ascent, &intervals, plan).best);
}

/* A job's one price also holds where all jobs fit. There a slot should cost nothing. */
static void free_uncongested_intervals(const dvfs_relaxation *r)
{
    for (size_t k = 0; k < r->interval_count; k++) {
        const uint32_t *members = &r->members[r->constraints[k].first_member];
        bool all_fit = true;
        for (size_t i = 0; i < r->constraints[k].member_count; i++)
            all_fit &= r->multipliers[members[i]].supply == 1;
        for (size_t i = 0; all_fit && i < r->constraints[k].member_count; i++)
            r->multipliers[members[i]].price = 0;
    }
}

static bool bound_unbroken(solver *s)
{
    const dvfs_ascent_plan plan = {
        .rule = DVFS_UNBROKEN,
        .rounds = rounds_for(s, UNBROKEN_SHARE * s->steps, s->budget->most_rounds),
        .first_step = 0.4,
        .last_step = 2e-3,
        .enough = s->ceiling};
    free_uncongested_intervals(&s->relaxation);
    const dvfs_ascent_result found = dvfs_ascend(&s->ascent, &s->all, plan);
    s->bound = dvfs_max(s->bound, found.best);
    if (s->bound > s->ceiling || !isfinite(found.last))
        return true;
    const dvfs_branching_limits limits = {
        BRANCHING_SHARE * s->whole_steps * s->stretch->volume_share, s->budget->most_leaves};
    double gain;
    if (!dvfs_branch(&s->ascent, limits, &gain))
        return false;
    s->bound = dvfs_max(s->bound, found.last + gain);
    return true;
}

static bool solve(solver *s, dvfs_arena *arena)
{
    const dvfs_stretch *stretch = s->stretch;
    const dvfs_settings quiet = {.effort = stretch->settings->effort};
    dvfs_fluid_bound fluid;
    if (!dvfs_fluid_bound_solve(&stretch->problem, stretch->curves, &quiet, DVFS_FLUID_DURATIONS,
                                &fluid, arena))
        return false;
    s->bound = fluid.above_resting;
    if (!fluid.pairs)
        return true;
    const dvfs_relaxation_source source = {
        &stretch->problem, stretch->curves, &fluid,
        (size_t)dvfs_min(UNBROKEN_SHARE * s->steps / FEWEST_ROUNDS, MOST_PAIRS)};
    if (!dvfs_relaxation_init(&s->relaxation, &source, arena))
        return false;
    if (!s->relaxation.multiplier_count)
        return true;
    if (!prepare(s, arena))
        return false;
    bound_pieces(s);
    return !s->unbroken || s->bound > s->ceiling || bound_unbroken(s);
}

bool dvfs_stretch_bound(const dvfs_stretch *stretch, double *bound)
{
    const dvfs_settings *settings = stretch->settings;
    const effort_budget *budget = &BUDGETS[settings->effort];
    const double whole_steps = budget->steps + budget->steps_per_job * (double)stretch->whole_jobs;
    solver s = {.stretch = stretch,
                .budget = budget,
                .unbroken = !settings->preemption && !settings->migration,
                .whole_steps = whole_steps,
                .steps = whole_steps * stretch->job_share,
                .ceiling = INFINITY};
    dvfs_arena arena = {0};
    const bool ok = solve(&s, &arena);
    dvfs_arena_clear(&arena);
    *bound = s.bound > s.ceiling ? INFINITY : s.bound;
    return ok;
}
