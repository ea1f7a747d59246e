/* The search for a window's plan: the fewest late jobs, and then the least cost. */
#ifndef DVFS_ONLINE_REPLAN_SEARCH_H
#define DVFS_ONLINE_REPLAN_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

#include "dvfsched/random.h"
#include "dvfsched/settings.h"
#include "online/replan/place.h"
#include "online/replan/stretch.h"
#include "online/replan/window.h"
#include "support/arena.h"
#include "support/keyed.h"

/* Set `effort` and `random`, and leave the rest zero. */
typedef struct {
    dvfs_effort effort;
    dvfs_random random;
    dvfs_draft best; /* the result */
    /* Scratch memory. */
    dvfs_draft trial;
    dvfs_keyed *keys;
    dvfs_task_placer placer;
    dvfs_stretcher stretcher;
    size_t capacity;
    dvfs_arena arena;
} dvfs_window_search;

typedef enum {
    DVFS_SEARCH_FOLLOW, /* keep the previous plan's order */
    DVFS_SEARCH_ANEW,   /* try others too */
} dvfs_search_depth;

/* Plan the window, into `search->best`. False when out of memory. */
bool dvfs_search_window(dvfs_window_search *search, const dvfs_window *window,
                        dvfs_search_depth depth);

void dvfs_window_search_clear(dvfs_window_search *search);

#endif
