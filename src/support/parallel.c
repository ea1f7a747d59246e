#include "support/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "support/numeric.h"

enum {
    MOST_THREADS = 256
};

typedef struct {
    size_t count;
    dvfs_task_fn *task;
    void *context;
    pthread_t caller;
    atomic_size_t next;
    atomic_bool failed;
} task_list;

static void *work(void *shared)
{
    task_list *tasks = shared;
    const bool on_caller = pthread_equal(pthread_self(), tasks->caller);
    while (!atomic_load(&tasks->failed)) {
        const size_t index = atomic_fetch_add(&tasks->next, 1);
        if (index >= tasks->count)
            break;
        if (!tasks->task(tasks->context, index, on_caller))
            atomic_store(&tasks->failed, true);
    }
    return NULL;
}

bool dvfs_run_tasks(size_t count, size_t threads, dvfs_task_fn *task, void *context)
{
    task_list tasks = {.count = count, .task = task, .context = context, .caller = pthread_self()};
    const size_t wanted = dvfs_min_size(dvfs_min_size(threads, count), MOST_THREADS);
    pthread_t others[MOST_THREADS];
    size_t started = 0;
    while (started + 1 < wanted && pthread_create(&others[started], NULL, work, &tasks) == 0)
        started++;
    work(&tasks);
    while (started > 0)
        pthread_join(others[--started], NULL);
    return !atomic_load(&tasks.failed);
}
