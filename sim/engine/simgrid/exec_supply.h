/* Makes a share's execs ahead of their starts, and frees them after their ends, in batches.
 *
 * Making and freeing an exec take four calls into SimGrid's kernel, and each call costs a round of
 * its scheduler. Helper actors that work side by side share their rounds. There are many of them on
 * a large machine, because the end of an exec searches all those that its maker owns. */
#ifndef DVFSIM_ENGINE_SIMGRID_EXEC_SUPPLY_H
#define DVFSIM_ENGINE_SIMGRID_EXEC_SUPPLY_H

#include <simgrid/forward.h>

#include "engine/share.h"

typedef struct ExecSupply ExecSupply;

/* `hosts` is by place in the share. The helpers live on the caller's host, until the process ends.
 */
ExecSupply *exec_supply_create(const dvfs_record *record, Share share, const sg_host_t *hosts);

/* The next exec that the record starts in the share, with its host and its cycles. The caller
 * starts it, and later waits for it, cancels it or gives it back. No simulated time passes. */
sg_exec_t exec_supply_take(ExecSupply *supply);

/* The exec has ended. */
void exec_supply_give_back(ExecSupply *supply, sg_exec_t exec);

#endif
