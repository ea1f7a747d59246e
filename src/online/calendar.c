#include "online/calendar.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/online.h"
#include "online/forecast.h"
#include "online/hole_bounds.h"
#include "schedule/backfill/availability.h"
#include "schedule/backfill/backlog.h"
#include "schedule/backfill/easy.h"
#include "support/numeric.h"

/* A search that passed over fewer holes is as quickly done again. */
enum {
    HOLES_WORTH_NOTING = 4
};

static void change(dvfs_calendar *calendar, dvfs_booking booking, ptrdiff_t taken)
{
    calendar->failed |= !dvfs_availability_change(&calendar->free, booking.start, -taken) ||
                        !dvfs_availability_change(&calendar->free, booking.end, taken);
}

void dvfs_calendar_book(dvfs_calendar *calendar, dvfs_booking booking)
{
    change(calendar, booking, (ptrdiff_t)booking.size);
}

void dvfs_calendar_retire(dvfs_calendar *calendar, dvfs_booking booking)
{
    change(calendar, booking, -(ptrdiff_t)booking.size);
}

void dvfs_calendar_cancel(dvfs_calendar *calendar, dvfs_booking booking)
{
    dvfs_calendar_retire(calendar, booking);
    dvfs_hole_bounds_clear(&calendar->holes);
}

double dvfs_calendar_just_after(const dvfs_calendar *calendar, double time)
{
    const double moment = dvfs_moment_of(time, calendar->origin);
    return nextafter(dvfs_moment_of(moment, calendar->origin), INFINITY);
}

/* Fit the booking into a hole that lasts until `hole_end`. */
static bool fit(const dvfs_calendar *calendar, dvfs_booking *booking, double hole_end)
{
    if (hole_end <= booking->start || booking->end > dvfs_moment_of(hole_end, calendar->origin))
        return false;
    const double end = dvfs_max(booking->end, dvfs_calendar_just_after(calendar, booking->start));
    booking->end = dvfs_min(end, hole_end);
    return true;
}

bool dvfs_calendar_admits(const dvfs_calendar *calendar, dvfs_booking *booking)
{
    return fit(calendar, booking,
               dvfs_availability_first_lack(&calendar->free, booking->start, booking->size));
}

/* Until when a later start makes the job no shorter than a start at `start` does. */
static double no_shorter_until(const dvfs_allowance *allowance, const dvfs_candidate *candidate,
                               double start)
{
    const dvfs_demand demand =
        dvfs_demand_of(allowance->forecaster, candidate, start + allowance->boot);
    if (demand.shortest == demand.longest)
        return INFINITY;
    return dvfs_max(start, demand.target - demand.longest - allowance->boot);
}

static dvfs_booking booking_at(const dvfs_allowance *allowance, const dvfs_candidate *candidate,
                               double start)
{
    const dvfs_offer offer = {start + allowance->boot, allowance->top_speed};
    return (dvfs_booking){candidate->job.size, start,
                          dvfs_forecast_of(allowance->forecaster, candidate, offer).end};
}

typedef struct {
    dvfs_calendar *calendar;
    const dvfs_allowance *allowance;
    const dvfs_candidate *candidate;
    dvfs_booking booking; /* in the latest hole that was tried */
    double longest;       /* no hole that was passed over is as long */
    size_t passed;        /* holes, since the last bound was noted */
    double consulted;     /* the known bounds have been used for starts up to this */
    double skip_to;       /* where those let the search go on, or NAN */
} slot_search;

static void note_bound(slot_search *s, double time)
{
    const dvfs_hole_bound proved = {s->longest, time};
    if (s->passed >= HOLES_WORTH_NOTING)
        s->calendar->failed |= !dvfs_hole_bounds_add(&s->calendar->holes, s->booking.size, proved);
    s->passed = 0;
}

static void consult_bounds(slot_search *s, double hole_end)
{
    const dvfs_booking tried = s->booking;
    s->consulted = no_shorter_until(s->allowance, s->candidate, tried.start);
    const dvfs_hole_bound known =
        dvfs_hole_bounds_latest(&s->calendar->holes, tried.size, tried.end - tried.start);
    if (dvfs_min(known.time, s->consulted) <= hole_end)
        return;
    s->skip_to = dvfs_min(known.time, s->consulted);
    s->longest = dvfs_max(s->longest, known.length);
}

/* A bound is noted at each hole that is longer than all before it, which serves shorter jobs too.
 */
static bool try_hole(void *context, double start, double end)
{
    slot_search *s = context;
    s->booking = booking_at(s->allowance, s->candidate, start);
    if (fit(s->calendar, &s->booking, end)) {
        note_bound(s, start);
        return false;
    }
    const double too_long = dvfs_calendar_just_after(s->calendar, end) - start;
    if (too_long > s->longest)
        note_bound(s, start);
    s->longest = dvfs_max(s->longest, too_long);
    s->passed++;
    if (start > s->consulted)
        consult_bounds(s, end);
    return isnan(s->skip_to);
}

dvfs_booking dvfs_calendar_earliest(dvfs_calendar *calendar, const dvfs_allowance *allowance,
                                    const dvfs_candidate *candidate, double from)
{
    slot_search s = {calendar, allowance, candidate, .consulted = -INFINITY, .skip_to = from};
    while (!isnan(s.skip_to)) {
        from = s.skip_to;
        s.skip_to = NAN;
        dvfs_availability_each_hole(&calendar->free, from, candidate->job.size, try_hole, &s);
    }
    return s.booking;
}

void dvfs_calendar_clear(dvfs_calendar *calendar)
{
    dvfs_availability_clear(&calendar->free);
    dvfs_hole_bounds_clear(&calendar->holes);
}
