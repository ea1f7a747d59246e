/* Jobs that are on time are on the board, and the others are lifted. Several greedy fillings are
 * tried; then late jobs force their way in wherever that makes no more of others late. */
#include "schedule/best/triage.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "dvfsched/model.h"
#include "model/problem.h"
#include "schedule/best/admit.h"
#include "schedule/best/board.h"
#include "schedule/best/fit.h"
#include "schedule/best/instance.h"
#include "schedule/placement/backfill.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"
#include "support/numeric.h"
#include "support/random.h"

enum {
    PATIENCE = 8192 /* events that a late job looks through before it goes to the very end */
};

typedef struct {
    const dvfs_instance *instance;
    dvfs_board board;
    dvfs_keyed *order;
    size_t *late; /* the lifted jobs */
    size_t late_count;
} ward;

typedef struct {
    const dvfs_slot *wishes; /* granted first, unless NULL */
    bool by_deadline;        /* else smallest first */
    bool backward;           /* each job as late as it can go, else as early */
} filling;

static const dvfs_job *job_of(const ward *w, size_t job)
{
    return &w->instance->problem.jobs[job];
}

static void list_late(ward *w)
{
    w->late_count = 0;
    for (size_t j = 0; j < w->instance->problem.job_count; j++)
        if (!w->board.pieces[j].held)
            w->late[w->late_count++] = j;
}

static bool fill(ward *w, const dvfs_slot *parked, filling how)
{
    const size_t count = w->instance->problem.job_count;
    if (!dvfs_board_load(&w->board, how.wishes ? how.wishes : parked, false))
        return false;
    for (size_t j = 0; j < count; j++) {
        const dvfs_job *job = job_of(w, j);
        w->order[j] = (dvfs_keyed){how.by_deadline ? job->deadline : dvfs_job_volume(job), j};
    }
    dvfs_keyed_sort(w->order, count);
    for (size_t i = 0; how.wishes && i < count; i++) {
        dvfs_slot wish = how.wishes[w->order[i].index];
        wish.start = dvfs_max(wish.start, job_of(w, wish.job)->release);
        wish.end = dvfs_min(wish.end, job_of(w, wish.job)->deadline);
        dvfs_admit(&w->board, wish, how.backward);
    }
    for (size_t i = 0; i < count; i++)
        if (!w->board.pieces[w->order[i].index].held)
            dvfs_admit(&w->board, dvfs_fit_reach(&w->board, w->order[i].index), how.backward);
    dvfs_board_commit(&w->board);
    list_late(w);
    return true;
}

static bool fill_best(ward *w, const dvfs_slot *searched, const dvfs_slot *wishes)
{
    const filling ways[] = {{searched, false, false}, {searched, false, true},
                            {NULL, false, false},     {NULL, false, true},
                            {NULL, true, false},      {wishes, false, false}};
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < sizeof ways / sizeof *ways - !wishes; i++) {
        if (!fill(w, searched, ways[i]))
            return false;
        best = w->late_count < fewest ? i : best;
        fewest = dvfs_min_size(fewest, w->late_count);
    }
    return fill(w, searched, ways[best]);
}

/* An even exchange tends to leave the larger job late, which makes room. */
static void exchange(ward *w, double steps)
{
    dvfs_effort_meter *meter = w->board.meter;
    for (const double end = meter->steps + steps; w->late_count && meter->steps < end;) {
        size_t *job = &w->late[dvfs_random_below(&meter->random, w->late_count)];
        size_t ejected = *job;
        const size_t left_out = dvfs_admit_by_force(&w->board, *job, &ejected);
        const double odds = dvfs_job_volume(job_of(w, ejected)) / dvfs_job_volume(job_of(w, *job));
        meter->steps += 200;
        if (left_out > 1 || !dvfs_random_chance(&meter->random, odds * odds)) {
            dvfs_board_undo(&w->board);
            continue;
        }
        dvfs_board_commit(&w->board);
        *job = left_out ? ejected : w->late[--w->late_count];
    }
}

/* Each late job takes the first gap that it finds nearby. Those that find none stay listed. */
static void admit_late(ward *w)
{
    const dvfs_board *board = &w->board;
    const size_t last = 2 * w->instance->problem.job_count;
    for (size_t i = 0; i < w->late_count; i++)
        w->order[i] = (dvfs_keyed){job_of(w, w->late[i])->deadline, w->late[i]};
    dvfs_keyed_sort(w->order, w->late_count);
    for (size_t i = 0; i < w->late_count; i++) {
        dvfs_slot range = dvfs_fit_reach(board, w->order[i].index);
        const size_t furthest = board->pieces[range.job].at[1] + (size_t)PATIENCE;
        range.end = board->events[dvfs_min_size(furthest, last)].time +
                    2 * dvfs_instance_need(w->instance, range.job);
        dvfs_admit(&w->board, range, false);
    }
    list_late(w);
}

static bool append_late(ward *w, dvfs_slot *slots, dvfs_arena *arena)
{
    dvfs_job *jobs = DVFS_NEW(arena, dvfs_job, w->late_count);
    double *durations = DVFS_NEW(arena, double, w->late_count);
    dvfs_slot *tail = DVFS_NEW(arena, dvfs_slot, w->late_count);
    if (arena->failed)
        return false;
    const double end = w->board.events[2 * w->instance->problem.job_count].time;
    for (size_t i = 0; i < w->late_count; i++) {
        jobs[i] = *job_of(w, w->late[i]);
        jobs[i].release = dvfs_max(jobs[i].release, end);
        durations[i] = dvfs_instance_need(w->instance, w->late[i]);
        w->order[i] = (dvfs_keyed){jobs[i].deadline, i};
    }
    dvfs_keyed_sort(w->order, w->late_count);
    const dvfs_problem rest = {jobs, w->late_count, w->instance->problem.platform, 0};
    if (!dvfs_backfill(&rest, w->order, durations, tail))
        return false;
    for (size_t i = 0; i < w->late_count; i++)
        slots[w->late[i]] = (dvfs_slot){w->late[i], tail[i].start, tail[i].end};
    return true;
}

bool dvfs_triage(const dvfs_instance *instance, const dvfs_slot *wishes, double steps,
                 dvfs_effort_meter *meter, dvfs_slot *slots)
{
    const size_t count = instance->problem.job_count;
    dvfs_arena arena = {0};
    ward w = {.instance = instance,
              .order = DVFS_NEW(&arena, dvfs_keyed, count),
              .late = DVFS_NEW(&arena, size_t, count)};
    bool ok = dvfs_board_init(&w.board, instance, meter, &arena) && fill_best(&w, slots, wishes);
    if (ok) {
        exchange(&w, steps);
        admit_late(&w);
        dvfs_board_store(&w.board, slots);
        ok = !w.late_count || append_late(&w, slots, &arena);
    }
    dvfs_arena_clear(&arena);
    return ok;
}
