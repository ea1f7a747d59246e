#include "dvfsched/plan.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/schedule.h"
#include "schedule/planners.h"
#include "schedule/settle.h"
#include "support/fail.h"
#include "support/numeric.h"

static const struct {
    const char *name;
    dvfs_planner *plan;
} algorithms[DVFS_ALGORITHM_COUNT] = {
    [DVFS_BEST] = {"best", dvfs_plan_best},
    [DVFS_TWO_STAGE] = {"two-stage", dvfs_plan_two_stage},
    [DVFS_TWO_STAGE_FIT] = {"two-stage-fit", dvfs_plan_two_stage},
    [DVFS_MIGRATORY] = {"migratory", dvfs_plan_migratory},
    [DVFS_RACE] = {"race", dvfs_plan_race},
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
    *plan = (dvfs_plan){0};
}

static dvfs_status complete(const dvfs_problem *problem, dvfs_plan *plan, dvfs_error *error)
{
    dvfs_lateness late;
    if (!dvfs_settle_late_work(problem, &plan->schedule) || !dvfs_schedule_sort(&plan->schedule) ||
        !dvfs_schedule_lateness(problem, &plan->schedule, &late))
        return dvfs_fail_memory(error);
    /* A planner may know of more, which only a stall makes late. */
    plan->late_jobs = dvfs_max_size(plan->late_jobs, late.jobs);
    dvfs_problem planned = *problem;
    planned.platform = plan->platform;
    const dvfs_status status =
        dvfs_schedule_energy(&planned, &plan->schedule, &plan->energy, error);
    if (status == DVFS_OK && !isfinite(plan->energy))
        return dvfs_fail_overflow(error);
    return status;
}

static dvfs_status run_planner(const dvfs_problem *problem, const dvfs_settings *settings,
                               dvfs_plan *plan, dvfs_error *error)
{
    if (!dvfs_algorithm_name(settings->algorithm))
        return dvfs_fail(error, DVFS_INVALID, "there is no such algorithm");
    if ((size_t)settings->effort > DVFS_THOROUGH)
        return dvfs_fail(error, DVFS_INVALID, "there is no such effort");
    if (!problem->job_count)
        return DVFS_OK;
    dvfs_settings implied = *settings;
    implied.preemption |= settings->migration;
    return algorithms[settings->algorithm].plan(problem, &implied, plan, error);
}

dvfs_status dvfs_plan_compute(const dvfs_problem *problem, const dvfs_settings *settings,
                              dvfs_plan *plan, dvfs_error *error)
{
    *plan = (dvfs_plan){.platform = problem->platform, .guarantee = NAN};
    dvfs_status status = dvfs_problem_validate(problem, error);
    if (status == DVFS_OK)
        status = run_planner(problem, settings, plan, error);
    if (status == DVFS_OK)
        status = complete(problem, plan, error);
    if (status != DVFS_OK)
        dvfs_plan_clear(plan);
    return status;
}
