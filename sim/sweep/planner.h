/* The process that makes one plan, and forks a process for each cell that shares it. */
#ifndef DVFSIM_SWEEP_PLANNER_H
#define DVFSIM_SWEEP_PLANNER_H

#include "sweep/cell.h"
#include "sweep/channel.h"

/* Plan for `first_cell`, say so, and run the cells that `parent` asks for until it ends us. If
 * `alone`, no other cell shares the plan, and this process is that cell's. */
G_GNUC_NORETURN void planner_main(const Sweep *sweep, size_t first_cell, bool alone,
                                  const Channel *parent);

#endif
