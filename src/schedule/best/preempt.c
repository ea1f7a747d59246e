/* What preemption mostly saves is long jobs being cut short for the sake of short ones. So the
 * shortest jobs become guests, which keep the slots they had. The others, the hosts, are planned
 * again without them, and pause when a guest needs their processors. */
#include "schedule/best/preempt.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "dvfsched/model.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "schedule/best/board.h"
#include "schedule/best/coarse.h"
#include "schedule/best/construct.h"
#include "schedule/best/contest.h"
#include "schedule/best/effort.h"
#include "schedule/best/frame.h"
#include "schedule/best/instance.h"
#include "schedule/best/solve.h"
#include "schedule/best/subset.h"
#include "schedule/best/timeshare.h"
#include "schedule/placement/slots.h"
#include "support/arena.h"
#include "support/keyed.h"

/* The parts of all jobs to try as guests, the most promising first. */
static const double GUEST_PARTS[] = {0.55, 0, 0.1, 0.68, 0.35};

enum {
    TRIES = sizeof GUEST_PARTS / sizeof *GUEST_PARTS,
    MOST_RESCUES = 6,
    FEW_JOBS = 200
};

static const double BEARABLE = 0.4; /* a host left with less of its slot becomes a guest */

typedef struct {
    const dvfs_instance *instance;
    const dvfs_slot *slots; /* without preemption */
    const dvfs_settings *settings;
    dvfs_effort_meter meter;
    double most_steps;
    dvfs_booking *bookings;
    double *lengths;
    size_t *by_length;
    dvfs_schedule best;
    double least;
} preemptor;

static bool allocate(preemptor *p, dvfs_arena *arena)
{
    const size_t count = p->instance->problem.job_count;
    p->bookings = DVFS_NEW(arena, dvfs_booking, count);
    p->lengths = DVFS_NEW(arena, double, count);
    p->by_length = DVFS_NEW(arena, size_t, count);
    p->least = INFINITY;
    return !arena->failed;
}

static dvfs_booking booking_of(dvfs_slot slot, double priority)
{
    return (dvfs_booking){priority, slot.start, slot.end, slot.end - slot.start};
}

/* A guest goes before every host, and before guests that start later, so it never waits. */
static void make_guest(preemptor *p, size_t job)
{
    p->bookings[job] = booking_of(p->slots[job], p->slots[job].start);
}

static bool share_time(preemptor *p, const dvfs_schedule *seating, dvfs_schedule *frame)
{
    const dvfs_timeshare_options options = {p->bookings, seating, p->most_steps};
    dvfs_schedule_clear(frame);
    return dvfs_timeshare(p->instance, &options, &p->meter, frame);
}

/* Polish the frame, and keep it if it is the best. Leaves `frame` empty. */
static bool consider(preemptor *p, dvfs_schedule *frame)
{
    const bool whole = isfinite(dvfs_frame_measure(p->instance, frame, p->lengths));
    const bool ok = !whole || dvfs_frame_polish(p->instance, frame, 1e-6, &p->meter);
    const double energy = dvfs_frame_measure(p->instance, frame, p->lengths);
    if (ok && energy < p->least) {
        dvfs_schedule_clear(&p->best);
        p->best = *frame;
        p->least = energy;
        *frame = (dvfs_schedule){0};
    }
    dvfs_schedule_clear(frame);
    return ok;
}

/* Returns whether any host had to become a guest. */
static bool rescue_hosts(preemptor *p, const dvfs_schedule *frame, dvfs_schedule *seating)
{
    dvfs_frame_measure(p->instance, frame, p->lengths);
    const size_t count = seating->segment_count;
    seating->segment_count = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t job = seating->segments[i].job;
        if (p->lengths[job] > BEARABLE * p->bookings[job].time)
            seating->segments[seating->segment_count++] = seating->segments[i];
        else
            make_guest(p, job);
    }
    return seating->segment_count < count;
}

static bool seat_hosts(preemptor *p, size_t guests, double share, dvfs_schedule *seating)
{
    const size_t count = p->instance->problem.job_count - guests;
    dvfs_arena arena = {0};
    dvfs_subset hosts;
    bool ok = dvfs_subset_init(&hosts, p->instance, &p->by_length[guests], count, p->slots, &arena);
    const dvfs_solve_options options = {p->settings, "preempting", share, hosts.slots, true, true};
    ok = ok && (!guests || dvfs_solve(&hosts.instance, &options, hosts.slots));
    for (size_t i = 0; ok && i < count; i++) {
        hosts.slots[i].job = hosts.members[i];
        p->bookings[hosts.members[i]] = booking_of(hosts.slots[i], INFINITY);
    }
    ok = ok && dvfs_slots_place(&p->instance->problem, hosts.slots, count, seating);
    dvfs_arena_clear(&arena);
    return ok;
}

static bool try_guests(preemptor *p, size_t guests, double share)
{
    for (size_t i = 0; i < guests; i++)
        make_guest(p, p->by_length[i]);
    dvfs_schedule seating = {0};
    dvfs_schedule frame = {0};
    bool ok = seat_hosts(p, guests, share, &seating) && share_time(p, &seating, &frame);
    for (int i = 0;
         ok && i < MOST_RESCUES && frame.segment_count && rescue_hosts(p, &frame, &seating); i++)
        ok = share_time(p, &seating, &frame);
    ok = ok && consider(p, &frame);
    dvfs_schedule_clear(&frame);
    dvfs_schedule_clear(&seating);
    return ok;
}

/* The fluid times, earliest deadline first. On one processor that is the optimum of Yao, Demers
 * and Shenker. */
static bool try_by_deadline(preemptor *p)
{
    for (size_t j = 0; j < p->instance->problem.job_count; j++) {
        const dvfs_job *job = &p->instance->problem.jobs[j];
        p->bookings[j] =
            (dvfs_booking){job->deadline, job->release, job->deadline, p->instance->ideal[j]};
    }
    dvfs_schedule frame = {0};
    const bool ok = share_time(p, &(dvfs_schedule){0}, &frame);
    if (ok && p->instance->problem.platform.processors == 1) {
        p->best = frame;
        return true;
    }
    const bool considered = ok && consider(p, &frame);
    dvfs_schedule_clear(&frame);
    return considered;
}

static bool try_all(preemptor *p, double share, dvfs_arena *arena)
{
    const size_t count = p->instance->problem.job_count;
    if (p->instance->problem.platform.processors == 1)
        return try_by_deadline(p);
    dvfs_keyed *order = DVFS_NEW(arena, dvfs_keyed, count);
    if (!order)
        return false;
    for (size_t j = 0; j < count; j++)
        order[j] = (dvfs_keyed){p->slots[j].end - p->slots[j].start, j};
    dvfs_keyed_sort(order, count);
    for (size_t i = 0; i < count; i++)
        p->by_length[i] = order[i].index;
    const size_t tries = p->settings->effort == DVFS_QUICK ? 2 : TRIES;
    bool ok = true;
    for (size_t i = 0; ok && i < tries && p->meter.steps < p->most_steps; i++)
        ok = try_guests(p, (size_t)(GUEST_PARTS[i] * (double)count), share / (double)tries);
    return ok && (count > FEW_JOBS || try_by_deadline(p));
}

/* Leaves the best frame in the exact instance's times. */
static bool try_coarsely(preemptor *p, double share, dvfs_arena *arena)
{
    const dvfs_instance *exact = p->instance;
    dvfs_slot *slots = DVFS_NEW(arena, dvfs_slot, exact->problem.job_count);
    dvfs_coarse coarse;
    if (!dvfs_coarse_init(&coarse, exact, arena))
        return false;
    for (size_t j = 0; j < exact->problem.job_count; j++)
        slots[j] = dvfs_coarse_enter(&coarse, p->slots[j]);

    p->instance = &coarse.instance;
    p->slots = slots;
    dvfs_board board;
    const bool ok = dvfs_board_init(&board, p->instance, &p->meter, arena) &&
                    dvfs_construct_mend(&board, slots) && try_all(p, share, arena);
    p->instance = exact;
    for (size_t i = 0; ok && i < p->best.segment_count; i++) {
        dvfs_segment *segment = &p->best.segments[i];
        const dvfs_slot slot =
            dvfs_coarse_leave(&coarse, (dvfs_slot){segment->job, segment->start, segment->end});
        segment->start = slot.start;
        segment->end = slot.end;
    }
    return ok;
}

bool dvfs_preempt(const dvfs_instance *whole, const dvfs_slot *slots, const dvfs_settings *settings,
                  double share, dvfs_contest *contest)
{
    const size_t count = whole->problem.job_count;
    const double steps = share * dvfs_effort_steps(settings->effort, count);
    preemptor p = {.instance = whole,
                   .slots = slots,
                   .settings = settings,
                   .most_steps = steps + 1e8 + 2e4 * (double)count};
    const bool serial = whole->problem.platform.processors == 1;
    const bool as_given = serial || isfinite(whole->curve->top);
    dvfs_arena arena = {0};
    bool ok = allocate(&p, &arena) && (as_given ? try_all : try_coarsely)(&p, share, &arena);
    if (ok && isfinite(dvfs_frame_measure(whole, &p.best, p.lengths)))
        ok = dvfs_frame_polish(whole, &p.best, dvfs_instance_tolerance(whole), &p.meter) &&
             dvfs_contest_offer(contest, &p.best);
    dvfs_schedule_clear(&p.best);
    dvfs_arena_clear(&arena);
    return ok;
}
