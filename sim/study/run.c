#include "study/run.h"

#include <math.h>

#include "engine/decide.h"
#include "engine/replay.h"
#include "study/bounds.h"
#include "study/checking.h"
#include "study/given_schedule.h"
#include "study/local_time.h"
#include "study/online.h"
#include "study/planning.h"
#include "study/unused_keys.h"
#include "study/warnings.h"

static bool check_events(const GArray *events, size_t processors, GError **error)
{
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        if (event->processors->len == 0)
            continue;
        const dvfs_range last =
            g_array_index(event->processors, dvfs_range, event->processors->len - 1);
        if (last.first + last.count > processors)
            return fail_at(error, event->location,
                           "the event names processor %u, but the machine's are 0 to %zu",
                           last.first + last.count - 1, processors - 1);
    }
    return true;
}

static bool fit_scenario(Scenario *scenario, const Workload *workload, GError **error)
{
    return machine_resize(scenario->planned, workload->processors, error) &&
           machine_resize(scenario->actual, workload->processors, error) &&
           check_events(scenario->execution.events, workload->processors, error);
}

Results *run_create(Scenario *scenario, const Workload *workload, GError **error)
{
    if (!fit_scenario(scenario, workload, error))
        return NULL;
    Results *results = g_new(Results, 1);
    *results = (Results){.scenario = scenario,
                         .workload = workload,
                         .unknown_ids = g_ptr_array_new_with_free_func(g_free),
                         .planned_energy = NAN,
                         .guarantee = NAN,
                         .relaxed_bound = NAN,
                         .tight_bound = NAN,
                         .warnings = g_ptr_array_new_with_free_func(g_free),
                         .execution_warnings = g_ptr_array_new_with_free_func(g_free)};
    local_time_adopt_jobs(results, NULL);
    return results;
}

/* A schedule given to `validate` is followed as a plan, whatever made it. */
static bool decides_online(const Results *results)
{
    return results->kind != COMMAND_VALIDATE && scenario_is_online(results->scenario);
}

/* The jobs as the engine is told of them. A job's work is where `on_overrun: kill` stops it, so
 * there it includes the margin of a plan. The caller frees them. */
static dvfs_job *jobs_to_execute(Results *results)
{
    const Scenario *scenario = results->scenario;
    if (decides_online(results))
        local_time_adopt_jobs(results, NULL);
    const dvfs_problem problem = local_problem(results);
    dvfs_job *jobs = g_memdup2(problem.jobs, problem.job_count * sizeof(dvfs_job));
    if (decides_online(results))
        local_time_restore_exact_deadlines(results, jobs);
    if (scenario->execution.on_overrun == DVFS_OVERRUN_KILL && !scenario_is_online(scenario))
        for (size_t j = 0; j < problem.job_count; j++)
            jobs[j].work *= 1 + scenario->scheduler.planning.margin;
    return jobs;
}

static Execution execution_of(const Results *results, const dvfs_job *jobs)
{
    const Scenario *scenario = results->scenario;
    Execution execution = {.workload = results->workload,
                           .machine = scenario->actual,
                           .spec = &scenario->execution,
                           .problem = local_problem(results),
                           .threads = scenario->options.threads};
    execution.problem.jobs = jobs;
    execution.problem.platform = scenario->planned->platform;
    return execution;
}

static bool decide(Results *results, const Execution *execution, Progress *progress,
                   dvfs_record *record, GError **error)
{
    if (decides_online(results))
        return online_run(results, execution, progress, record, error);
    const dvfs_schedule plan = local_schedule(results);
    return engine_follow_plan(execution, &plan, record, error);
}

bool run_plan(Results *results, Progress *progress, GError **error)
{
    if (!unused_keys_check(results->scenario, results->kind, error))
        return false;
    if (!decides_online(results))
        return planning_run(results, progress, error);
    if (results->kind != COMMAND_PLAN)
        return true;
    g_autofree dvfs_job *jobs = jobs_to_execute(results);
    const Execution execution = execution_of(results, jobs);
    g_auto(dvfs_record) record = {0};
    return decide(results, &execution, progress, &record, error);
}

bool run_read_schedule(Results *results, const char *path, GError **error)
{
    results->kind = COMMAND_VALIDATE;
    return given_schedule_read(results, path, error);
}

bool run_bound(Results *results, Progress *progress, GError **error)
{
    const bool undecided = decides_online(results) && !results->basis.finishes;
    if (results->has_bounds || undecided)
        return true;
    results->has_bounds = bounds_prove(results, progress, error);
    if (results->has_bounds)
        warn_about_plan(results);
    return results->has_bounds;
}

static bool measure(Results *results, Progress *progress, GError **error)
{
    g_autofree dvfs_job *jobs = jobs_to_execute(results);
    const Execution execution = execution_of(results, jobs);
    g_auto(dvfs_record) record = {0};
    if (!decide(results, &execution, progress, &record, error))
        return false;
    g_autoptr(Replay) replay = replay_start(&execution, &record, error);
    if (!replay || !run_bound(results, progress, error))
        return false;
    results->measurement = replay_wait(replay, progress, error);
    if (!results->measurement)
        return false;
    warn_about_execution(results);
    return isfinite(results->measurement->totals.energy +
                    results->measurement->totals.peak_power) ||
           fail(error, "the energy overflows; lower alpha, or rescale the work or the times");
}

static bool same_time(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

/* Do again whatever depends on a key in which `scenario` differs from the results' own. */
static bool change_scenario(Results *results, const Scenario *scenario, Progress *progress,
                            GError **error)
{
    if (scenario == results->scenario || decides_online(results)) {
        results->scenario = scenario;
        return true;
    }
    const bool plan_holds = planning_holds_for(results, scenario);
    const bool bill_holds =
        same_time(scenario->execution.bill_until, results->scenario->execution.bill_until);
    results->scenario = scenario;
    if (!plan_holds) {
        g_ptr_array_set_size(results->warnings, 0);
        return planning_run(results, progress, error);
    }
    results->has_bounds &= bill_holds;
    return bill_holds || checking_price(results, error);
}

bool run_execute(Results *results, Scenario *scenario, Progress *progress, GError **error)
{
    if (!unused_keys_check(scenario, results->kind, error) ||
        !fit_scenario(scenario, results->workload, error) ||
        !change_scenario(results, scenario, progress, error))
        return false;
    measurement_destroy(g_steal_pointer(&results->measurement));
    g_ptr_array_set_size(results->execution_warnings, 0);
    const char *obstacle = checking_obstacle_to_execution(results);
    if (!obstacle)
        return measure(results, progress, error);
    warn(results->execution_warnings, "the schedule cannot be executed: %s", obstacle);
    return run_bound(results, progress, error);
}
