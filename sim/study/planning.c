#include "study/planning.h"

#include <float.h>
#include <math.h>

#include "model/actual_work.h"
#include "study/checking.h"
#include "study/library.h"
#include "study/local_time.h"

static bool check_representable(const Results *results, GError **error)
{
    const dvfs_platform *platform = &results->scenario->planned->platform;
    const double energy = results->planned_energy;
    const bool underflows = energy < DBL_MIN / DBL_EPSILON && platform->pstate_count == 0;
    return (isfinite(energy) && !underflows) ||
           fail(error,
                "speed^alpha %s at alpha = %g; lower alpha, or rescale the work or the times",
                underflows ? "underflows" : "overflows", platform->alpha);
}

/* With a margin, the schedule that is checked, written and executed is the one with the room. */
static void adopt_plan(Results *results, const dvfs_plan *plan)
{
    const bool has_margin = plan->reserved.segment_count > 0;
    dvfs_schedule_clear(&results->schedule);
    dvfs_schedule_clear(&results->basis.used);
    results->schedule = has_margin ? plan->reserved : plan->schedule;
    results->basis = (PlanBasis){.platform = plan->platform,
                                 .ignores_memory_bound = plan->ignores_memory_bound,
                                 .used = has_margin ? plan->schedule : (dvfs_schedule){0},
                                 .has_bounds = plan->has_bounds,
                                 .bounds = plan->bounds};
    results->planned_energy = plan->energy;
    results->guarantee = results->scenario->planned->kind_of ? NAN : plan->guarantee;
    results->planned_misses = plan->late_jobs;
    results->has_bounds = false;
    local_time_adopt_local_schedule(results);
}

static void warn_about_lateness(Results *results, const dvfs_plan *plan)
{
    const SchedulerSpec *spec = &results->scenario->scheduler;
    if (spec->algorithm == DVFS_BEST && plan->max_lateness > spec->max_lateness * (1 + 1e-9))
        warn(results->warnings,
             "no plan was found that keeps to scheduler.max_lateness %.15g: a job is planned %.6g "
             "late",
             spec->max_lateness, plan->max_lateness);
    if (spec->algorithm == DVFS_BEST && spec->planning.margin > 0 && plan->late_jobs > 0)
        warn(results->warnings,
             "scheduler.margin %g takes room too, and may be why jobs are planned late: try it "
             "without",
             spec->planning.margin);
    const size_t late_with_margin = checking_count_late_jobs(results);
    if (spec->planning.margin > 0 && late_with_margin > results->planned_misses)
        warn(results->warnings,
             "the margin does not fit everywhere: %zu jobs that are planned on time would be late "
             "if they used all of it",
             late_with_margin - results->planned_misses);
}

bool planning_run(Results *results, Progress *progress, GError **error)
{
    const Scenario *scenario = results->scenario;
    if (scenario->scheduler.hindsight) {
        g_autofree double *works = actual_works_until_end(results->workload, &scenario->execution);
        local_time_adopt_jobs(results, works);
    }
    const dvfs_problem problem = local_problem(results);
    dvfs_settings settings = library_settings(results, progress);
    settings.known_starts = results->workload->known_starts;
    dvfs_plan plan;
    dvfs_error cause;
    if (!library_succeeded(dvfs_plan_compute(&problem, &settings, &plan, &cause), &cause, error))
        return false;
    adopt_plan(results, &plan);
    if (!check_representable(results, error) || !checking_find_violations(results, error) ||
        !checking_confirm_sound(results, error))
        return false;
    warn_about_lateness(results, &plan);
    return isnan(scenario->execution.bill_until) || checking_price(results, error);
}

bool planning_holds_for(const Results *results, const Scenario *scenario)
{
    if (results_horizon(results, &scenario->execution) != results_problem(results).horizon)
        return false;
    if (!scenario->scheduler.hindsight)
        return true;
    g_autofree double *works = actual_works_until_end(results->workload, &scenario->execution);
    for (size_t j = 0; j < results->workload->count; j++)
        if (works[j] != results->real_jobs[j].work)
            return false;
    return true;
}
