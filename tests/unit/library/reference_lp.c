#include "reference_lp.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

enum {
    SPEEDS = 48,
    MOST_LP_JOBS = 14
};

void reference_put(reference_column *column, int row, double value)
{
    column->rows[++column->count] = row;
    column->values[column->count] = value;
}

int reference_add(glp_prob *lp, const reference_column *column, double cost)
{
    const int index = glp_add_cols(lp, 1);
    glp_set_mat_col(lp, index, column->count, column->rows, column->values);
    glp_set_col_bnds(lp, index, GLP_LO, 0, 0);
    glp_set_obj_coef(lp, index, cost);
    return index;
}

static dvfs_pstate speed_at(const dvfs_platform *platform, size_t i)
{
    if (platform->pstate_count)
        return platform->pstates[i];
    const double range = platform->max_speed / platform->min_speed;
    const double speed = platform->min_speed * pow(range, (double)i / (SPEEDS - 1));
    return (dvfs_pstate){speed, platform->static_power +
                                    platform->coefficient * pow(speed, platform->alpha)};
}

int reference_add_job(glp_prob *lp, const dvfs_platform *platform, const dvfs_job *job,
                      double saved_power)
{
    const int time_row = glp_add_rows(lp, 2);
    glp_set_row_bnds(lp, time_row, GLP_FX, 0, 0);
    glp_set_row_bnds(lp, time_row + 1, GLP_FX, job->work, job->work);
    for (size_t i = 0; i < (platform->pstate_count ? platform->pstate_count : SPEEDS); i++) {
        const dvfs_pstate state = speed_at(platform, i);
        reference_column column = {0};
        reference_put(&column, time_row, 1);
        reference_put(&column, time_row + 1,
                      1 / (job->memory_bound + (1 - job->memory_bound) / state.speed));
        reference_add(lp, &column, (double)job->size * (state.power - saved_power));
    }
    return time_row;
}

double reference_solve(glp_prob *lp)
{
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUALP;
    options.tol_bnd = options.tol_dj = 1e-10;
    if (glp_simplex(lp, &options))
        abort();
    return glp_get_status(lp) == GLP_OPT ? glp_get_obj_val(lp) : INFINITY;
}

typedef void interval_fn(glp_prob *lp, const dvfs_problem *problem, double start, double end);

/* Job j's time is in row 2j + 1. */
static void add_fluid(glp_prob *lp, const dvfs_problem *problem, double start, double end)
{
    const int row = glp_add_rows(lp, 1);
    glp_set_row_bnds(lp, row, GLP_UP, 0, (double)problem->platform.processors * (end - start));
    for (size_t j = 0; j < problem->job_count; j++) {
        if (problem->jobs[j].release > start || problem->jobs[j].deadline < end)
            continue;
        reference_column column = {0};
        reference_put(&column, row, (double)problem->jobs[j].size);
        reference_put(&column, 2 * (int)j + 1, -1);
        glp_set_col_bnds(lp, reference_add(lp, &column, 0), GLP_DB, 0, end - start);
    }
}

static void add_every_set(glp_prob *lp, const dvfs_problem *problem, double start, double end)
{
    const int row = glp_add_rows(lp, 1);
    glp_set_row_bnds(lp, row, GLP_UP, 0, end - start);
    for (unsigned set = 1; set < 1U << problem->job_count; set++) {
        reference_column column = {0};
        reference_put(&column, row, 1);
        size_t load = 0;
        bool open = true;
        for (size_t j = 0; j < problem->job_count; j++) {
            if (!(set >> j & 1))
                continue;
            open &= problem->jobs[j].release <= start && problem->jobs[j].deadline >= end;
            load += problem->jobs[j].size;
            reference_put(&column, 2 * (int)j + 1, -1);
        }
        if (open && load <= problem->platform.processors)
            reference_add(lp, &column, 0);
    }
}

static double next_event(const dvfs_problem *problem, double after)
{
    double next = INFINITY;
    for (const dvfs_job *job = problem->jobs; job < problem->jobs + problem->job_count; job++) {
        next = job->release > after ? fmin(next, job->release) : next;
        next = job->deadline > after ? fmin(next, job->deadline) : next;
    }
    return next;
}

static double optimum_by_intervals(const dvfs_problem *problem, interval_fn *add_interval)
{
    const dvfs_platform *platform = &problem->platform;
    if (problem->job_count > MOST_LP_JOBS)
        abort();
    glp_prob *lp = glp_create_prob();
    for (size_t j = 0; j < problem->job_count; j++)
        reference_add_job(lp, platform, &problem->jobs[j], platform->idle_power);
    const double first = next_event(problem, -INFINITY);
    double now = first;
    while (isfinite(next_event(problem, now))) {
        add_interval(lp, problem, now, next_event(problem, now));
        now = next_event(problem, now);
    }
    const double above_idle = reference_solve(lp);
    glp_free_env();
    return above_idle + platform->idle_power * (double)platform->processors * (now - first);
}

double reference_fluid_optimum(const dvfs_problem *problem)
{
    return optimum_by_intervals(problem, add_fluid);
}

double reference_migrating_optimum(const dvfs_problem *problem)
{
    return optimum_by_intervals(problem, add_every_set);
}
