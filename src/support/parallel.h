/* Independent tasks on several threads. */
#ifndef DVFS_SUPPORT_PARALLEL_H
#define DVFS_SUPPORT_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

/* Returns false when out of memory. `on_caller` says that it runs on the thread of the call below,
 * which alone may report progress. */
typedef bool dvfs_task_fn(void *context, size_t index, bool on_caller);

/* Run tasks 0 to count - 1, started in that order, on up to `threads` threads, the caller's among
 * them. A thread that cannot be started is done without. False if any task failed. */
bool dvfs_run_tasks(size_t count, size_t threads, dvfs_task_fn *task, void *context);

#endif
