#include "sweep/pool.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "sweep/planner.h"

#define REDRAW_MILLISECONDS 250

/* Were there no limit, a parent and a planner could each wait for room to write to the other. */
#define MAX_RUNNING_PER_PLANNER 128

/* A planner, and its cells: those at places [first, end) of the pool's. */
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
} Pool;

size_t pool_default_jobs(void)
{
    cpu_set_t allowed;
    size_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed)
                                                                       : g_get_num_processors();
    /* Slurm does not bind a task to its cores on every cluster. */
    const char *granted = g_getenv("SLURM_CPUS_PER_TASK");
    guint64 limit = 0;
    if (granted && g_ascii_string_to_unsigned(granted, 10, 1, cores, &limit, NULL))
        cores = limit;
    return MIN(cores, MAX_SWEEP_JOBS);
}

static size_t cell_at(const Pool *pool, size_t place)
{
    return g_array_index(pool->cells, size_t, place);
}

static bool share_plan(const Study *study, size_t cell, size_t other)
{
    const AxisSet execution = study_execution_axes(study);
    for (size_t i = 0; i < study->grid.axis_count; i++)
        if (!(execution & AXIS_BIT(i)) &&
            axis_index(&study->grid.axes[i], cell) != axis_index(&study->grid.axes[i], other))
            return false;
    return true;
}

static bool start_group(Pool *pool, GError **error)
{
    const size_t cell = cell_at(pool, pool->next);
    Group group = {.first = pool->next, .next = pool->next, .end = pool->next + 1};
    while (group.end < pool->cells->len &&
           share_plan(pool->sweep->study, cell, cell_at(pool, group.end)))
        group.end++;
    if (!channel_fork(&group.channel, error))
        return false;
    if (group.channel.pid == 0)
        planner_main(pool->sweep, cell, group.end - group.first == 1, &group.channel);
    g_array_append_val(pool->groups, group);
    pool->next = group.end;
    pool->idle_jobs--;
    return true;
}

/* Cells of plans in hand go before new plans, which keeps few plans in memory. */
static bool start_work(Pool *pool, GError **error)
{
    for (guint i = 0; i < pool->groups->len; i++) {
        Group *group = &g_array_index(pool->groups, Group, i);
        for (; group->planned && group->next < group->end && pool->idle_jobs > 0 &&
               group->running < MAX_RUNNING_PER_PLANNER;
             group->running++, pool->idle_jobs--)
            channel_send(&group->channel,
                         (Message){.kind = MESSAGE_RUN, .cell = cell_at(pool, group->next++)});
    }
    while (pool->idle_jobs > 0 && pool->next < pool->cells->len)
        if (!start_group(pool, error))
            return false;
    return true;
}

/* If its planner crashed, the cells that have no row get one that says so. */
static bool end_group(Pool *pool, guint index, GError **error)
{
    const Group group = g_array_index(pool->groups, Group, index);
    g_array_remove_index(pool->groups, index);
    const int status = channel_close(&group.channel);
    pool->idle_jobs += group.planned ? group.running : 1;
    for (size_t place = group.first; place < group.end; place++) {
        if (pool->stored[cell_at(pool, place)])
            continue;
        pool->stored_count++;
        if (!cell_store_crash(pool->sweep, cell_at(pool, place), status, error))
            return false;
    }
    return true;
}

static bool hear_from(Pool *pool, guint index, GError **error)
{
    Group *group = &g_array_index(pool->groups, Group, index);
    Message message;
    if (!channel_receive(&group->channel, &message))
        return end_group(pool, index, error);
    if (message.kind == MESSAGE_FATAL)
        return fail_as(error, (SimErrorCode)message.error_code, "%s", message.error_text);
    pool->idle_jobs++;
    if (message.kind == MESSAGE_PLANNED) {
        group->planned = true;
        return true;
    }
    pool->stored[message.cell] = true;
    pool->stored_count++;
    group->running--;
    return group->running > 0 || group->next < group->end || end_group(pool, index, error);
}

static bool wait_for_news(Pool *pool, GError **error)
{
    const guint count = pool->groups->len;
    struct pollfd waits[MAX_SWEEP_JOBS + 1]; /* start_work() keeps no more groups than jobs */
    for (guint i = 0; i < count; i++)
        waits[i] = (struct pollfd){g_array_index(pool->groups, Group, i).channel.socket, POLLIN, 0};
    waits[count] = (struct pollfd){pool->signals, POLLIN, 0};
    poll(waits, count + 1, REDRAW_MILLISECONDS);
    struct signalfd_siginfo caught;
    pool->interrupted = read(pool->signals, &caught, sizeof caught) > 0;
    for (guint i = count; !pool->interrupted && i-- > 0;)
        if (waits[i].revents && !hear_from(pool, i, error))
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

static bool work(Pool *pool, GError **error)
{
    Progress progress = progress_start();
    g_autofree char *phase = g_strdup_printf("Running %u cells", pool->cells->len);
    bool sound = true;
    while (sound && !pool->interrupted && pool->stored_count < pool->cells->len) {
        progress_update(&progress, phase, (double)pool->stored_count / pool->cells->len);
        sound = start_work(pool, error) && wait_for_news(pool, error);
    }
    progress_clear(&progress);
    for (guint i = 0; i < pool->groups->len; i++)
        channel_close(&g_array_index(pool->groups, Group, i).channel);
    return sound;
}

PoolOutcome pool_run(const Sweep *sweep, const GArray *cells, size_t jobs, GError **error)
{
    const sigset_t stopping = stopping_signals();
    const int signals = signalfd(-1, &stopping, SFD_NONBLOCK | SFD_CLOEXEC);
    if (signals < 0) {
        fail_as(error, SIM_ERROR_INTERNAL, "cannot watch for signals: %s", g_strerror(errno));
        return POOL_FAILED;
    }
    sigset_t before;
    sigprocmask(SIG_BLOCK, &stopping, &before);
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, no crash would have a cause */

    bool *stored = g_new0(bool, sweep->study->grid.cell_count);
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
    Pool pool = {.sweep = sweep,
                 .cells = cells,
                 .stored = stored,
                 .idle_jobs = jobs,
                 .groups = groups,
                 .signals = signals};
    const bool sound = work(&pool, error);
    g_free(stored);
    close(signals);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return !sound ? POOL_FAILED : pool.interrupted ? POOL_INTERRUPTED : POOL_FINISHED;
}
