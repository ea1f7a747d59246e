/* Each group of competing jobs is searched by itself, a long one in stretches, and then retimed. */
#include "schedule/best/search/solve.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/problem/budget.h"
#include "schedule/best/problem/coarse.h"
#include "schedule/best/problem/groups.h"
#include "schedule/best/problem/instance.h"
#include "schedule/best/problem/parts.h"
#include "schedule/best/problem/subset.h"
#include "schedule/best/profile/usage_profile.h"
#include "schedule/best/search/construct.h"
#include "schedule/best/search/crossover.h"
#include "schedule/best/search/perfect_packing.h"
#include "schedule/best/search/search.h"
#include "schedule/best/tuning.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/numeric.h"

/* What is done to each part. */
typedef struct {
    dvfs_search_options search;
    bool exact;
    bool keeps; /* the initial slots are sound and retimed, and stay wherever they are cheaper */
    double most_share; /* of the steps that the effort allows a problem of the part's size */
    double tolerance;  /* of the last retiming; 0 for none */
} treatment;

static bool search_coarsely(const dvfs_subset *part, dvfs_search_options options,
                            dvfs_budget *budget)
{
    const size_t count = part->instance.problem.job_count;
    dvfs_slot *slots = part->slots;
    dvfs_arena arena = {0};
    dvfs_coarse coarse;
    bool ok = dvfs_coarse_init(&coarse, &part->instance, &arena);
    for (size_t j = 0; ok && options.has_initial && j < count; j++)
        slots[j] = dvfs_coarse_enter(&coarse, slots[j]);
    ok = ok && dvfs_search(&coarse.instance, options, budget, slots);
    for (size_t j = 0; ok && j < count; j++)
        slots[j] = dvfs_coarse_leave(&coarse, slots[j]);
    dvfs_arena_clear(&arena);
    return ok;
}

static bool search_part(const dvfs_subset *part, const treatment *how, dvfs_budget *budget)
{
    const dvfs_instance *instance = &part->instance;
    bool packed = false;
    if (instance->stall == 0 &&
        !dvfs_find_perfect_packing(instance, PACKING_EFFORT * budget->expected, budget, part->slots,
                                   &packed))
        return false;
    if (packed)
        return true;
    dvfs_search_options options = how->search;
    options.steps = dvfs_max(budget->expected - budget->steps, 0);
    return how->exact ? dvfs_search(instance, options, budget, part->slots)
                      : search_coarsely(part, options, budget);
}

/* In a strict instance, a stage's result replaces the last only where it is sound and cheaper. */
static bool solve_part(const dvfs_subset *part, dvfs_budget *budget, const void *context)
{
    const treatment *how = context;
    const dvfs_instance *instance = &part->instance;
    const size_t count = instance->problem.job_count;
    budget->expected = dvfs_min(
        budget->expected, how->most_share * dvfs_effort_steps(budget->settings->effort, count));
    dvfs_arena arena = {0};
    dvfs_slot *sound = DVFS_NEW(&arena, dvfs_slot, count);
    dvfs_profile profile;
    bool ok = dvfs_profile_init(&profile, instance, budget, &arena);
    if (ok)
        memcpy(sound, part->slots, count * sizeof *sound);
    ok = ok && search_part(part, how, budget) &&
         (!instance->strict || dvfs_crossover(instance, sound, part->slots)) &&
         (how->tolerance == 0 ||
          dvfs_instance_retime(instance, part->slots, how->tolerance, budget)) &&
         dvfs_construct_repair(&profile, part->slots) &&
         ((!how->keeps && (!instance->strict || dvfs_instance_suffices(instance, part->slots))) ||
          dvfs_crossover(instance, part->slots, sound));
    dvfs_arena_clear(&arena);
    return ok;
}

typedef struct {
    const dvfs_instance *whole;
    const dvfs_solve_options *options;
    dvfs_groups groups; /* the short ones */
    size_t *long_jobs;  /* of the other groups */
    size_t long_count;
    double *weights; /* per job */
    dvfs_arena arena;
} solver;

static void set_long_groups_aside(solver *s)
{
    dvfs_groups *groups = &s->groups;
    const size_t count = groups->count;
    groups->count = 0;
    for (size_t g = 0, first = 0; g < count; g++) {
        const size_t size = groups->starts[g + 1] - first;
        const size_t *jobs = &groups->jobs[first];
        first += size;
        if (size > 2 * (size_t)SEARCH_STRETCH) {
            memcpy(&s->long_jobs[s->long_count], jobs, size * sizeof *jobs);
            s->long_count += size;
            continue;
        }
        const size_t start = groups->starts[groups->count++];
        memmove(&groups->jobs[start], jobs, size * sizeof *jobs);
        groups->starts[groups->count] = start + size;
    }
}

/* A job that competes with none has its whole window, and the others their initial slots. */
static void start_slots(const solver *s, dvfs_slot *slots, bool *grouped)
{
    const dvfs_problem *problem = &s->whole->problem;
    for (size_t i = 0; i < s->groups.starts[s->groups.count]; i++)
        grouped[s->groups.jobs[i]] = true;
    for (size_t j = 0; j < problem->job_count; j++) {
        const dvfs_job *job = &problem->jobs[j];
        const bool given = grouped[j] && s->options->initial;
        slots[j] = given ? s->options->initial[j] : (dvfs_slot){j, job->release, job->deadline};
        s->weights[j] = dvfs_job_volume(job) *
                        fabs(dvfs_curve_cost(s->whole->curves[j], job->work / s->whole->ideal[j]));
    }
}

static treatment treatment_of(const solver *s, double tolerance)
{
    return (treatment){.search = {.has_initial = s->options->initial != NULL, .reheat = 1},
                       .exact = s->options->exact || s->whole->strict,
                       .most_share = s->options->share,
                       .tolerance = s->options->skip_retiming ? 0 : tolerance};
}

/* With the steps that are due to `count` of the grouped jobs. */
static dvfs_pass pass_over(const solver *s, size_t count, const treatment *how)
{
    const dvfs_settings *settings = s->options->settings;
    const double grouped = (double)(s->groups.starts[s->groups.count] + s->long_count);
    const double steps = dvfs_effort_steps(settings->effort, s->whole->problem.job_count);
    return (dvfs_pass){.settings = settings,
                       .phase = s->options->phase,
                       .steps = s->options->share * steps * ((double)count / grouped),
                       .seed = settings->seed,
                       .weights = s->weights,
                       .improve = solve_part,
                       .context = how};
}

static bool solve_short_groups(const solver *s, dvfs_slot *slots)
{
    treatment how = treatment_of(s, SOLVE_TOLERANCE);
    how.keeps = s->options->afresh;
    how.search.has_initial &= !s->options->afresh;
    const dvfs_pass pass = pass_over(s, s->groups.starts[s->groups.count], &how);
    return dvfs_improve_groups(s->whole, &pass, &s->groups, slots);
}

/* A schedule is constructed for all of them, and then searched in stretches. The second pass cuts
 * elsewhere, and starts cooler. */
static bool solve_long_groups(solver *s, dvfs_slot *slots)
{
    dvfs_subset all;
    double *weights = DVFS_NEW(&s->arena, double, s->long_count);
    if (!dvfs_subset_init(&all, s->whole, s->long_jobs, s->long_count, slots, &s->arena))
        return false;
    for (size_t i = 0; i < s->long_count; i++)
        weights[i] = s->weights[s->long_jobs[i]];
    treatment how = treatment_of(s, 0);
    dvfs_budget no_steps = {.random = {s->options->settings->seed},
                            .settings = s->options->settings};
    bool ok = all.instance.strict || solve_part(&all, &no_steps, &how);
    how.search.has_initial = true;
    dvfs_pass pass = pass_over(s, s->long_count, &how);
    const double steps = pass.steps;
    pass.weights = weights;
    pass.steps = (1 - SECOND_PASS_EFFORT) * steps;
    ok = ok && dvfs_improve_stretches(&all.instance, &pass, SEARCH_STRETCH, all.slots);
    how = treatment_of(s, STRETCH_TOLERANCE);
    how.search = (dvfs_search_options){.has_initial = true, .reheat = SECOND_PASS_REHEAT};
    pass.steps = SECOND_PASS_EFFORT * steps;
    pass.seed++;
    ok = ok && dvfs_improve_stretches(&all.instance, &pass, SEARCH_STRETCH, all.slots);
    dvfs_subset_store(&all, slots);
    return ok;
}

/* Where the search is far from done, as it is on a busy log, more passes follow for as long as they
 * gain enough. */
static bool search_further(solver *s, dvfs_slot *slots)
{
    const dvfs_instance *whole = s->whole;
    const dvfs_settings *settings = s->options->settings;
    const size_t count = whole->problem.job_count;
    treatment how = treatment_of(s, STRETCH_TOLERANCE);
    how.keeps = true;
    dvfs_pass pass = {.settings = settings,
                      .phase = "refining",
                      .steps = FURTHER_PASS_EFFORT * s->options->share *
                               dvfs_effort_steps(settings->effort, count),
                      .seed = settings->seed + 2,
                      .weights = s->weights,
                      .improve = solve_part,
                      .context = &how};
    const double persistence = whole->strict ? FURTHER_STRICT * s->options->share : 1;
    const double share = persistence * s->options->share;
    const int passes = (int)(share * dvfs_further_steps(settings->effort, count) / pass.steps);
    double energy = dvfs_instance_energy(whole, slots);
    for (int i = 0, poor_passes = 0; i < passes && poor_passes < persistence * FURTHER_PATIENCE;
         i++, pass.seed++) {
        double ideal = 0;
        for (size_t j = 0; j < count; j++) {
            const double own = dvfs_instance_cost(whole, j, whole->ideal[j]);
            s->weights[j] = dvfs_max(dvfs_instance_slot_cost(whole, slots[j]) - own, 0);
            ideal += own;
        }
        if (!(energy - ideal > FURTHER_LEAST_GAP * fabs(ideal)))
            break;
        how.search.has_initial = whole->strict || i % 2;
        if (!dvfs_improve_stretches(whole, &pass, FURTHER_STRETCH, slots))
            return false;
        const double before = energy;
        energy = dvfs_instance_energy(whole, slots);
        poor_passes = before - energy > FURTHER_LEAST_GAIN * fabs(ideal) ? 0 : poor_passes + 1;
    }
    return true;
}

bool dvfs_solve(const dvfs_instance *whole, const dvfs_solve_options *options, dvfs_slot *slots)
{
    assert(options->initial || !whole->strict);
    const size_t count = whole->problem.job_count;
    solver s = {.whole = whole, .options = options};
    s.long_jobs = DVFS_NEW(&s.arena, size_t, count);
    s.weights = DVFS_NEW(&s.arena, double, count);
    bool *grouped = DVFS_NEW(&s.arena, bool, count);
    bool ok = dvfs_groups_find(&s.groups, &whole->problem, &s.arena);
    if (ok) {
        start_slots(&s, slots, grouped);
        set_long_groups_aside(&s);
        ok = (!s.groups.count || solve_short_groups(&s, slots)) &&
             (!s.long_count || solve_long_groups(&s, slots)) &&
             (!options->goes_further || search_further(&s, slots));
    }
    dvfs_arena_clear(&s.arena);
    return ok;
}
