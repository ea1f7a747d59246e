#include "study/bounds.h"

#include <math.h>

#include "study/failures.h"
#include "study/library.h"
#include "study/local_time.h"

/* What the bounds are asked about. */
typedef struct {
    dvfs_problem problem;
    dvfs_settings settings;
    dvfs_job *jobs;     /* the problem's */
    double *finishes;   /* by job, in the schedule; NAN for a job that it leaves out */
    double extra_until; /* billing goes on until then, past the problem's own horizon; or NAN */
    double saved_by_failures;
} Question;

static void question_clear(Question *question)
{
    g_free(question->jobs);
    g_free(question->finishes);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Question, question_clear)

static double *planned_finishes(const Results *results)
{
    const size_t count = results->workload->count;
    const dvfs_schedule schedule = local_used_schedule(results);
    double *finishes = g_new(double, count);
    for (size_t j = 0; j < count; j++)
        finishes[j] = NAN;
    for (size_t s = 0; s < schedule.segment_count; s++) {
        const dvfs_segment *segment = &schedule.segments[s];
        if (segment->job < count)
            finishes[segment->job] = fmax(finishes[segment->job], segment->end);
    }
    return finishes;
}

/* The later of the latest deadline and the last finish. */
static double relaxed_end(const Question *question)
{
    double end = dvfs_problem_span(&question->problem).deadline;
    for (size_t j = 0; j < question->problem.job_count; j++)
        end = fmax(end, question->finishes[j]);
    return end;
}

/* An online run is bounded as it went: without the jobs that never finished, and with failures. */
static void follow_execution(Question *question, const Results *results)
{
    size_t kept = 0;
    for (size_t j = 0; j < question->problem.job_count; j++) {
        const double *recorded = results->basis.finishes;
        question->finishes[kept] = recorded ? recorded[j] : question->finishes[j];
        question->jobs[kept] = question->jobs[j];
        if (!isnan(question->finishes[kept]))
            kept++;
    }
    question->problem.job_count = kept;
    question->saved_by_failures =
        failures_energy_saved(results, dvfs_problem_span(&question->problem).release,
                              fmax(relaxed_end(question), local_bill_until(results)));
}

static Question pose_question(const Results *results, Progress *progress)
{
    const dvfs_problem problem = local_problem(results);
    Question question = {.problem = problem,
                         .settings = library_settings(results, progress),
                         .jobs = g_memdup2(problem.jobs, problem.job_count * sizeof(dvfs_job)),
                         .finishes = planned_finishes(results),
                         .extra_until = NAN};
    question.problem.jobs = question.jobs;
    if (scenario_is_online(results->scenario))
        follow_execution(&question, results);
    if (question.problem.job_count > 0 &&
        local_bill_until(results) >= dvfs_problem_span(&question.problem).deadline) {
        question.extra_until = local_bill_until(results);
        question.problem.horizon = DVFS_HORIZON_DEADLINE;
    }
    return question;
}

/* Turn the library's bound, whose horizon ends at `end`, into one for the run's bill. */
static double as_billed(const Question *question, double bound, double end)
{
    const dvfs_platform *platform = &question->problem.platform;
    if (question->extra_until > end)
        bound += (double)platform->processors * dvfs_platform_resting_power(platform) *
                 (question->extra_until - end);
    return isnan(bound) ? NAN : fmax(bound - question->saved_by_failures, 0);
}

static bool has_late_job(const Question *question)
{
    const dvfs_problem *problem = &question->problem;
    for (size_t j = 0; j < problem->job_count; j++)
        if (question->finishes[j] >
            problem->jobs[j].deadline + dvfs_problem_time_tolerance(problem, &problem->jobs[j]))
            return true;
    return false;
}

static bool prove_fluid(const Question *question, Results *results, GError **error)
{
    const PlanBasis *basis = &results->basis;
    dvfs_bounds *bounds = &results->bounds;
    dvfs_error cause;
    if (basis->has_bounds && !basis->ignores_memory_bound &&
        question->problem.horizon == results_problem(results).horizon)
        *bounds = basis->bounds;
    else if (!library_succeeded(
                 dvfs_bounds_compute(&question->problem, &question->settings, bounds, &cause),
                 &cause, error))
        return false;
    bounds->lower =
        as_billed(question, bounds->lower, dvfs_problem_span(&question->problem).deadline);
    return true;
}

static bool prove_relaxed(const Question *question, Results *results, GError **error)
{
    if (!isnan(results->bounds.lower) && !has_late_job(question)) {
        results->relaxed_bound = results->bounds.lower;
        return true;
    }
    dvfs_error cause;
    if (!library_succeeded(dvfs_relaxed_bound_compute(&question->problem, &question->settings,
                                                      question->finishes, &results->relaxed_bound,
                                                      &cause),
                           &cause, error))
        return false;
    results->relaxed_bound = as_billed(question, results->relaxed_bound, relaxed_end(question));
    return true;
}

static bool prove_tight(const Question *question, Results *results, GError **error)
{
    if (results->scenario->scheduler.bound != BOUND_TIGHT || results->bounds.infeasible)
        return true;
    dvfs_error cause;
    if (!library_succeeded(dvfs_tight_bound_compute(&question->problem, &question->settings,
                                                    &results->tight_bound, &cause),
                           &cause, error))
        return false;
    results->tight_bound =
        as_billed(question, results->tight_bound, dvfs_problem_span(&question->problem).deadline);
    return true;
}

bool bounds_prove(Results *results, Progress *progress, GError **error)
{
    results->bounds = (dvfs_bounds){.prefix = NAN, .lower = NAN};
    results->relaxed_bound = results->tight_bound = NAN;
    /* Nothing is proved of unequal hosts. */
    if (results->scenario->scheduler.bound == BOUND_NONE || results_machine(results)->kind_of)
        return true;
    g_auto(Question) question = pose_question(results, progress);
    return prove_fluid(&question, results, error) && prove_relaxed(&question, results, error) &&
           prove_tight(&question, results, error);
}
