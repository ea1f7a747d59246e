/* Each group of competing jobs is searched by itself, and then retimed exactly. */
#include "schedule/best/solve.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/coarse.h"
#include "schedule/best/groups.h"
#include "schedule/best/instance.h"
#include "schedule/best/search.h"
#include "schedule/best/subset.h"
#include "schedule/best/tile.h"
#include "schedule/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

static const struct {
    double base;
    double per_job;
    double per_pair; /* a group of few jobs has few schedules, and gets at most this */
} budgets[] = {
    [DVFS_QUICK] = {5e7, 2e4, 3e4},
    [DVFS_NORMAL] = {1.4e9, 3.5e5, 4e5},
    [DVFS_THOROUGH] = {1.4e10, 3.5e6, 4e6},
};

/* The slots hold the wishes at first, if there are any. */
static bool search_coarsely(const dvfs_subset *group, dvfs_search_options options,
                            dvfs_effort_meter *meter, dvfs_arena *arena)
{
    const size_t count = group->instance.problem.job_count;
    dvfs_slot *slots = group->slots;
    dvfs_coarse coarse;
    if (!dvfs_coarse_init(&coarse, &group->instance, arena))
        return false;
    for (size_t j = 0; options.wishes && j < count; j++)
        slots[j] = dvfs_coarse_enter(&coarse, slots[j]);
    if (!dvfs_search(&coarse.instance, &options, meter, slots))
        return false;
    for (size_t j = 0; j < count; j++)
        slots[j] = dvfs_coarse_leave(&coarse, slots[j]);
    return true;
}

static bool solve_group(const dvfs_subset *group, dvfs_search_options options, bool exact,
                        dvfs_slot *slots, dvfs_arena *arena)
{
    const dvfs_instance *instance = &group->instance;
    dvfs_effort_meter meter = {.random = {options.settings->seed}};
    meter.random.state = dvfs_random_bits(&meter.random) + group->members[0];
    options.wishes = options.wishes ? group->slots : NULL;
    const bool sufficed = exact && dvfs_instance_suffices(instance, group->slots);
    if (sufficed)
        dvfs_subset_store(group, slots);
    bool tiled = false;
    bool ok = instance->stall > 0 ||
              dvfs_tile(instance, 0.4 * options.steps, &meter, group->slots, &tiled);
    options.steps -= meter.steps;
    if (ok && !tiled)
        ok = exact ? dvfs_search(instance, &options, &meter, group->slots)
                   : search_coarsely(group, options, &meter, arena);
    ok = ok && dvfs_instance_retime(instance, group->slots, DVFS_EXACT, &meter) &&
         dvfs_search_mend(instance, &meter, group->slots);
    if (ok && (!sufficed || dvfs_instance_suffices(instance, group->slots)))
        dvfs_subset_store(group, slots);
    return ok;
}

/* A group's claim on the effort grows with both its jobs and their energy. */
static double claim_of(const dvfs_instance *whole, const dvfs_groups *groups, size_t group)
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

double dvfs_solve_steps(dvfs_effort effort, size_t jobs)
{
    const double count = (double)jobs;
    return 1 * dvfs_min(budgets[effort].base + budgets[effort].per_job * count,
                        budgets[effort].per_pair * count * count);
}

/* A job that competes with none has its whole window. */
static void place_loners(const dvfs_problem *problem, const dvfs_groups *groups, bool *grouped,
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
        place_loners(&whole->problem, &groups, grouped, slots);
    double total = 0;
    for (size_t g = 0; ok && g < groups.count; g++)
        total += claim_of(whole, &groups, g);
    const double steps = dvfs_solve_steps(effort, whole->problem.job_count);
    dvfs_search_options search = {.wishes = options->wishes, .settings = options->settings};
    for (size_t g = 0; ok && g < groups.count; g++) {
        const size_t count = groups.starts[g + 1] - groups.starts[g];
        const double part = claim_of(whole, &groups, g) / total;
        search.steps = options->share *
                       dvfs_min(steps * dvfs_coarsen(part, 4), dvfs_solve_steps(effort, count));
        search.done_before = search.done_after;
        search.done_after += part;
        dvfs_arena scratch = {0};
        dvfs_subset group;
        ok = dvfs_subset_init(&group, whole, &groups.jobs[groups.starts[g]], count, options->wishes,
                              &scratch) &&
             solve_group(&group, search, options->exact, slots, &scratch);
        dvfs_arena_clear(&scratch);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
