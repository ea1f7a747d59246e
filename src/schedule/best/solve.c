/* Each group of competing jobs is searched on a coarse copy, with time counted from the group's
 * first release in units of its span, and then retimed on the exact data. The copy is the same
 * however times are scaled or shifted, and so the search takes the same path. */
#include "schedule/best/solve.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/groups.h"
#include "schedule/best/instance.h"
#include "schedule/best/search.h"
#include "schedule/best/tariff.h"
#include "schedule/slots.h"
#include "support/arena.h"
#include "support/numeric.h"
#include "support/random.h"

static const double EXACT = 1e-11; /* tolerance of the last retiming */

static const double LENIENCE = 1e-3;

/* Irrational, so that no round number of the input falls where rounding could tip it. */
static const double UNITS_PER_SPAN = 1.3247179572447460;
static const double SKEW = 1.0000000414213562;

enum {
    TIME_BITS = 13, /* of a window */
    WORK_BITS = 14,
    GUIDE_BITS = 9, /* of the numbers that only guide the search */
};

static const struct {
    double base;
    double per_job;
    double per_pair; /* a group of few jobs has few schedules, and gets at most this */
} budgets[] = {
    [DVFS_QUICK] = {5e7, 2e4, 3e4},
    [DVFS_NORMAL] = {1.4e9, 3.5e5, 4e5},
    [DVFS_THOROUGH] = {1.4e10, 3.5e6, 4e6},
};

typedef struct {
    dvfs_instance instance;
    dvfs_job *jobs;
    double *ideal;
    dvfs_slot *wishes; /* NULL when there are none */
    dvfs_slot *slots;
} copy;

typedef struct {
    double origin;
    double unit;
} frame;

static double coarsen(double value, int bits)
{
    int exponent;
    const double mantissa = frexp(value * SKEW, &exponent);
    return ldexp(round(ldexp(mantissa, bits)), exponent - bits);
}

/* Rounded inward, so that whatever fits the copy fits the original. */
static dvfs_slot coarsen_slot(dvfs_slot slot, frame f, double window)
{
    const double start = (slot.start - f.origin) / f.unit;
    const double end = (slot.end - f.origin) / f.unit;
    const double quantum = ldexp(1, ilogb(window / f.unit) - TIME_BITS);
    return (dvfs_slot){slot.job, ceil(start / quantum) * quantum, floor(end / quantum) * quantum};
}

static bool allocate_copy(copy *c, const dvfs_instance *whole, size_t count, bool wished,
                          dvfs_arena *arena)
{
    *c = (copy){.instance = *whole,
                .jobs = DVFS_NEW(arena, dvfs_job, count),
                .ideal = DVFS_NEW(arena, double, count),
                .wishes = wished ? DVFS_NEW(arena, dvfs_slot, count) : NULL,
                .slots = DVFS_NEW(arena, dvfs_slot, count)};
    c->instance.problem.jobs = c->jobs;
    c->instance.problem.job_count = count;
    c->instance.ideal = c->ideal;
    return !arena->failed;
}

static frame make_coarse(copy *coarse, const copy *exact)
{
    const dvfs_span span = dvfs_problem_span(&exact->instance.problem);
    const frame f = {span.release, (span.deadline - span.release) / UNITS_PER_SPAN};
    coarse->instance.stall = coarsen(exact->instance.stall / f.unit, WORK_BITS);
    for (size_t j = 0; j < exact->instance.problem.job_count; j++) {
        const dvfs_job *job = &exact->jobs[j];
        const double window = dvfs_job_window(job);
        dvfs_slot own = coarsen_slot((dvfs_slot){j, job->release, job->deadline}, f, window);
        own.end = dvfs_max(own.end, nextafter(own.start, INFINITY));
        coarse->jobs[j] =
            (dvfs_job){job->size, coarsen(job->work / f.unit, WORK_BITS), own.start, own.end};
        const double level = coarsen(exact->ideal[j] / job->work, GUIDE_BITS);
        coarse->ideal[j] = dvfs_min(level * coarse->jobs[j].work, own.end - own.start);
        if (exact->wishes)
            coarse->wishes[j] =
                dvfs_slot_within(coarsen_slot(exact->wishes[j], f, window), &coarse->jobs[j]);
    }
    return f;
}

static bool search_coarse(const copy *exact, dvfs_search_options options, dvfs_effort_meter *meter,
                          dvfs_arena *arena)
{
    const size_t count = exact->instance.problem.job_count;
    copy coarse;
    if (!allocate_copy(&coarse, &exact->instance, count, exact->wishes, arena))
        return false;
    const frame f = make_coarse(&coarse, exact);
    /* Rounding must not put over the top speed a job that just meets it. */
    dvfs_tariff lenient = *exact->instance.tariff;
    lenient.reference *= isfinite(exact->instance.curve->top) ? 1 + LENIENCE : 1;
    coarse.instance.tariff = &lenient;
    options.wishes = coarse.wishes;
    if (!dvfs_search(&coarse.instance, &options, meter, coarse.slots))
        return false;
    for (size_t j = 0; j < count; j++) {
        const dvfs_slot slot = {j, f.origin + f.unit * coarse.slots[j].start,
                                f.origin + f.unit * coarse.slots[j].end};
        exact->slots[j] = dvfs_slot_within(slot, &exact->jobs[j]);
    }
    return true;
}

static bool solve_group(const copy *exact, dvfs_search_options options, bool as_given,
                        dvfs_effort_meter *meter, dvfs_arena *arena)
{
    const dvfs_instance *instance = &exact->instance;
    options.wishes = exact->wishes;
    const bool ok = (as_given ? dvfs_search(instance, &options, meter, exact->slots)
                              : search_coarse(exact, options, meter, arena)) &&
                    dvfs_search_polish(instance, EXACT, meter, exact->slots);
    if (ok && as_given && !dvfs_instance_suffices(instance, exact->slots) &&
        dvfs_instance_suffices(instance, exact->wishes))
        memcpy(exact->slots, exact->wishes, instance->problem.job_count * sizeof *exact->slots);
    return ok;
}

static bool solve_members(const dvfs_instance *whole, const size_t *members, size_t count,
                          dvfs_search_options options, bool as_given, dvfs_slot *slots)
{
    dvfs_arena arena = {0};
    copy exact;
    bool ok = allocate_copy(&exact, whole, count, options.wishes, &arena);
    for (size_t j = 0; ok && j < count; j++) {
        exact.jobs[j] = whole->problem.jobs[members[j]];
        exact.ideal[j] = whole->ideal[members[j]];
        if (exact.wishes)
            exact.wishes[j] =
                (dvfs_slot){j, options.wishes[members[j]].start, options.wishes[members[j]].end};
    }
    dvfs_effort_meter meter = {.random = {options.settings->seed}};
    meter.random.state = dvfs_random_bits(&meter.random) + members[0];
    ok = ok && solve_group(&exact, options, as_given, &meter, &arena);
    for (size_t j = 0; ok && j < count; j++)
        slots[members[j]] = (dvfs_slot){members[j], exact.slots[j].start, exact.slots[j].end};
    dvfs_arena_clear(&arena);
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
        search.steps =
            options->share * dvfs_min(steps * coarsen(part, 4), dvfs_solve_steps(effort, count));
        search.done_before = search.done_after;
        search.done_after += part;
        ok = solve_members(whole, &groups.jobs[groups.starts[g]], count, search, options->exact,
                           slots);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
