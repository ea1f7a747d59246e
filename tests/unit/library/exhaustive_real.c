/* Every order of the jobs on every choice of processors is tried. That fixes which gaps there are.
 * Once each gap is known to be idle or asleep, a linear program gives the times, and a gap is
 * decided only if the program with it left open does not settle the matter. */
#include "exhaustive_real.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "reference_lp.h"
#include "support/random.h"

enum {
    EDGE = EXHAUSTIVE_REAL_JOBS, /* in place of a job: the start or the end of the horizon */
    MOST_GAPS = (EDGE + 1) * (EDGE + 1),
    MOST_LAYOUTS = 8192,
};

/* How many processors go straight from one job to another. */
typedef struct {
    unsigned char gaps[EDGE + 1][EDGE + 1];
} layout;

typedef struct {
    int column; /* its length */
    double processors;
    bool final;
    bool decided;
} gap;

typedef struct {
    const dvfs_problem *problem;
    double first_release;
    double last_deadline;
    layout *seen;
    size_t seen_count;
    glp_prob *lp;
    gap gaps[MOST_GAPS];
    size_t gap_count;
    double least;
} search;

static double transition_time(const dvfs_sleep *sleep, const gap *g)
{
    return sleep->down_time + (g->final ? 0 : sleep->up_time);
}

/* What the transitions cost beyond sleeping for as long. */
static double transition_energy(const dvfs_sleep *sleep, const gap *g)
{
    return sleep->down_time * (sleep->down_power - sleep->power) +
           (g->final ? 0 : sleep->up_time * (sleep->up_power - sleep->power));
}

static double least_power(const dvfs_platform *platform)
{
    const dvfs_sleep *sleep = platform->sleep;
    return sleep ? fmin(fmin(platform->idle_power, sleep->power),
                        fmin(sleep->down_power, sleep->up_power))
                 : platform->idle_power;
}

/* How much more the open gap really costs than the program says. */
static double understated(const search *s, const gap *g)
{
    const dvfs_platform *platform = &s->problem->platform;
    const dvfs_sleep *sleep = platform->sleep;
    const double length = glp_get_col_prim(s->lp, g->column);
    double energy = platform->idle_power * length;
    if (sleep && length >= transition_time(sleep, g))
        energy = fmin(energy, sleep->power * length + transition_energy(sleep, g));
    return g->decided ? 0 : g->processors * (energy - least_power(platform) * length);
}

static void price_gap(const search *s, const gap *g, double power, double least_length)
{
    glp_set_obj_coef(s->lp, g->column, g->processors * power);
    glp_set_col_bnds(s->lp, g->column, GLP_LO, least_length, 0);
}

/* `transitions` is the energy of those that are decided on. */
static void decide_gaps(search *s, double transitions)
{
    const dvfs_platform *platform = &s->problem->platform;
    const double relaxed = transitions + reference_solve(s->lp);
    if (relaxed >= s->least * (1 - 1e-10))
        return;
    double real = relaxed;
    gap *worst = s->gaps;
    for (gap *g = s->gaps; g < s->gaps + s->gap_count; g++) {
        real += understated(s, g);
        worst = understated(s, g) > understated(s, worst) ? g : worst;
    }
    s->least = fmin(s->least, real);
    if (real <= relaxed * (1 + 1e-10))
        return;
    worst->decided = true;
    price_gap(s, worst, platform->idle_power, 0);
    decide_gaps(s, transitions);
    price_gap(s, worst, platform->sleep->power, transition_time(platform->sleep, worst));
    decide_gaps(s, transitions + worst->processors * transition_energy(platform->sleep, worst));
    price_gap(s, worst, least_power(platform), 0);
    worst->decided = false;
}

/* The gap's row says: its length + the end before it - the start after it = 0. */
static void add_gap(search *s, reference_column *end_before, reference_column *start_after, gap g)
{
    const int row = glp_add_rows(s->lp, 1);
    glp_set_row_bnds(s->lp, row, GLP_FX, 0, 0);
    reference_put(end_before, row, 1);
    reference_put(start_after, row, -1);
    reference_column length = {0};
    reference_put(&length, row, 1);
    g.column = reference_add(s->lp, &length, g.processors * least_power(&s->problem->platform));
    s->gaps[s->gap_count++] = g;
}

static void add_time(const search *s, const reference_column *column, double from, double to)
{
    glp_set_col_bnds(s->lp, reference_add(s->lp, column, 0), from < to ? GLP_DB : GLP_FX, from, to);
}

static void solve_layout(search *s, const layout *l)
{
    const dvfs_problem *problem = s->problem;
    /* ends[EDGE] is where the horizon starts, and starts[EDGE] is where it ends. */
    reference_column starts[EDGE + 1] = {0};
    reference_column ends[EDGE + 1] = {0};
    s->lp = glp_create_prob();
    s->gap_count = 0;
    for (size_t from = 0; from <= EDGE; from++)
        for (size_t to = 0; to <= EDGE; to++)
            if (l->gaps[from][to])
                add_gap(s, &ends[from], &starts[to],
                        (gap){.processors = l->gaps[from][to], .final = to == EDGE});
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const int row = reference_add_job(s->lp, &problem->platform, job, 0);
        reference_put(&starts[j], row, 1);
        reference_put(&ends[j], row, -1);
        add_time(s, &starts[j], job->release, job->deadline);
        add_time(s, &ends[j], job->release, job->deadline);
    }
    const bool fixed_end = problem->horizon == DVFS_HORIZON_DEADLINE;
    add_time(s, &ends[EDGE], s->first_release, s->first_release);
    add_time(s, &starts[EDGE], fixed_end ? s->last_deadline : s->first_release, s->last_deadline);
    decide_gaps(s, 0);
    glp_delete_prob(s->lp);
}

static void finish_layout(search *s, layout l, const size_t *last_jobs)
{
    for (size_t p = 0; p < s->problem->platform.processors; p++)
        l.gaps[last_jobs[p]][EDGE]++;
    for (size_t i = 0; i < s->seen_count; i++)
        if (!memcmp(&s->seen[i], &l, sizeof l))
            return;
    if (s->seen_count < MOST_LAYOUTS)
        s->seen[s->seen_count++] = l;
    solve_layout(s, &l);
}

/* `waiting` has a bit for each job that is not placed, and `last_jobs` a job for each processor. */
static void place_jobs(search *s, layout l, const size_t *last_jobs, unsigned waiting)
{
    const dvfs_job *jobs = s->problem->jobs;
    const size_t processors = s->problem->platform.processors;
    if (!waiting)
        finish_layout(s, l, last_jobs);
    for (size_t j = 0; j < s->problem->job_count; j++) {
        for (unsigned set = 1; waiting >> j & 1 && set < 1U << processors; set++) {
            layout next = l;
            size_t next_jobs[EXHAUSTIVE_REAL_PROCESSORS];
            bool possible = (size_t)__builtin_popcount(set) == jobs[j].size;
            for (size_t p = 0; p < processors; p++) {
                const size_t before = last_jobs[p];
                next_jobs[p] = set >> p & 1 ? j : before;
                next.gaps[before][j] += set >> p & 1;
                possible &=
                    !(set >> p & 1) || before == EDGE || jobs[before].release < jobs[j].deadline;
            }
            if (possible)
                place_jobs(s, next, next_jobs, waiting & ~(1U << j));
        }
    }
}

double exhaustive_real_optimum(const dvfs_problem *problem)
{
    static layout seen[MOST_LAYOUTS];
    if (problem->job_count > EDGE || problem->platform.processors > EXHAUSTIVE_REAL_PROCESSORS)
        abort();
    search s = {.problem = problem,
                .first_release = INFINITY,
                .last_deadline = -INFINITY,
                .seen = seen,
                .least = INFINITY};
    for (size_t j = 0; j < problem->job_count; j++) {
        s.first_release = fmin(s.first_release, problem->jobs[j].release);
        s.last_deadline = fmax(s.last_deadline, problem->jobs[j].deadline);
    }
    const size_t last_jobs[EXHAUSTIVE_REAL_PROCESSORS] = {EDGE, EDGE, EDGE, EDGE};
    place_jobs(&s, (layout){0}, last_jobs, (1U << problem->job_count) - 1);
    glp_free_env();
    return s.least;
}

static double between(dvfs_random *random, double low, double high)
{
    return low + (high - low) * dvfs_random_unit(random);
}

static void draw_machine(real_sample *s, dvfs_random *random, bool has_pstates)
{
    dvfs_platform *platform = &s->problem.platform;
    platform->alpha = between(random, 2, 3);
    platform->idle_power = between(random, 0.1, 1.5);
    platform->static_power = platform->idle_power * between(random, 1, 1.5);
    platform->min_speed = 0.4;
    platform->max_speed = 1.6;
    s->sleep.power = platform->idle_power * between(random, 0, 0.4);
    s->sleep.down_time = between(random, 0, 1);
    s->sleep.down_power = platform->idle_power * between(random, 1, 1.5);
    s->sleep.up_time = between(random, 0, 3);
    s->sleep.up_power = platform->idle_power * between(random, 1, 2);
    platform->sleep = &s->sleep;
    for (size_t i = 0; has_pstates && i < 4; i++) {
        const double speed = 0.4 * (double)(i + 1) - 1e-3;
        const double dynamic = pow(speed, platform->alpha) * between(random, 0.8, 1.2);
        s->pstates[i] = (dvfs_pstate){speed, platform->static_power + dynamic};
        platform->pstates = s->pstates;
        platform->pstate_count = i + 1;
        platform->min_speed = 0;
    }
}

void draw_real_sample(real_sample *s, uint64_t seed, size_t most_jobs, size_t most_processors)
{
    dvfs_random random = {seed};
    const size_t count = 2 + dvfs_random_below(&random, most_jobs - 1);
    const size_t processors = 2 + dvfs_random_below(&random, most_processors - 1);
    const double last_release = between(&random, 1, 6) * (double)count;
    for (dvfs_job *job = s->jobs; job < s->jobs + count; job++) {
        job->size = 1 + dvfs_random_below(&random, processors);
        job->work = between(&random, 0.5, 6);
        job->release = between(&random, 0, last_release);
        job->deadline = job->release + job->work * between(&random, 1, 4);
        job->memory_bound = dvfs_random_chance(&random, 0.3) ? 0 : between(&random, 0, 0.8);
    }
    s->problem = (dvfs_problem){
        .jobs = s->jobs, .job_count = count, .platform = dvfs_platform_default(processors)};
    draw_machine(s, &random, seed % 4 != 0);
}
