/* Kononov and Kovalenko's algorithms: durations from the prefix bound, a list schedule that may
 * overrun, and one factor by which all of it is sped up. */
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/prefix.h"
#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "model/platform.h"
#include "model/problem.h"
#include "schedule/baselines/list.h"
#include "schedule/planners.h"
#include "schedule/settle.h"
#include "support/arena.h"
#include "support/fail.h"
#include "support/numeric.h"

static dvfs_status require_theorem(const dvfs_problem *problem, const dvfs_settings *settings,
                                   dvfs_span span, dvfs_error *error)
{
    const char *name = dvfs_algorithm_name(settings->algorithm);
    if (!span.common_release && !span.common_deadline)
        return dvfs_fail(error, DVFS_INAPPLICABLE,
                         "%s needs a common release or a common deadline, and these jobs have "
                         "neither; use --algorithm best, or widen the windows with "
                         "--set workload.windows=common-release",
                         name);
    if ((span.common_release && span.common_deadline) || settings->preemption)
        return DVFS_OK;
    size_t widest = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        widest = dvfs_max_size(widest, problem->jobs[j].size);
    if (2 * widest <= problem->platform.processors)
        return DVFS_OK;
    return dvfs_fail(error, DVFS_INAPPLICABLE,
                     "without preemption or a common window, %s needs every size to be at most "
                     "half the processors (m/2), and a job has size %zu of %zu; use "
                     "--set scheduler.preemption=true, or --algorithm best",
                     name, widest, problem->platform.processors);
}

static double needed_speedup(const dvfs_problem *problem, const dvfs_schedule *schedule)
{
    double speedup = 0;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        speedup = dvfs_max(speedup, segment->end / dvfs_job_window(&problem->jobs[segment->job]));
    }
    return speedup;
}

/* Forward from a common release, or else backward from the common deadline. */
static void move_to_windows(dvfs_schedule *schedule, dvfs_span span, double speedup)
{
    for (size_t i = 0; i < schedule->segment_count; i++) {
        dvfs_segment *segment = &schedule->segments[i];
        const double near = segment->start / speedup;
        const double far = segment->end / speedup;
        segment->start = span.common_release ? span.release + near : span.deadline - far;
        segment->end = span.common_release ? span.release + far : span.deadline - near;
    }
}

dvfs_status dvfs_plan_two_stage(const dvfs_problem *problem, const dvfs_settings *settings,
                                dvfs_plan *plan, dvfs_error *error)
{
    const dvfs_span span = dvfs_problem_span(problem);
    const dvfs_status status = require_theorem(problem, settings, span, error);
    if (status != DVFS_OK)
        return status;
    const bool common_window = span.common_release && span.common_deadline;
    const double m = (double)problem->platform.processors;
    const double proved = common_window ? 2 - 1 / m : 3 - 4 / (m + 1);
    plan->platform = dvfs_platform_unlimited(&problem->platform);
    if (dvfs_platform_is_ideal(&problem->platform))
        plan->guarantee = pow(proved, problem->platform.alpha - 1);

    dvfs_schedule *schedule = &plan->schedule;
    dvfs_arena arena = {0};
    dvfs_prefix prefix;
    const bool listed = dvfs_prefix_solve(problem, &prefix, &arena) &&
                        (common_window ? dvfs_list_greedy(problem, &prefix, schedule, &arena)
                                       : dvfs_list_by_deadline(problem, &prefix, schedule, &arena));
    dvfs_arena_clear(&arena);
    if (!listed)
        return dvfs_fail_memory(error);
    move_to_windows(schedule, span,
                    settings->algorithm == DVFS_TWO_STAGE_FIT ? needed_speedup(problem, schedule)
                                                              : proved);
    const bool settled = dvfs_settle_times(schedule) && dvfs_settle_speeds(problem, schedule);
    return settled ? DVFS_OK : dvfs_fail_memory(error);
}
