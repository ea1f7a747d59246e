#include "engine/simgrid/player.h"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#include "common/sum.h"
#include "engine/simgrid/hosts.h"
#include "engine/simgrid/object_cache.h"
#include "engine/simgrid/platform.h"
#include "engine/speed_lists.h"

#define BUFFERED_READINGS 8192

typedef struct {
    double baseline; /* energy at the horizon's start */
    double reading;  /* energy when last read */
    Sum idle_energy;
} Gauge;

typedef struct {
    Child *child;
    PlayerTask task;
    const SpeedList *lists;
    const sg_host_t *loaded;
    Hosts *hosts;
    Gauge *gauges; /* by place in the share */
    double buffer[BUFFERED_READINGS];
    size_t buffered;
} Player;

static void flush(Player *player)
{
    child_write(player->child, player->buffer, player->buffered * sizeof(double));
    player->buffered = 0;
}

static void report(Player *player, double reading)
{
    if (player->buffered == BUFFERED_READINGS)
        flush(player);
    player->buffer[player->buffered++] = reading;
}

static Gauge *gauge_of(const Player *player, uint32_t processor)
{
    return &player->gauges[processor - player->task.share.first];
}

static double energy_since_last_reading(const Player *player, uint32_t processor)
{
    Gauge *gauge = gauge_of(player, processor);
    const double earlier = gauge->reading;
    gauge->reading = hosts_energy(player->hosts, processor);
    return gauge->reading - earlier;
}

static void read_idle_energy(const Player *player, uint32_t processor)
{
    sum_add(&gauge_of(player, processor)->idle_energy,
            energy_since_last_reading(player, processor));
}

static void carry_out(const Player *player, const dvfs_step *step, dvfs_processor_set set)
{
    if (step->type == DVFS_STEP_END) {
        hosts_await(player->hosts, set, step->time);
        return;
    }
    hosts_wait_until(player->hosts, step->time);
    if (step->type == DVFS_STEP_START)
        hosts_start(player->hosts, set,
                    player->task.record->schedule.segments[step->segment].speed);
    else if (step->type == DVFS_STEP_CUT)
        hosts_cancel(player->hosts, set);
    else
        hosts_change_state(player->hosts, set, step->state);
}

static void play_step(Player *player, const dvfs_step *step)
{
    const Share share = player->task.share;
    const dvfs_processor_set set = step_processors(player->task.record, step);
    if (!share_has_any(share, set))
        return;
    carry_out(player, step, set);
    report(player, hosts_clock(player->hosts));
    if (step->type == DVFS_STEP_START) {
        FOR_EACH_IN_SHARE (p, set, share)
            read_idle_energy(player, p);
    } else if (step->type != DVFS_STEP_CHANGE) {
        FOR_EACH_IN_SHARE (p, set, share)
            report(player, energy_since_last_reading(player, p));
    }
}

static void open_horizon(Player *player)
{
    hosts_wait_until(player->hosts, player->task.record->horizon_start);
    report(player, hosts_clock(player->hosts));
    for (uint32_t p = player->task.share.first; p < player->task.share.end; p++)
        gauge_of(player, p)->baseline = energy_since_last_reading(player, p);
}

static void close_horizon(Player *player)
{
    hosts_wait_until(player->hosts, player->task.record->horizon_end);
    report(player, hosts_clock(player->hosts));
    for (uint32_t p = player->task.share.first; p < player->task.share.end; p++) {
        read_idle_energy(player, p);
        const Gauge *gauge = gauge_of(player, p);
        report(player, gauge->reading - gauge->baseline);
        report(player, gauge->idle_energy.high);
        report(player, gauge->idle_energy.low);
    }
}

static void play(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    Player *player = sg_actor_self_get_data();
    const dvfs_record *record = player->task.record;
    volatile double *fraction = child_fraction(player->child);
    const double before = player->task.progress_before;
    const double per_step = (1 - before) / (double)MAX(record->step_count, 1);
    player->hosts = hosts_create(record, player->loaded, player->lists, player->task.share);
    open_horizon(player);
    for (size_t i = 0; i < record->step_count; i++) {
        play_step(player, &record->steps[i]);
        *fraction = before + (double)i * per_step;
    }
    close_horizon(player);
    flush(player);
    child_answer(player->child);
}

void player_main(Child *child, const void *context)
{
    const PlayerTask *task = context;
    Player player = {.child = child,
                     .task = *task,
                     .lists = speed_lists_create(&task->record->schedule, task->share, SIZE_MAX),
                     .gauges = g_new0(Gauge, share_size(task->share))};
    object_cache_enable();
    player.loaded = simgrid_platform_load(task->machine, player.lists, task->share);
    sg_actor_t actor = sg_actor_init("player", sg_host_by_name(CONTROL_HOST));
    sg_actor_set_data(actor, &player);
    sg_actor_start_(actor, play, 0, NULL);
    simgrid_run();
}
