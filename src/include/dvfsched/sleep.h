/* When it pays a processor to sleep through a gap whose length is known. */
#ifndef DVFSCHED_SLEEP_H
#define DVFSCHED_SLEEP_H

#include <stdbool.h>

#include "dvfsched/api.h"
#include "dvfsched/model.h"

DVFS_BEGIN_DECLS

typedef enum {
    DVFS_GAP_BEFORE_JOB, /* the processor must be up again when the gap ends */
    DVFS_GAP_FINAL,      /* no job follows, so it only goes down */
} dvfs_gap_kind;

/* Seconds beyond which a gap before a job is cheaper asleep; INFINITY when none is. */
double dvfs_sleep_break_even(const dvfs_platform *platform);

/* Whether a gap of `length` seconds holds the transitions, and costs less asleep than idle. It is
 * false on a platform whose `sleep` is NULL. */
bool dvfs_sleep_pays(const dvfs_platform *platform, double length, dvfs_gap_kind kind);

/* Joules that one processor uses in the gap, asleep if that pays and idle otherwise. */
double dvfs_sleep_gap_energy(const dvfs_platform *platform, double length, dvfs_gap_kind kind);

DVFS_END_DECLS

#endif
