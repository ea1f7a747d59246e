#include "engine/replay.h"

#include <math.h>

#include "common/limits.h"
#include "engine/meter.h"
#include "engine/share.h"
#include "engine/simgrid/child.h"
#include "engine/speed_lists.h"
#include "engine/worker.h"

/* Below this SimGrid's precision would swallow an exec, and above it the clock is near its end. */
#define LEAST_SPEED 1e-100
#define LATEST_TIME 1e200

struct Replay {
    const Execution *execution;
    const dvfs_record *record;
    GArray *shares;
    size_t worker_count;
    GPtrArray *children; /* by worker, once they are started */
};

static bool check_speeds(const Machine *machine, const dvfs_schedule *schedule, GError **error)
{
    double slowest = INFINITY;
    double fastest = 0;
    for (size_t s = 0; s < schedule->segment_count; s++) {
        slowest = MIN(slowest, schedule->segments[s].speed);
        fastest = MAX(fastest, schedule->segments[s].speed);
    }
    if (slowest < LEAST_SPEED)
        return fail(error, "the speed %g is too low to execute", slowest);
    for (guint i = 0; i < machine->kinds->len; i++)
        if (!isfinite(dvfs_busy_power(&machine_kind(machine, i)->model, fastest)))
            return fail(error, "speed^alpha overflows at the speed %g", fastest);
    return true;
}

static bool check_pstate_count(const Machine *machine, const dvfs_schedule *schedule,
                               GError **error)
{
    if (count_execs(schedule) <= MAX_LOADED_PSTATES)
        return true;
    const Share all = {0, (uint32_t)machine->platform.processors};
    SpeedList *lists = speed_lists_create(schedule, all, MAX_LOADED_PSTATES);
    if (!lists)
        return fail(error, "the processors use more distinct speeds than the limit of %zu in all",
                    MAX_LOADED_PSTATES);
    speed_lists_destroy(lists, all);
    return true;
}

static bool check_limits(const Machine *machine, const dvfs_record *record, GError **error)
{
    if (!check_exec_count(&record->schedule, error) ||
        !check_speeds(machine, &record->schedule, error) ||
        !check_pstate_count(machine, &record->schedule, error))
        return false;
    return record->horizon_end <= LATEST_TIME ||
           fail(error, "a job would run until time %g, past the limit of %g", record->horizon_end,
                LATEST_TIME);
}

static void destroy_child(gpointer child)
{
    child_destroy(child);
}

static size_t first_share_of(const Replay *replay, size_t worker)
{
    return worker * replay->shares->len / replay->worker_count;
}

static WorkerTask task_of(const Replay *replay, size_t worker)
{
    const size_t first = first_share_of(replay, worker);
    return (WorkerTask){.machine = replay->execution->machine,
                        .record = replay->record,
                        .shares = &g_array_index(replay->shares, Share, first),
                        .share_count = first_share_of(replay, worker + 1) - first};
}

static bool start_children(Replay *replay, GError **error)
{
    while (replay->children->len < replay->worker_count) {
        const WorkerTask task = task_of(replay, replay->children->len);
        Child *child = child_start(worker_main, &task, error);
        if (!child)
            return false;
        g_ptr_array_add(replay->children, child);
    }
    return true;
}

Replay *replay_start(const Execution *execution, const dvfs_record *record, GError **error)
{
    if (!check_limits(execution->machine, record, error))
        return NULL;
    const size_t threads = MAX(execution->threads, 1);
    GArray *shares =
        shares_create(&record->schedule, execution->machine->platform.processors, threads);
    g_autoptr(Replay) replay = g_new(Replay, 1);
    *replay = (Replay){.execution = execution,
                       .record = record,
                       .shares = shares,
                       .worker_count = MIN(threads, shares->len),
                       .children = g_ptr_array_new_with_free_func(destroy_child)};
    if (threads > 1 && !start_children(replay, error))
        return NULL;
    return g_steal_pointer(&replay);
}

Measurement *replay_wait(Replay *replay, Progress *progress, GError **error)
{
    if (!start_children(replay, error))
        return NULL;
    g_autoptr(GPtrArray) answers = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree Readings *readings = g_new(Readings, replay->shares->len);
    for (size_t i = 0; i < replay->worker_count; i++) {
        GBytes *answer =
            child_wait(replay->children->pdata[i], progress, SIM_ERROR_INTERNAL, error);
        if (!answer)
            return NULL;
        g_ptr_array_add(answers, answer);
        const WorkerTask task = task_of(replay, i);
        worker_find_readings(&task, answer, readings + first_share_of(replay, i));
    }
    return meter_read(replay->execution, replay->record, readings, replay->shares->len);
}

void replay_destroy(Replay *replay)
{
    if (!replay)
        return;
    g_ptr_array_unref(replay->children);
    g_array_unref(replay->shares);
    g_free(replay);
}
