/* Each group of competing jobs is searched by itself, and then retimed exactly. */
#include "schedule/best/search/solve.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/coarse.h"
#include "schedule/best/problem/groups.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/construct.h"
#include "schedule/best/search/perfect_packing.h"
#include "schedule/best/search/search.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

static bool search_coarsely(const dvfs_subset *group, bool has_initial, double steps,
                            dvfs_budget *budget, dvfs_arena *arena)
{
    const size_t count = group->instance.problem.job_count;
    dvfs_slot *slots = group->slots;
    dvfs_coarse coarse;
    if (!dvfs_coarse_init(&coarse, &group->instance, arena))
        return false;
    for (size_t j = 0; has_initial && j < count; j++)
        slots[j] = dvfs_coarse_enter(&coarse, slots[j]);
    if (!dvfs_search(&coarse.instance, has_initial, steps, budget, slots))
        return false;
    for (size_t j = 0; j < count; j++)
        slots[j] = dvfs_coarse_leave(&coarse, slots[j]);
    return true;
}

static bool search_group(const dvfs_subset *group, const dvfs_solve_options *options,
                         dvfs_budget *budget, dvfs_arena *arena)
{
    const dvfs_instance *instance = &group->instance;
    bool packed = false;
    if (instance->stall == 0 &&
        !dvfs_find_perfect_packing(instance, PACKING_EFFORT * budget->expected, budget,
                                   group->slots, &packed))
        return false;
    const double steps = dvfs_max(budget->expected - budget->steps, 0);
    return packed ||
           (options->exact ? dvfs_search(instance, options->initial, steps, budget, group->slots)
                           : search_coarsely(group, options->initial, steps, budget, arena));
}

static bool solve_group(const dvfs_subset *group, const dvfs_solve_options *options,
                        dvfs_budget *budget, dvfs_slot *slots, dvfs_arena *arena)
{
    const dvfs_instance *instance = &group->instance;
    const bool sufficed = options->exact && dvfs_instance_suffices(instance, group->slots);
    if (sufficed)
        dvfs_subset_store(group, slots);
    dvfs_profile profile;
    const bool ok =
        search_group(group, options, budget, arena) &&
        (options->skip_retiming ||
         dvfs_instance_retime(instance, group->slots, dvfs_instance_tolerance(instance), budget)) &&
        dvfs_profile_init(&profile, instance, budget, arena) &&
        dvfs_construct_repair(&profile, group->slots);
    if (ok && (!sufficed || dvfs_instance_suffices(instance, group->slots)))
        dvfs_subset_store(group, slots);
    return ok;
}

/* A group's claim on the effort grows with both its jobs and their energy. */
static double weight_of(const dvfs_instance *whole, const dvfs_groups *groups, size_t group)
{
    double energy = 0;
    for (size_t i = groups->starts[group]; i < groups->starts[group + 1]; i++) {
        const dvfs_job *job = &whole->problem.jobs[groups->jobs[i]];
        const double speed = job->work / whole->ideal[groups->jobs[i]];
        energy += dvfs_job_volume(job) * fabs(dvfs_curve_cost(whole->curve, speed));
    }
    const double count = (double)(groups->starts[group + 1] - groups->starts[group]);
    return sqrt(count * dvfs_clamp(energy, 1e-200, 1e200));
}

/* A job that competes with none has its whole window. */
static void place_ungrouped(const dvfs_problem *problem, const dvfs_groups *groups, bool *grouped,
                            dvfs_slot *slots)
{
    for (size_t i = 0; i < groups->starts[groups->count]; i++)
        grouped[groups->jobs[i]] = true;
    for (size_t j = 0; j < problem->job_count; j++)
        if (!grouped[j])
            slots[j] = (dvfs_slot){j, problem->jobs[j].release, problem->jobs[j].deadline};
}

bool dvfs_solve(const dvfs_instance *whole, const dvfs_solve_options *options, dvfs_slot *slots)
{
    const dvfs_effort effort = options->settings->effort;
    dvfs_arena arena = {0};
    bool *grouped = DVFS_NEW(&arena, bool, whole->problem.job_count);
    dvfs_groups groups;
    bool ok = dvfs_groups_find(&groups, &whole->problem, &arena);
    if (ok)
        place_ungrouped(&whole->problem, &groups, grouped, slots);
    double total = 0;
    for (size_t g = 0; ok && g < groups.count; g++)
        total += weight_of(whole, &groups, g);
    const double steps = dvfs_effort_steps(effort, whole->problem.job_count);
    dvfs_random seeds = {options->settings->seed};
    dvfs_budget budget = {.settings = options->settings, .phase = options->phase};
    for (size_t g = 0; ok && g < groups.count; g++) {
        const size_t count = groups.starts[g + 1] - groups.starts[g];
        budget.random.state = dvfs_random_bits(&seeds);
        budget.steps = 0;
        budget.done += budget.part;
        budget.part = weight_of(whole, &groups, g) / total;
        budget.expected = options->share * dvfs_min(steps * dvfs_coarsen(budget.part, 4),
                                                    dvfs_effort_steps(effort, count));
        dvfs_arena scratch = {0};
        dvfs_subset group;
        ok = dvfs_subset_init(&group, whole, &groups.jobs[groups.starts[g]], count,
                              options->initial, &scratch) &&
             solve_group(&group, options, &budget, slots, &scratch);
        dvfs_arena_clear(&scratch);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
