/* The slots that jobs hold or have reserved, and the search for the earliest free one. */
#ifndef DVFS_ONLINE_CALENDAR_H
#define DVFS_ONLINE_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/online.h"
#include "online/forecast.h"
#include "online/hole_bounds.h"
#include "schedule/backfill/availability.h"

/* `size` processors over [start, end). */
typedef struct {
    size_t size;
    double start;
    double end;
} dvfs_booking;

/* All zeros is empty. After a lack of memory, `failed` is set and the contents mean nothing. */
typedef struct {
    dvfs_availability free; /* `initial` is the number of processors that are up */
    dvfs_hole_bounds holes;
    double origin; /* the first release */
    bool failed;
} dvfs_calendar;

/* What a slot in the future allows for, since nobody knows which processors the job will get. */
typedef struct {
    const dvfs_forecaster *forecaster;
    double boot;      /* seconds */
    double top_speed; /* the lowest cap in force */
} dvfs_allowance;

void dvfs_calendar_book(dvfs_calendar *calendar, dvfs_booking booking);

void dvfs_calendar_cancel(dvfs_calendar *calendar, dvfs_booking booking);

/* Cancel a booking that has ended, or ends before any slot that will be asked for. */
void dvfs_calendar_retire(dvfs_calendar *calendar, dvfs_booking booking);

/* Whether there is room for it. If only rounding is in the way, its end is moved up. */
bool dvfs_calendar_admits(const dvfs_calendar *calendar, dvfs_booking *booking);

/* The earliest slot from `from` on for a job that is no wider than the machine. */
dvfs_booking dvfs_calendar_earliest(dvfs_calendar *calendar, const dvfs_allowance *allowance,
                                    const dvfs_candidate *candidate, double from);

/* The first time that is clearly after the moment of `time`. */
double dvfs_calendar_just_after(const dvfs_calendar *calendar, double time);

void dvfs_calendar_clear(dvfs_calendar *calendar);

#endif
