/* SimGrid runs in a child process: it allows one engine per process, and aborts on bad input. */
#ifndef DVFSIM_ENGINE_SIMGRID_CHILD_H
#define DVFSIM_ENGINE_SIMGRID_CHILD_H

#include <stdio.h>
#include <stdnoreturn.h>

#include "common/error.h"
#include "common/progress.h"

typedef struct Child Child;

/* Runs in the child, and ends with child_answer() or child_refuse(). */
typedef void ChildMain(Child *child, const void *context);

Child *child_start(ChildMain *main, const void *context, GError **error);

/* The child's answer, which the caller releases. When the child dies instead, the error has the
 * code `on_death` and the cause that SimGrid gave. `progress` may be NULL. */
GBytes *child_wait(Child *child, Progress *progress, SimErrorCode on_death, GError **error);

/* Ends the child if it still runs. Takes NULL. */
void child_destroy(Child *child);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Child, child_destroy)

/* The rest is for the child's side. */

/* Start the engine, with precision enough for any scale of times and work. */
void child_start_simgrid(void);

/* A file in memory for a platform's XML. child_load_platform() has SimGrid read it, and closes it.
 */
FILE *child_open_platform(void);
void child_load_platform(FILE *xml);

/* Where the child keeps the fraction of its work that is done. */
volatile double *child_fraction(Child *child);

void child_write(Child *child, const void *bytes, size_t size);
noreturn void child_answer(Child *child);
noreturn void child_refuse(SimErrorCode code, const char *message);

#endif
