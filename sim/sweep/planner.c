#include "sweep/planner.h"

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
} Planner;

G_GNUC_NORETURN static void run_and_report(const Planner *planner, size_t cell,
                                           const Channel *channel)
{
    GError *error = NULL;
    cell_run(planner->sweep, &planner->plan, cell, &error);
    channel_send(channel, message_of_outcome(cell, error));
    _exit(STATUS_DONE);
}

G_GNUC_NORETURN static void runner_main(const Planner *planner, const Runner *runner)
{
    /* The parent learns of the planner's death when the last copy of this socket closes. */
    close(planner->parent->socket);
    run_and_report(planner, runner->cell, &runner->channel);
}

static void start_runner(Planner *planner, size_t cell)
{
    g_autoptr(GError) error = NULL;
    Runner runner = {.cell = cell};
    if (!channel_fork(&runner.channel, &error))
        channel_send(planner->parent, message_of_outcome(cell, error));
    else if (runner.channel.pid == 0)
        runner_main(planner, &runner);
    else
        g_array_append_val(planner->runners, runner);
}

static void finish_runner(Planner *planner, guint index)
{
    const Runner runner = g_array_index(planner->runners, Runner, index);
    g_array_remove_index(planner->runners, index);
    Message message;
    const bool reported = channel_receive(&runner.channel, &message);
    const int status = channel_close(&runner.channel);
    if (!reported) {
        g_autoptr(GError) error = NULL;
        cell_store_crash(planner->sweep, runner.cell, status, &error);
        message = message_of_outcome(runner.cell, error);
    }
    channel_send(planner->parent, message);
}

/* False when the parent is gone. */
static bool serve(Planner *planner)
{
    const guint count = planner->runners->len;
    g_autofree struct pollfd *waits = g_new(struct pollfd, count + 1);
    for (guint i = 0; i < count; i++)
        waits[i] =
            (struct pollfd){g_array_index(planner->runners, Runner, i).channel.socket, POLLIN, 0};
    waits[count] = (struct pollfd){planner->parent->socket, POLLIN, 0};
    poll(waits, count + 1, -1);
    for (guint i = count; i-- > 0;)
        if (waits[i].revents)
            finish_runner(planner, i);
    if (!waits[count].revents)
        return true;
    Message message;
    const bool asked = channel_receive(planner->parent, &message);
    if (asked)
        start_runner(planner, message.cell);
    return asked;
}

void planner_main(const Sweep *sweep, size_t first_cell, bool alone, const Channel *parent)
{
    Planner planner = {sweep, parent, cell_plan(sweep, first_cell),
                       g_array_new(FALSE, FALSE, sizeof(Runner))};
    channel_send(parent, (Message){.kind = MESSAGE_PLANNED});
    Message order;
    if (alone && channel_receive(parent, &order))
        run_and_report(&planner, order.cell, parent);
    while (serve(&planner))
        ;
    _exit(STATUS_DONE);
}
