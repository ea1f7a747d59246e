#include "online/replan/batch.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/plan.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"
#include "online/replan/state.h"
#include "online/replan/tuning.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/numeric.h"

bool dvfs_batch_is_due(const dvfs_replan *r)
{
    const size_t count = r->ledger.waiting_count;
    const size_t up = dvfs_cluster_up(r->cluster);
    const size_t price = dvfs_min_size(count * count, BATCH_MOST_ARRIVALS);
    return dvfs_cluster_free(r->cluster) == up && r->claims.lender_count == 0 && up > 1 &&
           r->ledger.waiting_width > up && count >= BATCH_LEAST_JOBS && count <= BATCH_MOST_JOBS &&
           (r->batch_arrived == 0 || r->ledger.arrived >= r->batch_arrived + price);
}

static void adopt(dvfs_window *window, const dvfs_schedule *schedule)
{
    for (size_t t = 0; t < window->count; t++)
        window->tasks[t].planned_start = NAN;
    for (size_t s = 0; s < schedule->segment_count; s++) {
        const dvfs_segment *segment = &schedule->segments[s];
        dvfs_task *task = &window->tasks[segment->job];
        if (isnan(task->planned_start))
            task->planned_start = segment->start;
        task->planned_length = segment->end - task->planned_start + window->platform->switch_time;
    }
}

/* Only the first call has the scenario's effort, so that a run's time stays linear. If `best`
 * refuses the problem, as when speeds overflow, the search does without it. */
void dvfs_batch_plan(dvfs_replan *r)
{
    dvfs_window *window = &r->window;
    dvfs_settings settings = dvfs_settings_default();
    settings.effort = r->batch_arrived == 0 ? r->settings.effort : DVFS_QUICK;
    settings.seed = r->settings.seed;
    r->batch_arrived = r->ledger.arrived;
    dvfs_arena arena = {0};
    dvfs_job *jobs = DVFS_NEW(&arena, dvfs_job, window->count);
    if (!jobs) {
        dvfs_replan_has_memory(r, false);
        return;
    }
    for (size_t t = 0; t < window->count; t++) {
        const dvfs_task *task = &window->tasks[t];
        jobs[t] = task->left;
        jobs[t].release = 0;
        jobs[t].deadline = task->due > 0 ? task->due : task->left.work;
    }
    dvfs_problem problem = {jobs, window->count, .platform = r->setup->platform};
    problem.platform.processors = window->processors;
    dvfs_plan plan;
    const dvfs_status status = dvfs_plan_compute(&problem, &settings, &plan, NULL);
    if (dvfs_replan_has_memory(r, status != DVFS_NO_MEMORY) && status == DVFS_OK)
        adopt(window, &plan.schedule);
    dvfs_plan_clear(&plan);
    dvfs_arena_clear(&arena);
}
