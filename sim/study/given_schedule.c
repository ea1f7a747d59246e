#include "study/given_schedule.h"

#include "input/schedule/schedule_file.h"
#include "model/actual_work.h"
#include "study/checking.h"
#include "study/local_time.h"

static bool judge(Results *results, const double *real_works, GError **error)
{
    local_time_adopt_jobs(results, real_works);
    return checking_find_violations(results, error);
}

/* A schedule that records an execution has each job end when its real work is done. The scenario
 * need not say that the schedule is such a one, as when another simulator made it. */
static bool judge_on_fitting_work(Results *results, GError **error)
{
    const Scenario *scenario = results->scenario;
    g_autofree double *real_works = actual_works_until_end(results->workload, &scenario->execution);
    if (scenario_is_online(scenario) || scenario->scheduler.hindsight)
        return judge(results, real_works, error);
    if (!judge(results, NULL, error))
        return false;
    if (!checking_has_violation(results, DVFS_SHORT_WORK))
        return true;
    if (!judge(results, real_works, error))
        return false;
    if (checking_has_violation(results, DVFS_SHORT_WORK))
        return judge(results, NULL, error);
    warn(results->warnings, "the schedule falls short of the jobs' estimates but does their actual "
                            "work, as a record of an execution does, so it is judged on that");
    return true;
}

bool given_schedule_read(Results *results, const char *path, GError **error)
{
    results->basis.platform = results_machine(results)->platform;
    if (!schedule_file_load(path, results->workload, &results->basis.platform, &results->schedule,
                            results->unknown_ids, results->warnings, error) ||
        !judge_on_fitting_work(results, error))
        return false;
    results->planned_misses = checking_count_late_jobs(results);
    local_time_adopt_input_schedule(results);
    return checking_price(results, error);
}
