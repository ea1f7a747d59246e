/* A slot for every job of a problem, without preemption. */
#ifndef DVFS_SCHEDULE_BEST_SEARCH_SOLVE_H
#define DVFS_SCHEDULE_BEST_SEARCH_SOLVE_H

#include <stdbool.h>

#include "dvfsched/settings.h"
#include "schedule/best/problem/instance.h"
#include "schedule/placement/slots.h"

typedef struct {
    const dvfs_settings *settings;
    const char *phase;        /* for progress */
    double share;             /* of the settings' effort */
    const dvfs_slot *initial; /* NULL, or slots within their windows to start from */
    /* Search on the data as they are, as is always done in a strict instance. Otherwise a coarse
     * copy is searched, so that the result does not depend on the unit of time. */
    bool exact;
    /* The initial slots are an earlier result. The search begins without them, so as to find
     * another local optimum, and keeps them wherever they are cheaper. */
    bool afresh;
    bool goes_further;  /* than its share of the effort, if that pays */
    bool skip_retiming; /* leave out the last retiming */
} dvfs_solve_options;

/* Slots lie within their windows. Unless the instance is strict, they may be too short for the top
 * speed; if it is, there must be initial slots. They may be the initial slots themselves. False
 * when out of memory. */
bool dvfs_solve(const dvfs_instance *whole, const dvfs_solve_options *options, dvfs_slot *slots);

#endif
