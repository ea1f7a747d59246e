/* Effort, counted in steps so that results repeat. A step is about two nanoseconds' work. */
#ifndef DVFS_SCHEDULE_BEST_PROBLEM_BUDGET_H
#define DVFS_SCHEDULE_BEST_PROBLEM_BUDGET_H

#include <stddef.h>

#include "dvfsched/random.h"
#include "dvfsched/settings.h"

/* What one search has spent, and its part of the progress that the caller sees. */
typedef struct {
    dvfs_random random;
    double steps;
    const dvfs_settings *settings;
    const char *phase; /* NULL to report nothing */
    double done;       /* the fraction at no steps, */
    double part;       /* and how much it grows */
    double expected;   /* over this many */
} dvfs_budget;

/* The steps that an effort allows for so many jobs. */
double dvfs_effort_steps(dvfs_effort effort, size_t jobs);

void dvfs_budget_report(const dvfs_budget *budget);

/* Those that it allows on top, for as long as they gain enough. */
double dvfs_further_steps(dvfs_effort effort, size_t jobs);

#endif
