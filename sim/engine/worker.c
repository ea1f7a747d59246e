#include "engine/worker.h"

#include "engine/simgrid/player.h"

/* The readings are passed on behind their count. */
static void delegate(Child *worker, const PlayerTask *task)
{
    GError *error = NULL;
    g_autoptr(Child) player = child_start(player_main, task, &error);
    g_autoptr(GBytes) answer = player ? child_wait(player, NULL, SIM_ERROR_INTERNAL, &error) : NULL;
    if (!answer)
        child_refuse((SimErrorCode)error->code, error->message);
    const size_t count = g_bytes_get_size(answer) / sizeof(double);
    child_write(worker, &(double){(double)count}, sizeof(double));
    child_write(worker, g_bytes_get_data(answer, NULL), g_bytes_get_size(answer));
}

void worker_main(Child *child, const void *context)
{
    const WorkerTask *task = context;
    for (size_t i = 0; i < task->share_count; i++) {
        const PlayerTask play = {.machine = task->machine,
                                 .record = task->record,
                                 .share = task->shares[i],
                                 .progress_before = (double)i / (double)task->share_count};
        *child_fraction(child) = play.progress_before;
        if (i + 1 < task->share_count)
            delegate(child, &play);
        else
            player_main(child, &play);
    }
}

void worker_find_readings(const WorkerTask *task, GBytes *answer, Readings *readings)
{
    const double *next = g_bytes_get_data(answer, NULL);
    for (size_t i = 0; i < task->share_count; i++) {
        const size_t count = i + 1 < task->share_count ? (size_t)*next++ : 0;
        readings[i] = (Readings){task->shares[i], next};
        next += count;
    }
}
