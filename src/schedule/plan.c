#include "dvfsched/plan.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/problem.h"
#include "model/schedule.h"
#include "schedule/margin.h"
#include "schedule/outcome.h"
#include "schedule/planners.h"
#include "schedule/settle.h"
#include "support/arena.h"
#include "support/fail.h"

static const struct {
    const char *name;
    dvfs_planner *plan;
    bool paper_model; /* it knows no memory-bound jobs */
} algorithms[DVFS_ALGORITHM_COUNT] = {
    [DVFS_BEST] = {"best", .plan = dvfs_plan_best},
    [DVFS_TWO_STAGE] = {"two-stage", dvfs_plan_two_stage, .paper_model = true},
    [DVFS_TWO_STAGE_FIT] = {"two-stage-fit", dvfs_plan_two_stage, .paper_model = true},
    [DVFS_MIGRATORY] = {"migratory", dvfs_plan_migratory, .paper_model = true},
    [DVFS_RACE] = {"race", .plan = dvfs_plan_race},
};

dvfs_settings dvfs_settings_default(void)
{
    return (dvfs_settings){.algorithm = DVFS_BEST, .effort = DVFS_NORMAL, .seed = 1};
}

const char *dvfs_algorithm_name(dvfs_algorithm algorithm)
{
    return (size_t)algorithm < DVFS_ALGORITHM_COUNT ? algorithms[algorithm].name : NULL;
}

void dvfs_plan_clear(dvfs_plan *plan)
{
    if (!plan)
        return;
    dvfs_schedule_clear(&plan->schedule);
    dvfs_schedule_clear(&plan->reserved);
    *plan = (dvfs_plan){0};
}

static dvfs_status validate_settings(const dvfs_settings *settings, dvfs_error *error)
{
    if (!dvfs_algorithm_name(settings->algorithm))
        return dvfs_fail(error, DVFS_INVALID, "there is no such algorithm");
    if ((size_t)settings->effort > DVFS_THOROUGH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such effort");
    if ((size_t)settings->lateness_limit > DVFS_LATENESS_GIVEN)
        return dvfs_fail(error, DVFS_INVALID, "there is no such lateness limit");
    if (settings->lateness_limit == DVFS_LATENESS_GIVEN && !(settings->max_lateness >= 0))
        return dvfs_fail(error, DVFS_INVALID, "max_lateness must not be negative");
    if (!(settings->margin >= 0 && isfinite(settings->margin)))
        return dvfs_fail(error, DVFS_INVALID, "margin must be finite and not negative");
    return DVFS_OK;
}

/* Replace the problem's jobs by a copy, which is returned; NULL when out of memory. */
static dvfs_job *copy_jobs(dvfs_problem *problem, dvfs_arena *arena)
{
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, problem->job_count);
    for (size_t j = 0; jobs && j < problem->job_count; j++)
        jobs[j] = problem->jobs[j];
    problem->jobs = jobs;
    return jobs;
}

static dvfs_status run_planner(const dvfs_problem *problem, const dvfs_settings *settings,
                               dvfs_plan *plan, dvfs_error *error)
{
    dvfs_settings implied = *settings;
    implied.preemption |= settings->migration;
    if (settings->lateness_limit == DVFS_LATENESS_GIVEN && isinf(settings->max_lateness))
        implied.lateness_limit = DVFS_LATENESS_UNLIMITED;
    const dvfs_status status = algorithms[settings->algorithm].plan(problem, &implied, plan, error);
    if (status != DVFS_OK)
        return status;
    const bool ok =
        dvfs_settle_late_work(problem, &plan->schedule) && dvfs_schedule_sort(&plan->schedule);
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}

/* What the planner said of the enlarged jobs does not hold for the real ones. */
static dvfs_status run_with_margin(const dvfs_problem *problem, const dvfs_settings *settings,
                                   dvfs_plan *plan, dvfs_arena *arena, dvfs_error *error)
{
    dvfs_problem enlarged = *problem;
    dvfs_job *jobs = copy_jobs(&enlarged, arena);
    if (!jobs)
        return dvfs_fail_memory(error);
    for (size_t j = 0; j < problem->job_count; j++)
        jobs[j].work *= 1 + settings->margin;
    dvfs_status status = dvfs_problem_validate(&enlarged, error);
    if (status == DVFS_OK)
        status = run_planner(&enlarged, settings, plan, error);
    if (status != DVFS_OK)
        return status;
    *plan = (dvfs_plan){.platform = plan->platform, .guarantee = NAN, .reserved = plan->schedule};
    const bool ok = dvfs_margin_trim(problem, &plan->reserved, &plan->schedule) &&
                    dvfs_settle_late_work(problem, &plan->schedule);
    return ok ? DVFS_OK : dvfs_fail_memory(error);
}

static dvfs_status measure(const dvfs_problem *problem, dvfs_plan *plan, dvfs_error *error)
{
    dvfs_problem planned = *problem;
    planned.platform = plan->platform;
    dvfs_outcome outcome;
    if (!dvfs_outcome_of(&planned, &plan->schedule, &outcome))
        return dvfs_fail_memory(error);
    plan->energy = outcome.energy;
    plan->late_jobs = outcome.late_jobs;
    plan->max_lateness = outcome.max_lateness;
    return isfinite(plan->energy) ? DVFS_OK : dvfs_fail_overflow(error);
}

static dvfs_status plan_jobs(const dvfs_problem *problem, const dvfs_settings *settings,
                             dvfs_plan *plan, dvfs_arena *arena, dvfs_error *error)
{
    const bool memory_bound = dvfs_problem_memory_bound(problem);
    const bool ignored = memory_bound && algorithms[settings->algorithm].paper_model;
    dvfs_problem seen = *problem;
    dvfs_job *jobs = ignored ? copy_jobs(&seen, arena) : NULL;
    if (ignored && !jobs)
        return dvfs_fail_memory(error);
    for (size_t j = 0; jobs && j < problem->job_count; j++)
        jobs[j].memory_bound = 0;
    const dvfs_status status = settings->margin > 0
                                   ? run_with_margin(&seen, settings, plan, arena, error)
                                   : run_planner(&seen, settings, plan, error);
    plan->ignores_memory_bound = ignored;
    /* The proofs take time to be work over speed, and the idle machine's energy to be a constant.
     */
    if (memory_bound ||
        (problem->horizon == DVFS_HORIZON_LAST_FINISH && problem->platform.idle_power > 0))
        plan->guarantee = NAN;
    return status == DVFS_OK ? measure(&seen, plan, error) : status;
}

dvfs_status dvfs_plan_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                              dvfs_plan *plan, dvfs_error *error)
{
    *plan = (dvfs_plan){.platform = problem->platform, .guarantee = NAN};
    dvfs_arena arena = {0};
    dvfs_status status = dvfs_problem_validate(problem, error);
    if (status == DVFS_OK)
        status = validate_settings(settings, error);
    if (status == DVFS_OK && problem->job_count)
        status = plan_jobs(problem, settings, plan, &arena, error);
    dvfs_arena_clear(&arena);
    if (status != DVFS_OK)
        dvfs_plan_clear(plan);
    return status;
}
