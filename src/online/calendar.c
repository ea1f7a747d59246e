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

dvfs_booking dvfs_calendar_earliest(dvfs_calendar *calendar, const dvfs_allowance *allowance,
                                    const dvfs_candidate *candidate, double from)
{
    const size_t size = candidate->job.size;
    double longest = 0;           /* no hole that was passed over is as long */
    double consulted = -INFINITY; /* the known bounds have been used for starts up to this */
    for (size_t passed = 0;; passed++) {
        const double start = dvfs_availability_first_room(&calendar->free, from, size);
        dvfs_booking booking = booking_at(allowance, candidate, start);
        const double hole_end = dvfs_availability_first_lack(&calendar->free, start, size);
        if (isinf(start) || fit(calendar, &booking, hole_end)) {
            if (passed >= HOLES_WORTH_NOTING)
                calendar->failed |= !dvfs_hole_bounds_add(&calendar->holes, size, longest, start);
            return booking;
        }
        const double length = booking.end - start;
        longest = dvfs_max(longest, length);
        from = hole_end;
        if (start > consulted) {
            consulted = no_shorter_until(allowance, candidate, start);
            const double known = dvfs_hole_bounds_earliest(&calendar->holes, size, length);
            from = dvfs_max(from, dvfs_min(known, consulted));
        }
    }
}

void dvfs_calendar_clear(dvfs_calendar *calendar)
{
    dvfs_availability_clear(&calendar->free);
    dvfs_hole_bounds_clear(&calendar->holes);
}
