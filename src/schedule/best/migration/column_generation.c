/* A linear program shares each interval among the sets known so far. Its prices for the jobs' time
 * then ask a knapsack for a better set in each interval, until there is none.
 *
 * Row k keeps the shares of interval k within 1. A job's row keeps the time that it uses within
 * what its sets give it. The time used is a sum of steps along chords of the job's cost curve. */
#include "schedule/best/migration/column_generation.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "bound/knapsack.h"
#include "lp/linear_program.h"
#include "schedule/best/migration/cost_steps.h"
#include "schedule/best/migration/section.h"
#include "support/arena.h"
#include "support/numeric.h"

enum {
    MOST_ROUNDS = 200
};

/* Time that a job lacks at the top speed is worth this many times the dearest other time. */
static const double SHORTAGE_WEIGHT = 1e3;

typedef struct {
    dvfs_section *section;
    dvfs_generation_options options;
    dvfs_cost_steps *steps; /* per job */
    double *time_units;     /* per job: its row counts in these */
    double energy_unit;     /* the objective counts in these */
    const double *presence; /* in the plan that came in */
    /* Then only shortages have a price, and each job's counts the same, so that few are short. */
    bool one_speed;
    dvfs_lp *lp;
    size_t step_columns; /* they come before those of the sets */
    dvfs_lp_entry *entries;
    size_t *members;
    dvfs_knapsack knapsack;
} generator;

static size_t job_row(const generator *g, size_t job)
{
    return g->section->interval_count + job;
}

static size_t size_of(const generator *g, size_t job)
{
    return g->section->instance->problem.jobs[g->section->jobs[job].index].size;
}

/* What it adds to the job's pieces to run in interval `k`, if it runs next to that as before. */
static double piece_cost(const generator *g, size_t job, size_t k)
{
    const dvfs_section *section = g->section;
    const size_t before = k > 0 ? k - 1 : k;
    const size_t after = k + 1 < section->interval_count ? k + 1 : k;
    const double switches =
        section->instance->problem.platform.switch_energy * (double)size_of(g, job);
    return (g->options.piece_cost + switches / g->energy_unit) *
           (1 - g->presence[before * section->job_count + job] -
            g->presence[after * section->job_count + job]);
}

static bool add_set_column(generator *g, const dvfs_job_set *set)
{
    const double length = dvfs_section_length(g->section, set->interval);
    double cost = 0;
    g->entries[0] = (dvfs_lp_entry){set->interval, 1};
    for (size_t i = 0; i < set->member_count; i++) {
        const size_t job = g->section->members[set->first_member + i];
        g->entries[i + 1] = (dvfs_lp_entry){job_row(g, job), -length / g->time_units[job]};
        cost += piece_cost(g, job, set->interval);
    }
    return dvfs_lp_add(g->lp, (dvfs_lp_column){.cost = cost,
                                               .upper = INFINITY,
                                               .entries = g->entries,
                                               .entry_count = set->member_count + 1});
}

static bool add_step_columns(generator *g, size_t job, double shortage_price)
{
    const dvfs_cost_steps *steps = &g->steps[job];
    const dvfs_lp_entry entry = {job_row(g, job), 1};
    const double unit = g->time_units[job];
    for (size_t i = 0; i < steps->count; i++) {
        const double price = isinf(steps->prices[i]) ? shortage_price : steps->prices[i];
        const double saving = price * (double)size_of(g, job) * unit / g->energy_unit;
        const dvfs_lp_column column = {.cost = g->one_speed ? -SHORTAGE_WEIGHT : -saving,
                                       .upper = (steps->times[i + 1] - steps->times[i]) / unit,
                                       .entries = &entry,
                                       .entry_count = 1};
        if (!dvfs_lp_add(g->lp, column))
            return false;
        g->step_columns++;
    }
    return true;
}

/* Choose the units, and return the price of a shortage; 0 if no job gains from more time. */
static double price_jobs(generator *g)
{
    const dvfs_section *section = g->section;
    double highest = 0;
    double processor_time = 0;
    bool gains = false;
    for (size_t j = 0; j < section->job_count; j++) {
        const dvfs_section_job *job = &section->jobs[j];
        dvfs_cost_steps *steps = &g->steps[j];
        dvfs_cost_steps_fill(steps, section, job, g->options.spacing);
        g->time_units[j] = dvfs_max(job->time, section->instance->ideal[job->index]);
        const double inside = (double)size_of(g, j) * dvfs_min(g->time_units[j], steps->room);
        processor_time += inside;
        g->energy_unit += steps->typical_price * inside;
        highest = dvfs_max(highest, steps->typical_price * (double)size_of(g, j));
        gains |= steps->times[steps->count] > job->time * (1 + 1e-9);
    }
    g->one_speed = highest == 0;
    if (g->one_speed)
        g->energy_unit = processor_time;
    g->energy_unit /= (double)section->job_count;
    const bool usable = isfinite(highest) && isnormal(g->energy_unit);
    return gains && usable ? SHORTAGE_WEIGHT * (g->one_speed ? 1 : highest) : 0;
}

static bool build_program(generator *g, double shortage_price, dvfs_arena *arena)
{
    const dvfs_section *section = g->section;
    const size_t rows = job_row(g, section->job_count);
    double *limits = DVFS_NEW(arena, double, rows);
    if (!limits)
        return false;
    for (size_t k = 0; k < section->interval_count; k++)
        limits[k] = 1;
    for (size_t j = 0; j < section->job_count; j++) {
        const double outside = section->jobs[j].time - section->jobs[j].inside;
        limits[job_row(g, j)] = (outside - g->steps[j].times[0]) / g->time_units[j];
    }
    g->lp = dvfs_lp_create(limits, rows);
    bool ok = g->lp != NULL;
    for (size_t j = 0; ok && j < section->job_count; j++)
        ok = add_step_columns(g, j, shortage_price);
    for (size_t s = 0; ok && s < section->set_count; s++)
        ok = add_set_column(g, &section->sets[s]);
    return ok;
}

/* Add the most valuable set of interval `k` if it beats the interval's price. `gain` grows by the
 * most that it could save. */
static bool add_best_set(generator *g, size_t k, double *gain)
{
    dvfs_section *section = g->section;
    dvfs_knapsack *knapsack = &g->knapsack;
    const double length = dvfs_section_length(section, k);
    knapsack->count = 0;
    for (size_t j = 0; j < section->job_count; j++) {
        if (k < section->jobs[j].first || k >= section->jobs[j].end)
            continue;
        const double value =
            dvfs_lp_price(g->lp, job_row(g, j)) * length / g->time_units[j] - piece_cost(g, j, k);
        if (value > 0)
            knapsack->items[knapsack->count++] =
                (dvfs_knapsack_item){.id = j, .size = size_of(g, j), .value = value};
    }
    dvfs_knapsack_solve(knapsack, section->instance->problem.platform.processors);
    size_t count = 0;
    double value = 0;
    for (size_t i = 0; i < knapsack->count; i++) {
        if (knapsack->items[i].taken == 1) {
            g->members[count++] = knapsack->items[i].id;
            value += knapsack->items[i].value;
        }
    }
    const double excess = value - dvfs_lp_price(g->lp, k);
    if (excess <= 1e-7 * (1 + value))
        return true;
    *gain += excess;
    return dvfs_section_add_set(section, k, 0, g->members, count) &&
           add_set_column(g, &section->sets[section->set_count - 1]);
}

static bool generate(generator *g, bool *solved)
{
    dvfs_section *section = g->section;
    double steps = g->options.steps_per_row * (double)job_row(g, section->job_count);
    const double enough = g->options.tolerance * (double)section->job_count;
    double gain = INFINITY;
    for (int round = 0; round < MOST_ROUNDS && gain > enough; round++) {
        const dvfs_lp_outcome outcome = dvfs_lp_solve(g->lp, &steps);
        if (outcome == DVFS_LP_NO_MEMORY)
            return false;
        if (outcome != DVFS_LP_OPTIMAL)
            break;
        *solved = true;
        gain = 0;
        for (size_t k = 0; k < section->interval_count; k++)
            if (!add_best_set(g, k, &gain))
                return false;
    }
    for (size_t s = 0; *solved && s < section->set_count; s++)
        section->sets[s].share = dvfs_lp_value(g->lp, g->step_columns + s);
    return true;
}

bool dvfs_generate_sets(dvfs_section *section, dvfs_generation_options options, bool *solved)
{
    const size_t count = section->job_count;
    dvfs_arena arena = {0};
    generator g = {.section = section,
                   .options = options,
                   .steps = DVFS_NEW(&arena, dvfs_cost_steps, count),
                   .time_units = DVFS_NEW(&arena, double, count),
                   .presence = dvfs_section_presence(section, &arena),
                   .entries = DVFS_NEW(&arena, dvfs_lp_entry, count + 1),
                   .members = DVFS_NEW(&arena, size_t, count)};
    *solved = false;
    bool ok = dvfs_knapsack_init(&g.knapsack, count, section->instance->problem.platform.processors,
                                 &arena);
    const double shortage_price = ok ? price_jobs(&g) : 0;
    if (shortage_price > 0)
        ok = build_program(&g, shortage_price, &arena) && generate(&g, solved);
    dvfs_lp_free(g.lp);
    dvfs_arena_clear(&arena);
    return ok;
}
