/* The tuning constants of `replan`. No value can make a schedule invalid, or let a job starve.
 * tests/bench/online.py measures the effect of a change. */
#ifndef DVFS_ONLINE_REPLAN_TUNING_H
#define DVFS_ONLINE_REPLAN_TUNING_H

#include <stddef.h>

#include "dvfsched/settings.h"

static const struct {
    size_t timely;  /* waiting jobs in a window that can still meet their deadlines */
    size_t late;    /* waiting jobs in it that cannot */
    size_t running; /* running jobs in it, unless a waiting one needs the processors of more */
    double trials;  /* random changes of the order at each piece of news, for each waiting job */
    double steps;   /* and their limit, as trials times the square of the window's jobs */
} REPLAN_EFFORTS[] = {
    [DVFS_QUICK] = {16, 8, 48, 0, 0},
    [DVFS_NORMAL] = {32, 12, 96, 2, 8e3},
    [DVFS_THOROUGH] = {96, 32, 256, 12, 4e5},
};

/* With more waiting jobs left out than this, the window's order matters too little for random
 * changes to pay. */
enum {
    REPLAN_LONG_QUEUE = 1000
};

/* ledger.c: a late job is promised an end this many windows after its deadline: its own, or the
 * mean one if that is longer. A long job blocks the machine for long, so it also waits longer. */
static const double PATIENCE = 2;

/* congestion.c */
enum {
    CONGESTION_LEAST_INSTANTS = 20, /* of arrival, before anything is concluded from them */
    CONGESTION_MEMORY = 1000,       /* arrivals */
};
static const double CONGESTION_HEADROOM = 2.5;    /* the least speed, over one that just keeps up */
static const double CONGESTION_MOST_SPEED = 0.82; /* but at most this share of the top speed */
static const double CONGESTION_SPEED_STEP = 1.15; /* factor */
static const double RESERVE_SHARE = 0.05;         /* of the processors */
static const double RESERVE_URGENT_WINDOW = 0.1;  /* share of the mean window */
static const double RESERVE_LEAST_SMALL_JOBS = 0.1; /* share of the arrivals */
static const double RESERVE_MOST_SLACK = 0.5; /* share of its slack that a job waits at a time */

/* job_tree.c */
enum {
    NEEDED_SPEED_VISITS = 1024
};

/* place.c: with no top speed, a job may go this much faster than the others to fit in a hole. */
static const double PLACE_MOST_HASTE = 4;

/* stretch.c: critical paths that are shortened one by one, for each job of the window. */
enum {
    STRETCH_PATHS_PER_JOB = 8
};

/* A job that cannot end by its promise may take this many times as long as at the top speed. */
static const double STRETCH_LATE_WAIT = 1.3;

/* search.c: the share of the cost that a change of plan must save. */
static const double SEARCH_LEAST_GAIN = 2e-4;

/* lend.c */
enum {
    LEND_MOST_TRIES = 4 /* waiting jobs, by deadline, that are tried as the next borrower */
};
static const double LEND_LEAST_GAIN = 0.01; /* share of the cost that a loan must save */

/* `best` plans for an idle machine when this many jobs wait. */
enum {
    BATCH_LEAST_JOBS = 3,
    BATCH_MOST_JOBS = 512,
    BATCH_MOST_ARRIVALS = 1000, /* between two calls it takes jobs^2 arrivals, up to this */
};

#endif
