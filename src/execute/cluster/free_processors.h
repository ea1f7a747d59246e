/* The processors that are up and that no job holds, in the order in which a start takes them: those
 * that are awake soonest, then those with the highest caps, then the lowest numbers. */
#ifndef DVFS_EXECUTE_CLUSTER_FREE_PROCESSORS_H
#define DVFS_EXECUTE_CLUSTER_FREE_PROCESSORS_H

#include <stddef.h>
#include <stdint.h>

#include "dvfsched/online.h"
#include "execute/state.h"

typedef struct dvfs_free_processors dvfs_free_processors;

/* All are free. It lives in the run's arena, and is NULL when memory ran out. */
dvfs_free_processors *dvfs_free_processors_create(dvfs_execution *run);

/* The processor may have been taken or freed, or changed its state or its cap. */
void dvfs_free_processors_update(dvfs_free_processors *pool, uint32_t processor);

size_t dvfs_free_processors_count(const dvfs_free_processors *pool);

/* What the first `size` of them give. `size` is from 1 to their count. */
dvfs_offer dvfs_free_processors_offer(dvfs_free_processors *pool, size_t size);

/* Those processors. The view lasts until the next call. */
dvfs_processor_set dvfs_free_processors_choose(dvfs_free_processors *pool, size_t size);

#endif
