/* A late job keeps its pieces, and gets a copy that has the real deadline and no time yet. With
 * every job at the top speed, the sweeps then give time to as many copies as they can. A copy that
 * gets enough replaces its job, and the others are dropped, so the plan stays whole. */
#include "schedule/best/migration/meet_deadlines.h"

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/model.h"
#include "model/curve.h"
#include "model/problem.h"
#include "schedule/best/migration/section.h"
#include "schedule/best/migration/sweep.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"

enum {
    SWEEPS = 2
};

/* The plan's jobs, and after them the copies. */
typedef struct {
    dvfs_instance instance;
    dvfs_job *jobs;
    double *ideal;
    const dvfs_curve **curves;
    dvfs_curve *top_curves; /* per job of the plan: its curve with only the top speed left */
    size_t *originals;      /* per job: the plan's that it is, or is a copy of */
    double *times;          /* per job: what the pieces give it */
    bool *replaced;         /* per job of the plan */
} doubled;

static void add_job(doubled *d, const dvfs_instance *source, size_t original, dvfs_job job)
{
    const size_t j = d->instance.problem.job_count++;
    d->jobs[j] = job;
    d->ideal[j] = dvfs_instance_shortest(source, original);
    d->curves[j] = &d->top_curves[original];
    d->originals[j] = original;
}

static dvfs_curve at_top_speed(dvfs_curve curve)
{
    curve.cheapest = curve.top;
    if (curve.hull_count) {
        curve.hull += curve.hull_count - 1;
        curve.hull_count = 1;
    }
    return curve;
}

static bool double_late_jobs(doubled *d, dvfs_late_plan plan, dvfs_arena *arena)
{
    const size_t count = plan.instance->problem.job_count;
    *d = (doubled){.jobs = DVFS_NEW(arena, dvfs_job, 2 * count),
                   .ideal = DVFS_NEW(arena, double, 2 * count),
                   .curves = DVFS_NEW(arena, const dvfs_curve *, 2 * count),
                   .top_curves = DVFS_NEW(arena, dvfs_curve, count),
                   .originals = DVFS_NEW(arena, size_t, 2 * count),
                   .times = DVFS_NEW(arena, double, 2 * count),
                   .replaced = DVFS_NEW(arena, bool, count)};
    if (arena->failed)
        return false;
    d->instance =
        (dvfs_instance){.problem = plan.instance->problem, .ideal = d->ideal, .curves = d->curves};
    d->instance.problem.jobs = d->jobs;
    d->instance.problem.job_count = 0;
    for (size_t j = 0; j < count; j++) {
        d->top_curves[j] = at_top_speed(*plan.instance->curves[j]);
        add_job(d, plan.instance, j, plan.jobs[j]);
    }
    for (size_t j = 0; j < count; j++) {
        dvfs_job copy = plan.jobs[j];
        copy.deadline = plan.given[j].deadline;
        const double tolerance = dvfs_problem_time_tolerance(&plan.instance->problem, &copy);
        if (plan.jobs[j].deadline > copy.deadline + tolerance &&
            dvfs_time_suffices(plan.instance, j, dvfs_job_window(&copy)))
            add_job(d, plan.instance, j, copy);
    }
    return true;
}

static bool keep_one_of_each(const doubled *d, dvfs_late_plan plan, dvfs_pieces *pieces)
{
    const size_t count = plan.instance->problem.job_count;
    bool changed = false;
    for (size_t i = 0; i < pieces->count; i++)
        d->times[pieces->items[i].job] += pieces->items[i].end - pieces->items[i].start;
    for (size_t j = count; j < d->instance.problem.job_count; j++) {
        if (dvfs_time_suffices(&d->instance, j, d->times[j])) {
            d->replaced[d->originals[j]] = changed = true;
            plan.jobs[d->originals[j]] = d->jobs[j];
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++) {
        dvfs_slot piece = pieces->items[i];
        const bool is_copy = piece.job >= count;
        piece.job = d->originals[piece.job];
        if (is_copy == d->replaced[piece.job])
            pieces->items[kept++] = piece;
    }
    pieces->count = kept;
    return changed;
}

bool dvfs_meet_deadlines(dvfs_late_plan plan, dvfs_pieces *pieces, bool *changed)
{
    dvfs_arena arena = {0};
    doubled d;
    *changed = false;
    bool ok = double_late_jobs(&d, plan, &arena);
    if (ok && d.instance.problem.job_count > plan.instance->problem.job_count) {
        ok = dvfs_sweep_pieces(&d.instance, plan.settings, SWEEPS, pieces);
        *changed = ok && keep_one_of_each(&d, plan, pieces);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
