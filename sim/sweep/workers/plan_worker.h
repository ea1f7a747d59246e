/* The process that makes one plan, and forks a process for each cell that shares it. */
#ifndef DVFSIM_SWEEP_WORKERS_PLAN_WORKER_H
#define DVFSIM_SWEEP_WORKERS_PLAN_WORKER_H

#include "sweep/workers/cell.h"
#include "sweep/workers/channel.h"

/* Plan for `first_cell`, say so, and run the cells that `parent` asks for until it ends us. If
 * `cell_count` is 1, this process runs that cell itself. */
G_GNUC_NORETURN void plan_worker_main(const Sweep *sweep, size_t first_cell, size_t cell_count,
                                      const Channel *parent);

#endif
