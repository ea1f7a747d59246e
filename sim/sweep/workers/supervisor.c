#include "sweep/workers/supervisor.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "sweep/workers/plan_worker.h"

#define REDRAW_MILLISECONDS 250

/* Were there no limit, a parent and a worker could each wait for room to write to the other. */
#define MAX_RUNNING_PER_WORKER 128

/* A worker, and its cells: those at places [first, end) of the supervisor's. */
typedef struct {
    Channel channel;
    bool planned;
    size_t first;
    size_t next; /* the first that has not been asked for */
    size_t end;
    size_t running;
} Group;

typedef struct {
    const Sweep *sweep;
    const GArray *cells;
    bool *stored; /* by cell */
    size_t stored_count;
    size_t next; /* the first place that no group has */
    size_t idle_jobs;
    GArray *groups;
    int signals;
    bool interrupted;
} Supervisor;

static size_t cell_at(const Supervisor *supervisor, size_t place)
{
    return g_array_index(supervisor->cells, size_t, place);
}

static bool share_plan(const Experiment *experiment, size_t cell, size_t other)
{
    const AxisSet execution = experiment_execution_axes(experiment);
    for (size_t i = 0; i < experiment->space.axis_count; i++)
        if (!(execution & AXIS_BIT(i)) && axis_index(&experiment->space.axes[i], cell) !=
                                              axis_index(&experiment->space.axes[i], other))
            return false;
    return true;
}

static bool start_group(Supervisor *supervisor, GError **error)
{
    const size_t cell = cell_at(supervisor, supervisor->next);
    Group group = {
        .first = supervisor->next, .next = supervisor->next, .end = supervisor->next + 1};
    while (group.end < supervisor->cells->len &&
           share_plan(supervisor->sweep->experiment, cell, cell_at(supervisor, group.end)))
        group.end++;
    if (!channel_fork(&group.channel, error))
        return false;
    if (group.channel.pid == 0)
        plan_worker_main(supervisor->sweep, cell, group.end - group.first, &group.channel);
    g_array_append_val(supervisor->groups, group);
    supervisor->next = group.end;
    supervisor->idle_jobs--;
    return true;
}

/* Cells of plans in hand go before new plans, which keeps few plans in memory. */
static bool start_work(Supervisor *supervisor, GError **error)
{
    for (guint i = 0; i < supervisor->groups->len; i++) {
        Group *group = &g_array_index(supervisor->groups, Group, i);
        for (; group->planned && group->next < group->end && supervisor->idle_jobs > 0 &&
               group->running < MAX_RUNNING_PER_WORKER;
             group->running++, supervisor->idle_jobs--)
            channel_send(&group->channel, (Message){.kind = MESSAGE_RUN,
                                                    .cell = cell_at(supervisor, group->next++)});
    }
    while (supervisor->idle_jobs > 0 && supervisor->next < supervisor->cells->len)
        if (!start_group(supervisor, error))
            return false;
    return true;
}

/* If its worker crashed, the cells that have no row get one that says so. */
static bool end_group(Supervisor *supervisor, guint index, GError **error)
{
    const Group group = g_array_index(supervisor->groups, Group, index);
    g_array_remove_index(supervisor->groups, index);
    const int status = channel_close(&group.channel);
    supervisor->idle_jobs += group.planned ? group.running : 1;
    for (size_t place = group.first; place < group.end; place++) {
        if (supervisor->stored[cell_at(supervisor, place)])
            continue;
        supervisor->stored_count++;
        if (!cell_store_crash(supervisor->sweep, cell_at(supervisor, place), status, error))
            return false;
    }
    return true;
}

static bool hear_from(Supervisor *supervisor, guint index, GError **error)
{
    Group *group = &g_array_index(supervisor->groups, Group, index);
    Message message;
    if (!channel_receive(&group->channel, &message))
        return end_group(supervisor, index, error);
    if (message.kind == MESSAGE_FATAL)
        return fail_as(error, (SimErrorCode)message.error_code, "%s", message.error_text);
    supervisor->idle_jobs++;
    if (message.kind == MESSAGE_PLANNED) {
        group->planned = true;
        return true;
    }
    supervisor->stored[message.cell] = true;
    supervisor->stored_count++;
    group->running--;
    return group->running > 0 || group->next < group->end || end_group(supervisor, index, error);
}

static bool wait_for_news(Supervisor *supervisor, GError **error)
{
    const guint count = supervisor->groups->len;
    struct pollfd waits[MAX_SWEEP_JOBS + 1]; /* start_work() keeps no more groups than jobs */
    for (guint i = 0; i < count; i++)
        waits[i] =
            (struct pollfd){g_array_index(supervisor->groups, Group, i).channel.socket, POLLIN, 0};
    waits[count] = (struct pollfd){supervisor->signals, POLLIN, 0};
    poll(waits, count + 1, REDRAW_MILLISECONDS);
    struct signalfd_siginfo caught;
    supervisor->interrupted = read(supervisor->signals, &caught, sizeof caught) > 0;
    for (guint i = count; !supervisor->interrupted && i-- > 0;)
        if (waits[i].revents && !hear_from(supervisor, i, error))
            return false;
    return true;
}

/* A signal that is ignored, as SIGINT is in a script's background job, stays so. */
static sigset_t stopping_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM};
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&signals, numbers[i]);
    }
    return signals;
}

static bool work(Supervisor *supervisor, GError **error)
{
    Progress progress = progress_start();
    bool sound = true;
    while (sound && !supervisor->interrupted && supervisor->stored_count < supervisor->cells->len) {
        progress_update(&progress, supervisor->sweep->activity,
                        (double)supervisor->stored_count / supervisor->cells->len);
        sound = start_work(supervisor, error) && wait_for_news(supervisor, error);
    }
    progress_clear(&progress);
    for (guint i = 0; i < supervisor->groups->len; i++)
        channel_close(&g_array_index(supervisor->groups, Group, i).channel);
    return sound;
}

SupervisorOutcome supervisor_run(const Sweep *sweep, const GArray *cells, size_t jobs,
                                 GError **error)
{
    const sigset_t stopping = stopping_signals();
    const int signals = signalfd(-1, &stopping, SFD_NONBLOCK | SFD_CLOEXEC);
    if (signals < 0) {
        fail_as(error, SIM_ERROR_INTERNAL, "cannot watch for signals: %s", g_strerror(errno));
        return SUPERVISOR_FAILED;
    }
    sigset_t before;
    sigprocmask(SIG_BLOCK, &stopping, &before);
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, no crash would have a cause */

    bool *stored = g_new0(bool, sweep->experiment->space.cell_count);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
    Supervisor supervisor = {.sweep = sweep,
                             .cells = cells,
                             .stored = stored,
                             .idle_jobs = jobs,
                             .groups = groups,
                             .signals = signals};
    const bool sound = work(&supervisor, error);
    g_free(stored);
    close(signals);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return !sound                   ? SUPERVISOR_FAILED
           : supervisor.interrupted ? SUPERVISOR_INTERRUPTED
                                    : SUPERVISOR_FINISHED;
}
