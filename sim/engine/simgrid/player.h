/* The child process that has SimGrid carry out one share of a record, and answers with the readings
 * that engine/readings.h lists. */
#ifndef DVFSIM_ENGINE_SIMGRID_PLAYER_H
#define DVFSIM_ENGINE_SIMGRID_PLAYER_H

#include "dvfsched/execute.h"
#include "engine/share.h"
#include "engine/simgrid/child.h"
#include "model/machine.h"

typedef struct {
    const Machine *machine;
    const dvfs_record *record;
    Share share;
    double progress_before; /* the fraction of its work that the process has done already */
} PlayerTask;

/* A ChildMain, whose context is a PlayerTask. */
void player_main(Child *child, const void *context);

#endif
