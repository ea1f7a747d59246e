#include "sweep/workers/plan_worker.h"

#include <poll.h>
#include <unistd.h>

typedef struct {
    Channel channel;
    size_t cell;
} Runner;

typedef struct {
    const Sweep *sweep;
    const Channel *parent;
    SharedPlan plan;
    GArray *runners;
} PlanWorker;

G_GNUC_NORETURN static void run_and_report(const PlanWorker *worker, size_t cell,
                                           const Channel *channel)
{
    GError *error = NULL;
    cell_run(worker->sweep, &worker->plan, cell, &error);
    channel_send(channel, message_of_outcome(cell, error));
    _exit(STATUS_DONE);
}

G_GNUC_NORETURN static void runner_main(const PlanWorker *worker, const Runner *runner)
{
    /* The parent learns of the worker's death when the last copy of this socket closes. */
    close(worker->parent->socket);
    run_and_report(worker, runner->cell, &runner->channel);
}

static void start_runner(PlanWorker *worker, size_t cell)
{
    g_autoptr(GError) error = NULL;
    Runner runner = {.cell = cell};
    if (!channel_fork(&runner.channel, &error))
        channel_send(worker->parent, message_of_outcome(cell, error));
    else if (runner.channel.pid == 0)
        runner_main(worker, &runner);
    else
        g_array_append_val(worker->runners, runner);
}

static void finish_runner(PlanWorker *worker, guint index)
{
    const Runner runner = g_array_index(worker->runners, Runner, index);
    g_array_remove_index(worker->runners, index);
    Message message;
    const bool reported = channel_receive(&runner.channel, &message);
    const int status = channel_close(&runner.channel);
    if (!reported) {
        g_autoptr(GError) error = NULL;
        cell_store_crash(worker->sweep, runner.cell, status, &error);
        message = message_of_outcome(runner.cell, error);
    }
    channel_send(worker->parent, message);
}

/* False when the parent is gone. */
static bool serve(PlanWorker *worker)
{
    const guint count = worker->runners->len;
    g_autofree struct pollfd *waits = g_new(struct pollfd, count + 1);
    for (guint i = 0; i < count; i++)
        waits[i] =
            (struct pollfd){g_array_index(worker->runners, Runner, i).channel.socket, POLLIN, 0};
    waits[count] = (struct pollfd){worker->parent->socket, POLLIN, 0};
    poll(waits, count + 1, -1);
    for (guint i = count; i-- > 0;)
        if (waits[i].revents)
            finish_runner(worker, i);
    if (!waits[count].revents)
        return true;
    Message message;
    const bool asked = channel_receive(worker->parent, &message);
    if (asked)
        start_runner(worker, message.cell);
    return asked;
}

void plan_worker_main(const Sweep *sweep, size_t first_cell, size_t cell_count,
                      const Channel *parent)
{
    PlanWorker worker = {sweep, parent, cell_plan(sweep, first_cell),
                         g_array_new(FALSE, FALSE, sizeof(Runner))};
    channel_send(parent, (Message){.kind = MESSAGE_PLANNED});
    Message order;
    if (cell_count == 1 && channel_receive(parent, &order))
        run_and_report(&worker, order.cell, parent);
    while (serve(&worker))
        ;
    _exit(STATUS_DONE);
}
