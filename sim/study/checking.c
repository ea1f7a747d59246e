#include "study/checking.h"

#include <float.h>
#include <math.h>

#include "study/failures.h"
#include "study/library.h"
#include "study/local_time.h"

/* The caller frees the jobs, which are a copy. */
static dvfs_job *restate_on_basis(const PlanBasis *basis, dvfs_problem *problem)
{
    dvfs_job *jobs = g_memdup2(problem->jobs, problem->job_count * sizeof(dvfs_job));
    for (size_t j = 0; basis->ignores_memory_bound && j < problem->job_count; j++)
        jobs[j].memory_bound = 0;
    problem->jobs = jobs;
    problem->platform = basis->platform;
    return jobs;
}

/* Each of unequal hosts runs at speeds of its own, which the slowest one's range need not hold. */
static void lift_speed_limits(dvfs_platform *platform)
{
    platform->min_speed = 0;
    platform->max_speed = INFINITY;
    platform->pstate_count = 0;
}

/* The times of a record are rounded as its clock was. For a short job that runs very late, that is
 * more than the job's own tolerance, which goes by its deadline. */
static double clock_rounding(const dvfs_schedule *schedule)
{
    double latest = 0;
    for (size_t s = 0; s < schedule->segment_count; s++)
        latest = fmax(latest, fabs(schedule->segments[s].end));
    return DBL_EPSILON * latest;
}

bool checking_find_violations(Results *results, GError **error)
{
    const Scenario *scenario = results->scenario;
    dvfs_problem problem = results_problem(results);
    dvfs_job *jobs = restate_on_basis(&results->basis, &problem);
    if (scenario_is_online(scenario) && scenario->actual->kind_of)
        lift_speed_limits(&problem.platform);
    dvfs_rules rules = scheduler_rules(&scenario->scheduler);
    rules.time_error = results->real_jobs ? clock_rounding(&results->schedule) : 0;
    dvfs_error cause;
    dvfs_violations_clear(&results->violations);
    const dvfs_status status =
        dvfs_check(&problem, &results->schedule, rules, &results->violations, &cause);
    g_free(jobs);
    failures_excuse_interruptions(results);
    return library_succeeded(status, &cause, error);
}

static bool is_expected(const Results *results, const dvfs_violation *violation)
{
    const PlanBasis *basis = &results->basis;
    if (violation->kind == DVFS_LATE_FINISH)
        return results->planned_misses > 0 || basis->used.segment_count > 0;
    const bool unfinished = basis->finishes && isnan(basis->finishes[violation->job]);
    return unfinished &&
           (violation->kind == DVFS_SHORT_WORK || violation->kind == DVFS_MISSING_JOB);
}

bool checking_confirm_sound(const Results *results, GError **error)
{
    for (size_t i = 0; i < results->violations.count; i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        if (is_expected(results, violation))
            continue;
        g_autofree char *text = results_violation_text(results, violation);
        return fail_as(error, SIM_ERROR_INTERNAL,
                       "internal error: the schedule fails its check: %s", text);
    }
    return true;
}

size_t checking_count_late_jobs(const Results *results)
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

bool checking_has_violation(const Results *results, dvfs_violation_kind kind)
{
    for (size_t i = 0; i < results->violations.count; i++)
        if (results->violations.items[i].kind == kind)
            return true;
    return false;
}

const char *checking_obstacle_to_execution(const Results *results)
{
    if (checking_has_violation(results, DVFS_BAD_PROCESSOR))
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

/* The library bills up to the latest deadline, so a later end of billing is put as a deadline. */
static void extend_horizon(dvfs_problem *problem, dvfs_job *jobs, double until)
{
    const bool keep_deadlines = problem->horizon == DVFS_HORIZON_DEADLINE;
    for (size_t j = 0; j < problem->job_count; j++)
        jobs[j].deadline = keep_deadlines ? fmax(jobs[j].deadline, until) : until;
    problem->horizon = DVFS_HORIZON_DEADLINE;
}

bool checking_price(Results *results, GError **error)
{
    if (checking_obstacle_to_execution(results) ||
        checking_has_violation(results, DVFS_UNKNOWN_JOB) ||
        checking_has_violation(results, DVFS_SPEED) || has_backward_row(&results->schedule))
        return true;
    dvfs_problem problem = local_problem(results);
    g_autofree dvfs_job *jobs = restate_on_basis(&results->basis, &problem);
    if (!isnan(local_bill_until(results)))
        extend_horizon(&problem, jobs, local_bill_until(results));
    const dvfs_schedule schedule = local_used_schedule(results);
    dvfs_error cause;
    return library_succeeded(
        dvfs_schedule_energy(&problem, &schedule, &results->planned_energy, &cause), &cause, error);
}
