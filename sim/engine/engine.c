#include "engine/engine.h"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#include "common/limits.h"
#include "engine/dispatcher.h"
#include "engine/simgrid/hosts.h"
#include "engine/simgrid/platform.h"

typedef struct {
    Child *child;
    const Execution *execution;
    Forecast forecast;
    const sg_host_t *hosts;
} Performance;

/* The measurement crosses over as its struct, whose pointers mean nothing, and then its arrays. */
static void send_measurement(Child *child, const Execution *execution, const Measurement *sent)
{
    child_write(child, sent, sizeof *sent);
    child_write(child, sent->jobs, execution->workload->count * sizeof(JobOutcome));
    child_write(child, sent->processors,
                execution->machine->platform.processors * sizeof(ProcessorOutcome));
    child_write(child, sent->executed.segments,
                sent->executed.segment_count * sizeof(dvfs_segment));
    child_write(child, sent->power, sent->power_count * sizeof(PowerSample));
}

static void *take(const char **cursor, size_t size)
{
    *cursor += size;
    return g_memdup2(*cursor - size, size);
}

static Measurement *receive_measurement(const char *cursor, const Execution *execution)
{
    Measurement *received = take(&cursor, sizeof *received);
    dvfs_schedule *executed = &received->executed;
    received->jobs = take(&cursor, execution->workload->count * sizeof(JobOutcome));
    received->processors =
        take(&cursor, execution->machine->platform.processors * sizeof(ProcessorOutcome));
    executed->segments = take(&cursor, executed->segment_count * sizeof(dvfs_segment));
    received->power = take(&cursor, received->power_count * sizeof(PowerSample));
    executed->range_count = executed->range_capacity = execution->schedule.range_count;
    executed->ranges =
        g_memdup2(execution->schedule.ranges, executed->range_count * sizeof(dvfs_range));
    return received;
}

static void conduct(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    const Performance *performance = sg_actor_self_get_data();
    const Execution *execution = performance->execution;
    Hosts *hosts = simgrid_hosts_create(performance->hosts, performance->forecast.lists,
                                        execution->machine->platform.processors);
    const Measurement *measurement = dispatch(execution, hosts, performance->forecast.last_activity,
                                              child_fraction(performance->child));
    send_measurement(performance->child, execution, measurement);
    child_answer(performance->child);
}

static void perform(Child *child, const void *context)
{
    Performance performance = {.child = child, .execution = context};
    GError *error = NULL;
    if (!rehearse(performance.execution, &performance.forecast, &error))
        child_refuse((SimErrorCode)error->code, error->message);
    performance.hosts =
        simgrid_platform_load(performance.execution->machine, performance.forecast.lists);
    sg_actor_t conductor = sg_actor_init("conductor", sg_host_by_name(CONDUCTOR_HOST));
    sg_actor_set_data(conductor, &performance);
    sg_actor_start_(conductor, conduct, 0, NULL);
    simgrid_run();
}

static bool check_size(const dvfs_schedule *schedule, GError **error)
{
    size_t execs = 0;
    for (size_t s = 0; s < schedule->segment_count; s++)
        execs += dvfs_segment_width(schedule, &schedule->segments[s]);
    return (execs <= MAX_EXECS && schedule->segment_count <= MAX_SEGMENTS) ||
           fail(error,
                "the schedule's %zu segments and %zu execs are past the limit of %zu and %zu",
                schedule->segment_count, execs, MAX_SEGMENTS, MAX_EXECS);
}

Child *engine_start(const Execution *execution, GError **error)
{
    return check_size(&execution->schedule, error) ? child_start(perform, execution, error) : NULL;
}

Measurement *engine_wait(Child *child, const Execution *execution, Progress *progress,
                         GError **error)
{
    g_autoptr(GBytes) answer = child_wait(child, progress, SIM_ERROR_INTERNAL, error);
    if (answer && g_bytes_get_size(answer) < sizeof(Measurement)) {
        fail_as(error, SIM_ERROR_INTERNAL, "cannot read SimGrid's results, for lack of memory");
        return NULL;
    }
    return answer ? receive_measurement(g_bytes_get_data(answer, NULL), execution) : NULL;
}
