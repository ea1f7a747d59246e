#include "study/run.h"

#include <float.h>
#include <math.h>

#include "engine/engine.h"
#include "input/schedule/schedule_file.h"
#include "study/local_time.h"
#include "study/warnings.h"

static bool succeeded(dvfs_status status, const dvfs_error *cause, GError **error)
{
    const SimErrorCode code = status == DVFS_INVALID        ? SIM_ERROR_INPUT
                              : status == DVFS_INAPPLICABLE ? SIM_ERROR_INAPPLICABLE
                                                            : SIM_ERROR_INTERNAL;
    return status == DVFS_OK || fail_as(error, code, "%s", cause->message);
}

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
    local_time_begin(results);
    return results;
}

static bool check(Results *results, const dvfs_platform *platform, GError **error)
{
    const dvfs_settings *settings = &results->scenario->scheduler.planning;
    dvfs_problem problem = results_problem(results);
    problem.platform = *platform;
    const dvfs_rules rules = {.preemption = settings->preemption, .migration = settings->migration};
    dvfs_error cause;
    return succeeded(dvfs_check(&problem, &results->schedule, rules, &results->violations, &cause),
                     &cause, error);
}

static bool check_plan_is_sound(const Results *results, GError **error)
{
    for (size_t i = 0; i < results->violations.count; i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        if (violation->kind == DVFS_LATE_FINISH && results->planned_misses > 0)
            continue;
        g_autofree char *text = results_violation_text(results, violation);
        return fail_as(error, SIM_ERROR_INTERNAL, "internal error: the plan fails its check: %s",
                       text);
    }
    return true;
}

static bool check_representable(const Results *results, double energy, GError **error)
{
    const dvfs_platform *platform = &results->scenario->planned->platform;
    const bool underflows = energy < DBL_MIN / DBL_EPSILON && platform->pstate_count == 0 &&
                            results->kind != COMMAND_VALIDATE;
    return (isfinite(energy) && !underflows) ||
           fail(error,
                "speed^alpha %s at alpha = %g; lower alpha, or rescale the work or the times",
                underflows ? "underflows" : "overflows", platform->alpha);
}

/* Nothing is proved of unequal hosts. */
static void accept_bounds(Results *results, dvfs_bounds bounds)
{
    results->has_bounds = true;
    results->bounds = bounds;
    if (results->scenario->planned->kind_of) {
        results->bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
        results->guarantee = NAN;
    }
    warn_about_plan(results);
}

static dvfs_settings settings_for(const Results *results, Progress *progress)
{
    dvfs_settings settings = results->scenario->scheduler.planning;
    settings.progress = progress && progress->enabled ? progress_update : NULL;
    settings.progress_context = progress;
    return settings;
}

bool run_plan(Results *results, Progress *progress, GError **error)
{
    const dvfs_problem problem = local_problem(results);
    g_autofree double *known_starts = local_recorded_starts(results);
    dvfs_settings settings = settings_for(results, progress);
    settings.known_starts = known_starts;
    dvfs_plan plan;
    dvfs_error cause;
    if (!succeeded(dvfs_plan_compute(&problem, &settings, &plan, &cause), &cause, error))
        return false;
    results->schedule = plan.schedule;
    results->planned_energy = plan.energy;
    results->guarantee = plan.guarantee;
    results->planned_misses = plan.late_jobs;
    local_time_adopt_local_schedule(results);
    if (!check_representable(results, plan.energy, error) ||
        !check(results, &plan.platform, error) || !check_plan_is_sound(results, error))
        return false;
    if (plan.has_bounds)
        accept_bounds(results, plan.bounds);
    return true;
}

static bool has_violation(const Results *results, dvfs_violation_kind kind)
{
    for (size_t i = 0; i < results->violations.count; i++)
        if (results->violations.items[i].kind == kind)
            return true;
    return false;
}

/* What stops a schedule from being executed, or NULL. */
static const char *obstacle_to_execution(const Results *results)
{
    if (has_violation(results, DVFS_BAD_PROCESSOR))
        return "it names bad processors";
    for (size_t s = 0; s < results->schedule.segment_count; s++) {
        const dvfs_segment *segment = &results->schedule.segments[s];
        if (segment->job < results->workload->count &&
            (!(segment->speed > 0) || !segment->range_count))
            return "a row has no positive speed, or no processor";
    }
    return NULL;
}

static bool has_backward_row(const dvfs_schedule *schedule)
{
    for (size_t s = 0; s < schedule->segment_count; s++)
        if (schedule->segments[s].end < schedule->segments[s].start)
            return true;
    return false;
}

static size_t count_late_jobs(const Results *results)
{
    g_autofree bool *late = g_new0(bool, results->workload->count);
    size_t count = 0;
    for (size_t i = 0; i < results->violations.count; i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        if (violation->kind == DVFS_LATE_FINISH && !late[violation->job]) {
            late[violation->job] = true;
            count++;
        }
    }
    return count;
}

bool run_read_schedule(Results *results, const char *path, GError **error)
{
    const dvfs_problem problem = local_problem(results);
    results->kind = COMMAND_VALIDATE;
    if (!schedule_file_read(path, results->workload, &results->schedule, results->unknown_ids,
                            results->warnings, error) ||
        !check(results, &problem.platform, error))
        return false;
    results->planned_misses = count_late_jobs(results);
    local_time_adopt_input_schedule(results);
    /* A row that the machine cannot run as written has no price. */
    if (obstacle_to_execution(results) || has_violation(results, DVFS_UNKNOWN_JOB) ||
        has_violation(results, DVFS_SPEED) || has_backward_row(&results->schedule))
        return true;
    const dvfs_schedule schedule = local_schedule(results);
    dvfs_error cause;
    return succeeded(dvfs_schedule_energy(&problem, &schedule, &results->planned_energy, &cause),
                     &cause, error);
}

bool run_bound(Results *results, Progress *progress, GError **error)
{
    if (results->has_bounds)
        return true;
    const dvfs_problem problem = local_problem(results);
    const dvfs_settings settings = settings_for(results, progress);
    dvfs_bounds bounds;
    dvfs_error cause;
    if (!succeeded(dvfs_bounds_compute(&problem, &settings, &bounds, &cause), &cause, error))
        return false;
    accept_bounds(results, bounds);
    return true;
}

static bool measure(Results *results, Progress *progress, GError **error)
{
    const Execution execution = {.workload = results->workload,
                                 .machine = results->scenario->actual,
                                 .spec = &results->scenario->execution,
                                 .origin = results->origin,
                                 .jobs = local_problem(results).jobs,
                                 .schedule = local_schedule(results)};
    g_autoptr(Child) engine = engine_start(&execution, error);
    if (!engine || !run_bound(results, progress, error))
        return false;
    results->measurement = engine_wait(engine, &execution, progress, error);
    if (!results->measurement)
        return false;
    warn_about_execution(results);
    return isfinite(results->measurement->totals.energy +
                    results->measurement->totals.peak_power) ||
           fail(error, "the energy overflows; lower alpha, or rescale the work or the times");
}

bool run_execute(Results *results, Scenario *scenario, Progress *progress, GError **error)
{
    if (!fit_scenario(scenario, results->workload, error))
        return false;
    results->scenario = scenario;
    measurement_destroy(g_steal_pointer(&results->measurement));
    g_ptr_array_set_size(results->execution_warnings, 0);
    const char *obstacle = obstacle_to_execution(results);
    if (!obstacle)
        return measure(results, progress, error);
    warn(results->execution_warnings, "the schedule cannot be executed: %s", obstacle);
    return run_bound(results, progress, error);
}
