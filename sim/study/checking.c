#include "study/checking.h"

#include <math.h>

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

bool checking_find_violations(Results *results, GError **error)
{
    const dvfs_settings *settings = &results->scenario->scheduler.planning;
    dvfs_problem problem = results_problem(results);
    dvfs_job *jobs = restate_on_basis(&results->basis, &problem);
    const dvfs_rules rules = {.preemption = settings->preemption, .migration = settings->migration};
    dvfs_error cause;
    dvfs_violations_clear(&results->violations);
    const dvfs_status status =
        dvfs_check(&problem, &results->schedule, rules, &results->violations, &cause);
    g_free(jobs);
    return library_succeeded(status, &cause, error);
}

bool checking_confirm_sound(const Results *results, GError **error)
{
    const bool may_be_late = results->planned_misses > 0 || results->basis.used.segment_count > 0;
    for (size_t i = 0; i < results->violations.count; i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        if (violation->kind == DVFS_LATE_FINISH && may_be_late)
            continue;
        g_autofree char *text = results_violation_text(results, violation);
        return fail_as(error, SIM_ERROR_INTERNAL, "internal error: the plan fails its check: %s",
                       text);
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

static bool has_violation(const Results *results, dvfs_violation_kind kind)
{
    for (size_t i = 0; i < results->violations.count; i++)
        if (results->violations.items[i].kind == kind)
            return true;
    return false;
}

const char *checking_obstacle_to_execution(const Results *results)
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
    if (checking_obstacle_to_execution(results) || has_violation(results, DVFS_UNKNOWN_JOB) ||
        has_violation(results, DVFS_SPEED) || has_backward_row(&results->schedule))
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
