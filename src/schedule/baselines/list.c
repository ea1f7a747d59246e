#include "schedule/baselines/list.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bound/prefix.h"
#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "model/schedule.h"
#include "schedule/placement/first_fit.h"
#include "schedule/placement/placer.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"

/* Ends this close, relatively, are one moment: which jobs start next must not hang on rounding. */
static const double SAME_MOMENT = 1e-13;

bool dvfs_list_greedy(const dvfs_problem *problem, const dvfs_prefix *prefix,
                      dvfs_schedule *schedule, dvfs_arena *arena)
{
    dvfs_placer machine;
    dvfs_first_fit waiting;
    if (!dvfs_placer_init(&machine, problem, schedule, 0, arena) ||
        !dvfs_first_fit_init(&waiting, problem->job_count, arena))
        return false;
    for (size_t j = 0; j < problem->job_count; j++)
        dvfs_first_fit_set(&waiting, j, (double)problem->jobs[j].size);
    const dvfs_heap *running = &machine.running;
    while (schedule->segment_count < problem->job_count) {
        const size_t job = dvfs_first_fit_find(&waiting, (double)machine.idle.free);
        if (job == SIZE_MAX) {
            const double moment = running->items[0].key * (1 + SAME_MOMENT);
            while (running->count && running->items[0].key <= moment)
                dvfs_placer_advance(&machine, running->items[0].key);
            continue;
        }
        dvfs_first_fit_set(&waiting, job, INFINITY);
        if (!dvfs_placer_start(&machine, job, machine.now + prefix->durations[job]))
            return false;
    }
    return true;
}

/* The narrow jobs are laid out on a clock that stops while wide jobs run. Pause 0 is empty. */
typedef struct {
    double *stopped; /* rising readings of that clock */
    double *resumed; /* the real time at which each pause ends */
    size_t count;
} pauses;

static double real_time(const pauses *wide, size_t pause, double reading)
{
    return wide->resumed[pause] + (reading - wide->stopped[pause]);
}

static bool add_wide_job(dvfs_schedule *schedule, pauses *wide, double reading,
                         dvfs_segment segment, dvfs_range range)
{
    const double start = real_time(wide, wide->count - 1, reading);
    segment.start += start;
    segment.end += start;
    wide->count += reading > wide->stopped[wide->count - 1];
    wide->stopped[wide->count - 1] = reading;
    wide->resumed[wide->count - 1] = segment.end;
    return dvfs_schedule_add(schedule, segment, &range, 1);
}

/* Move a narrow job's segment to real time, with a further segment after each pause in it. */
static bool cut_at_pauses(dvfs_schedule *schedule, const pauses *wide, size_t index)
{
    const dvfs_segment whole = schedule->segments[index];
    const size_t first = dvfs_count_up_to(wide->stopped, wide->count, whole.start) - 1;
    for (size_t pause = first; pause < wide->count && wide->stopped[pause] < whole.end; pause++) {
        const double next = pause + 1 < wide->count ? wide->stopped[pause + 1] : INFINITY;
        dvfs_segment piece = whole;
        piece.start = real_time(wide, pause, dvfs_max(whole.start, wide->stopped[pause]));
        piece.end = real_time(wide, pause, dvfs_min(whole.end, next));
        if (pause == first)
            schedule->segments[index] = piece;
        else if (piece.end > piece.start && !dvfs_schedule_push(schedule, piece))
            return false;
    }
    return true;
}

static bool is_wide(const dvfs_problem *problem, size_t job)
{
    return 2 * problem->jobs[job].size > problem->platform.processors;
}

bool dvfs_list_by_deadline(const dvfs_problem *problem, const dvfs_prefix *prefix,
                           dvfs_schedule *schedule, dvfs_arena *arena)
{
    const size_t count = problem->job_count;
    pauses wide = {DVFS_NEW(arena, double, count + 1), DVFS_NEW(arena, double, count + 1), 1};
    dvfs_placer machine;
    bool ok = dvfs_placer_init(&machine, problem, schedule, 0, arena);
    double last_end = 0;
    for (size_t i = 0; ok && i < count; i++) {
        const size_t job = prefix->order[i].index;
        const size_t size = problem->jobs[job].size;
        if (is_wide(problem, job)) {
            const dvfs_segment segment = {.job = job, .end = prefix->durations[job]};
            ok = add_wide_job(schedule, &wide, last_end, segment, (dvfs_range){0, (uint32_t)size});
            continue;
        }
        dvfs_placer_await(&machine, size);
        ok = dvfs_placer_start(&machine, job, machine.now + prefix->durations[job]);
        if (ok)
            last_end = dvfs_max(last_end, schedule->segments[i].end);
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = is_wide(problem, schedule->segments[i].job) || cut_at_pauses(schedule, &wide, i);
    return ok;
}
