/* The free processors, handed out in few ranges. Each call costs a constant per range. */
#ifndef DVFS_SCHEDULE_PLACEMENT_FREE_PROCESSORS_H
#define DVFS_SCHEDULE_PLACEMENT_FREE_PROCESSORS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dvfsched/schedule.h"
#include "support/arena.h"

enum {
    DVFS_RANGE_CLASSES = 32
};

typedef struct {
    struct dvfs_free_processors_tag *tags; /* per processor; set at both ends of each free range */
    uint32_t heads[DVFS_RANGE_CLASSES];    /* class c lists the ranges of 2^c to 2^(c+1) - 1 */
    uint32_t classes;                      /* a bit for each class that has any */
    size_t processors;
    size_t free;
} dvfs_free_processors;

/* All processors start free. False when out of memory. */
bool dvfs_free_processors_init(dvfs_free_processors *set, size_t processors, dvfs_arena *arena);

/* Give `segment` `size` of the free processors, as new ranges of `schedule`. False when out of
 * memory. */
bool dvfs_free_processors_take(dvfs_free_processors *set, size_t size, dvfs_schedule *schedule,
                               dvfs_segment *segment);

void dvfs_free_processors_release(dvfs_free_processors *set, const dvfs_schedule *schedule,
                                  const dvfs_segment *segment);

void dvfs_free_processors_add(dvfs_free_processors *set, dvfs_range range);

/* Give `segment` all the schedule's ranges from its first_range on, sorted and joined. */
void dvfs_gather_ranges(dvfs_schedule *schedule, dvfs_segment *segment);

#endif
