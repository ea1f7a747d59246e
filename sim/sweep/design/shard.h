/* Dividing a sweep's cells among machines. */
#ifndef DVFSIM_SWEEP_DESIGN_SHARD_H
#define DVFSIM_SWEEP_DESIGN_SHARD_H

#include "sweep/design/space.h"

typedef struct {
    size_t index;
    size_t count;
} Shard;

/* From `option`, which is "I/N" or NULL; else from the Slurm job array that this process is a task
 * of; else 0/1. */
bool shard_choose(const char *option, Shard *shard, GError **error);

/* The shard's cells (of size_t) in the order to run them: those that differ only in `execution`
 * follow each other. Shards differ in size by one cell at most. */
GArray *shard_cells(Shard shard, const Space *space, AxisSet execution);

#endif
