/* A share is the neighbouring processors that one SimGrid process replays. In a record, processors
 * are independent of one another, so any split gives the same readings. */
#ifndef DVFSIM_ENGINE_SHARE_H
#define DVFSIM_ENGINE_SHARE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "dvfsched/execute.h"

/* Processors first, first + 1, ... end - 1. */
typedef struct {
    uint32_t first;
    uint32_t end;
} Share;

/* A loop of the uint32_t `p` over those of a dvfs_processor_set that are in the share. Do not
 * `break` out of it. */
#define FOR_EACH_IN_SHARE(p, set, share)                                                           \
    for (const dvfs_range *p##_range = (set).ranges; p##_range < (set).ranges + (set).count;       \
         p##_range++)                                                                              \
        for (uint32_t p = MAX(p##_range->first, (share).first),                                    \
                      p##_end = MIN(p##_range->first + p##_range->count, (share).end);             \
             (p) < p##_end; (p)++)

static inline size_t share_size(Share share)
{
    return share.end - share.first;
}

bool share_has_any(Share share, dvfs_processor_set set);

/* The processors that a step is about. */
dvfs_processor_set step_processors(const dvfs_record *record, const dvfs_step *step);

/* An exec is one processor's part in a segment. */
size_t count_execs(const dvfs_schedule *schedule);

/* Fails when the schedule is past the limits. */
bool check_exec_count(const dvfs_schedule *schedule, GError **error);

/* Shares for that many threads to replay, in rising order. They cover the machine and have about as
 * many execs each. The caller frees the array of Share. */
GArray *shares_create(const dvfs_schedule *schedule, size_t processors, size_t threads);

#endif
