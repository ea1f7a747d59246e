/* The second stage of execution: SimGrid replays the record, in one or more child processes, and
 * gives every time and energy. The caller is free to work between starting and waiting. */
#ifndef DVFSIM_ENGINE_REPLAY_H
#define DVFSIM_ENGINE_REPLAY_H

#include <glib.h>

#include "common/progress.h"
#include "dvfsched/execute.h"
#include "engine/execution.h"
#include "model/measurement.h"

typedef struct Replay Replay;

/* It borrows both. With one thread, only waiting starts SimGrid, so that one core is used at a
 * time. Fails when the record is past the limits. */
Replay *replay_start(const Execution *execution, const dvfs_record *record, GError **error);

/* Call it once. `progress` may be NULL. */
Measurement *replay_wait(Replay *replay, Progress *progress, GError **error);

/* Ends the processes that still run. Takes NULL. */
void replay_destroy(Replay *replay);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Replay, replay_destroy)

#endif
