/* A child process that has several shares replayed, one after another. SimGrid is faster on a few
 * hundred hosts than on thousands, but allows one engine per process, so the worker gives each
 * share but its last to a child of its own. */
#ifndef DVFSIM_ENGINE_WORKER_H
#define DVFSIM_ENGINE_WORKER_H

#include <glib.h>

#include "engine/readings.h"
#include "engine/simgrid/child.h"
#include "model/machine.h"

typedef struct {
    const Machine *machine;
    const dvfs_record *record;
    const Share *shares;
    size_t share_count; /* at least 1 */
} WorkerTask;

/* A ChildMain, whose context is a WorkerTask. */
void worker_main(Child *child, const void *context);

/* Point `readings`, one for each of the task's shares, into the worker's answer. */
void worker_find_readings(const WorkerTask *task, GBytes *answer, Readings *readings);

#endif
