/* The plan is a list of pieces. Each sweep goes through time section by section, and plans each
 * again. The next sweep cuts elsewhere, so that time can pass across the cuts. */
#include "schedule/best/migration/sweep.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "model/grid.h"
#include "schedule/best/migration/column_generation.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/progress.h"

typedef struct {
    double tolerance;
    double steps_per_row;
} effort_budget;

static const effort_budget BUDGETS[] = {
    [DVFS_QUICK] = {1e-3, 1e5},
    [DVFS_NORMAL] = {1e-3, 1.5e5},
    [DVFS_THOROUGH] = {1e-4, 1e6},
};

static const double PIECE_COST = 2e-3;
static const double FIRST_SPACING = 0.3; /* it halves with each sweep */
static const double LEAST_SPACING = 0.005;

enum {
    SECTION_ROWS = 200,       /* intervals and newly released jobs */
    MOST_SECTION_JOBS = 1000, /* a section with more keeps its plan */
};

typedef struct {
    const dvfs_instance *instance;
    const dvfs_settings *settings;
    dvfs_grid grid;
    double *times;          /* per job: what the plan gives it */
    size_t *places;         /* per job: its place in the present section */
    size_t *latest;         /* per job: its last piece in `done`, counted from 1 */
    bool *running;          /* per job of the section */
    double *gains;          /* likewise */
    dvfs_section_job *jobs; /* the section's */
    size_t job_count;
    size_t released;  /* jobs so far */
    dvfs_pieces plan; /* by rising start; those before `first_open` are used up */
    size_t first_open;
    dvfs_pieces inside; /* the section's pieces, as they came and as they are planned again */
    dvfs_pieces replanned;
    dvfs_pieces done; /* the new plan so far */
} sweeper;

/* List the jobs of a section from interval `first` that has about `rows` intervals and new jobs.
 * Returns its end. */
static size_t gather_jobs(sweeper *s, size_t first, size_t rows)
{
    const dvfs_grid *grid = &s->grid;
    size_t count = 0;
    for (size_t i = 0; i < s->job_count; i++)
        if (grid->end[s->jobs[i].index] > first)
            s->jobs[count++] = s->jobs[i];
    size_t end = first;
    /* The jobs that were there in the first interval are carried through every section. */
    for (size_t old = SIZE_MAX; end < grid->interval_count; old = dvfs_min_size(old, count)) {
        if (end > first && end - first + count - old >= rows)
            break;
        while (s->released < s->instance->problem.job_count &&
               grid->first[grid->by_release[s->released]] <= end)
            s->jobs[count++].index = grid->by_release[s->released++];
        end++;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t j = s->jobs[i].index;
        s->places[j] = i;
        s->jobs[i] = (dvfs_section_job){.index = j,
                                        .first = dvfs_max_size(grid->first[j], first) - first,
                                        .end = dvfs_min_size(grid->end[j], end) - first,
                                        .time = s->times[j]};
    }
    s->job_count = count;
    return end;
}

/* Move what the plan has before `end` to `inside`. */
static bool gather_pieces(sweeper *s, double end)
{
    dvfs_slot *plan = s->plan.items;
    s->inside.count = 0;
    for (size_t i = s->first_open; i < s->plan.count && plan[i].start < end; i++) {
        const dvfs_slot part = {s->places[plan[i].job], plan[i].start, dvfs_min(plan[i].end, end)};
        if (!dvfs_pieces_add(&s->inside, part))
            return false;
        plan[i].start = end;
        if (plan[i].end <= end)
            plan[i] = plan[s->first_open++];
    }
    return true;
}

static dvfs_slot *latest_piece(const sweeper *s, size_t job)
{
    return s->latest[job] ? &s->done.items[s->latest[job] - 1] : NULL;
}

/* Each job's pieces come by rising start. */
static bool keep(sweeper *s, const dvfs_pieces *pieces)
{
    for (size_t i = 0; i < pieces->count; i++) {
        dvfs_slot piece = pieces->items[i];
        piece.job = s->jobs[piece.job].index;
        dvfs_slot *latest = latest_piece(s, piece.job);
        if (latest && latest->end == piece.start)
            latest->end = piece.end;
        else if (dvfs_pieces_add(&s->done, piece))
            s->latest[piece.job] = s->done.count;
        else
            return false;
    }
    return true;
}

bool dvfs_time_suffices(const dvfs_instance *instance, size_t job, double time)
{
    const double release = instance->problem.jobs[job].release;
    const double shortest = dvfs_instance_shortest(instance, job);
    return time > 0 && time + dvfs_time_rounding(release, release + shortest) >= shortest;
}

/* The solver has tolerances, so its plan is taken only if it leaves no job short that was not. */
static bool accept_times(sweeper *s)
{
    for (size_t i = 0; i < s->job_count; i++)
        s->gains[i] = -s->jobs[i].inside;
    for (size_t i = 0; i < s->replanned.count; i++) {
        const dvfs_slot piece = s->replanned.items[i];
        s->gains[piece.job] += piece.end - piece.start;
    }
    for (size_t i = 0; i < s->job_count; i++) {
        const size_t j = s->jobs[i].index;
        const double time = s->times[j] + s->gains[i];
        const bool vanishes = time < 1e-3 * dvfs_min(s->times[j], s->instance->ideal[j]);
        if (dvfs_time_suffices(s->instance, j, s->times[j]) &&
            (!dvfs_time_suffices(s->instance, j, time) || vanishes))
            return false;
    }
    for (size_t i = 0; i < s->job_count; i++)
        s->times[s->jobs[i].index] += s->gains[i];
    return true;
}

static bool replan(sweeper *s, size_t first, size_t end, dvfs_generation_options options)
{
    dvfs_section section = {.instance = s->instance,
                            .times = s->grid.times + first,
                            .interval_count = end - first,
                            .jobs = s->jobs,
                            .job_count = s->job_count};
    for (size_t i = 0; i < s->job_count; i++) {
        const dvfs_slot *latest = latest_piece(s, s->jobs[i].index);
        s->running[i] = latest && latest->end == section.times[0];
    }
    s->replanned.count = 0;
    bool solved = false;
    bool ok = gather_pieces(s, s->grid.times[end]);
    if (ok && s->job_count > 0 && s->job_count <= MOST_SECTION_JOBS)
        ok = dvfs_section_read(&section, &s->inside) &&
             dvfs_generate_sets(&section, options, &solved) &&
             (!solved || dvfs_section_write(&section, s->running, &s->replanned));
    dvfs_section_clear(&section);
    return ok && keep(s, solved && accept_times(s) ? &s->replanned : &s->inside);
}

/* Make what is done the plan. */
static bool begin_sweep(sweeper *s)
{
    const size_t count = s->instance->problem.job_count;
    dvfs_keyed *order = calloc(s->done.count + 1, sizeof *order);
    bool ok = order != NULL;
    if (ok)
        dvfs_slots_order(s->done.items, s->done.count, order);
    memset(s->times, 0, count * sizeof *s->times);
    memset(s->latest, 0, count * sizeof *s->latest);
    s->plan.count = s->first_open = s->released = s->job_count = 0;
    for (size_t i = 0; ok && i < s->done.count; i++) {
        const dvfs_slot piece = s->done.items[order[i].index];
        s->times[piece.job] += piece.end - piece.start;
        ok = dvfs_pieces_add(&s->plan, piece);
    }
    s->done.count = 0;
    free(order);
    return ok;
}

static bool sweep(sweeper *s, size_t number, size_t sweeps)
{
    const effort_budget *budget = &BUDGETS[s->settings->effort];
    const dvfs_generation_options options = {
        .spacing = dvfs_max(FIRST_SPACING * pow(0.5, (double)number), LEAST_SPACING),
        .piece_cost = PIECE_COST,
        .tolerance = budget->tolerance,
        .steps_per_row = budget->steps_per_row};
    bool ok = begin_sweep(s);
    size_t rows = number % 2 ? SECTION_ROWS / 2 : SECTION_ROWS;
    for (size_t first = 0; ok && first < s->grid.interval_count; rows = SECTION_ROWS) {
        const size_t end = gather_jobs(s, first, rows);
        ok = replan(s, first, end, options);
        first = end;
        const double part = (double)end / (double)s->grid.interval_count;
        dvfs_progress(s->settings, "migrating", ((double)number + part) / (double)sweeps);
    }
    return ok;
}

bool dvfs_sweep_pieces(const dvfs_instance *instance, const dvfs_settings *settings, size_t sweeps,
                       dvfs_pieces *pieces)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    sweeper s = {.instance = instance,
                 .settings = settings,
                 .times = DVFS_NEW(&arena, double, count),
                 .places = DVFS_NEW(&arena, size_t, count),
                 .latest = DVFS_NEW(&arena, size_t, count),
                 .running = DVFS_NEW(&arena, bool, count),
                 .gains = DVFS_NEW(&arena, double, count),
                 .jobs = DVFS_NEW(&arena, dvfs_section_job, count),
                 .done = *pieces};
    bool ok = dvfs_grid_init(&s.grid, &instance->problem, &arena);
    for (size_t number = 0; ok && number < sweeps; number++)
        ok = sweep(&s, number, sweeps);
    *pieces = s.done;
    free(s.plan.items);
    free(s.inside.items);
    free(s.replanned.items);
    dvfs_arena_clear(&arena);
    return ok;
}
