#include "study/online.h"

#include "engine/decide.h"
#include "external/scheduler.h"
#include "model/actual_work.h"
#include "study/checking.h"
#include "study/library.h"
#include "study/local_time.h"
#include "study/recorded_schedule.h"

static bool decide(const Results *results, const Execution *execution, Progress *progress,
                   dvfs_record *record, GError **error)
{
    const Scenario *scenario = results->scenario;
    const dvfs_settings planning = library_settings(results, progress);
    const dvfs_policy_options options = {.rules = scheduler_rules(&scenario->scheduler),
                                         .sleep_after = scenario->scheduler.sleep_after,
                                         .progress = planning.progress,
                                         .progress_context = planning.progress_context};
    const ExternalScheduler outside = {.command = scenario->options.scheduler_command,
                                       .timeout = scenario->options.scheduler_timeout,
                                       .workload = results->workload};
    const dvfs_online_settings settings = scheduler_online_settings(&scenario->scheduler);
    const dvfs_policy policy =
        outside.command ? external_policy(&outside) : dvfs_online_policy(&settings);
    return engine_run_policy(execution, &policy, &options, record, error);
}

static void adopt_record(Results *results, const dvfs_record *record)
{
    const Workload *workload = results->workload;
    g_autofree double *works = actual_works_until_end(workload, &results->scenario->execution);
    local_time_adopt_jobs(results, works);
    const dvfs_problem problem = local_problem(results);
    dvfs_schedule_clear(&results->schedule);
    results->schedule =
        recorded_schedule(&problem, record, scheduler_rules(&results->scenario->scheduler));
    local_time_adopt_local_schedule(results);
    g_free(results->basis.finishes);
    results->basis =
        (PlanBasis){.platform = problem.platform, .finishes = g_new(double, workload->count)};
    results->planned_misses = 0;
    for (size_t j = 0; j < workload->count; j++) {
        results->basis.finishes[j] = record->jobs[j].finish;
        results->planned_misses += record->jobs[j].cause != DVFS_MISS_NONE;
    }
    results->has_bounds = false;
    g_ptr_array_set_size(results->warnings, 0);
}

bool online_run(Results *results, const Execution *execution, Progress *progress,
                dvfs_record *record, GError **error)
{
    if (!decide(results, execution, progress, record, error))
        return false;
    adopt_record(results, record);
    return engine_record_energy(execution, record, &results->planned_energy, error) &&
           checking_find_violations(results, error) && checking_confirm_sound(results, error);
}
