#include "engine/simgrid/hosts.h"

#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/plugins/energy.h>

#include "engine/simgrid/child.h"
#include "engine/simgrid/exec_supply.h"
#include "engine/simgrid/platform.h"

/* How far SimGrid may depart from the record, relatively. Version 3.32 does not at all. */
#define DEPARTURE 1e-10

/* SimGrid's solver is quadratic in the distinct speeds that start between two of its runs. */
#define STARTS_PER_SOLVE 64

/* Arrays are by place in the share. */
struct Hosts {
    Share share;
    const sg_host_t *loaded;
    const SpeedList *lists;
    uint32_t *pstates; /* the present one */
    bool *is_off;
    sg_exec_t *execs;
    ExecSupply *supply;
    size_t unsolved_starts;
    double clock; /* SimGrid's, read whenever the actor has waited */
};

Hosts *hosts_create(const dvfs_record *record, const sg_host_t *loaded, const SpeedList *lists,
                    Share share)
{
    Hosts *hosts = g_new(Hosts, 1);
    *hosts = (Hosts){.share = share,
                     .loaded = loaded,
                     .lists = lists,
                     .pstates = g_new0(uint32_t, share_size(share)),
                     .is_off = g_new0(bool, share_size(share)),
                     .execs = g_new0(sg_exec_t, share_size(share)),
                     .supply = exec_supply_create(record, share, loaded),
                     .clock = simgrid_get_clock()};
    return hosts;
}

static noreturn void give_up(const char *what, uint32_t processor)
{
    g_autofree char *message =
        g_strdup_printf("SimGrid %s, on processor %u at simulated time %.17g", what, processor,
                        simgrid_get_clock());
    child_refuse(SIM_ERROR_INTERNAL, message);
}

double hosts_clock(const Hosts *hosts)
{
    return hosts->clock;
}

double hosts_energy(const Hosts *hosts, uint32_t processor)
{
    return sg_host_get_consumed_energy(hosts->loaded[processor - hosts->share.first]);
}

static void read_clock(Hosts *hosts)
{
    hosts->clock = simgrid_get_clock();
    hosts->unsolved_starts = 0;
}

/* SimGrid moves its clock by adding the time to the next event, and would lose an event that the
 * sum overshoots. The sum is exact once the clock is past half way, and doubling it is exact too.
 */
static void approach(Hosts *hosts, double time)
{
    while (hosts->clock + (time - hosts->clock) != time) {
        sg_actor_sleep_for(hosts->clock);
        read_clock(hosts);
    }
}

void hosts_wait_until(Hosts *hosts, double time)
{
    if (time <= hosts->clock)
        return;
    approach(hosts, time);
    sg_actor_sleep_for(time - hosts->clock);
    read_clock(hosts);
}

static void set_pstate(Hosts *hosts, uint32_t place, uint32_t pstate)
{
    if (pstate != hosts->pstates[place])
        sg_host_set_pstate(hosts->loaded[place], pstate);
    hosts->pstates[place] = pstate;
}

void hosts_start(Hosts *hosts, dvfs_processor_set set, double speed)
{
    if (++hosts->unsolved_starts > STARTS_PER_SOLVE) {
        sg_actor_execute(0);
        read_clock(hosts);
    }
    FOR_EACH_IN_SHARE (p, set, hosts->share) {
        const uint32_t place = p - hosts->share.first;
        set_pstate(hosts, place, speed_list_find(&hosts->lists[place], speed));
        hosts->execs[place] = exec_supply_take(hosts->supply);
        sg_exec_start(hosts->execs[place]);
    }
}

/* Waiting is dear, and needless once the host has lost its load. */
void hosts_await(Hosts *hosts, dvfs_processor_set set, double due)
{
    if (due > hosts->clock)
        approach(hosts, due);
    bool has_waited = false;
    FOR_EACH_IN_SHARE (p, set, hosts->share) {
        const uint32_t place = p - hosts->share.first;
        if (has_waited && sg_host_get_load(hosts->loaded[place]) == 0) {
            exec_supply_give_back(hosts->supply, hosts->execs[place]);
            continue;
        }
        has_waited = true;
        if (sg_exec_wait(hosts->execs[place]) != SG_OK)
            give_up("failed an exec", p);
        read_clock(hosts);
        if (fabs(hosts->clock - due) > DEPARTURE * due)
            give_up("ended an exec at another time than its speed and work imply", p);
    }
}

void hosts_cancel(Hosts *hosts, dvfs_processor_set set)
{
    FOR_EACH_IN_SHARE (p, set, hosts->share)
        sg_exec_cancel(hosts->execs[p - hosts->share.first]);
}

void hosts_change_state(Hosts *hosts, dvfs_processor_set set, dvfs_power_state state)
{
    FOR_EACH_IN_SHARE (p, set, hosts->share) {
        const uint32_t place = p - hosts->share.first;
        if (state == DVFS_FAILED) {
            sg_host_turn_off(hosts->loaded[place]);
        } else {
            if (hosts->is_off[place])
                sg_host_turn_on(hosts->loaded[place]);
            set_pstate(hosts, place, simgrid_platform_pstate(&hosts->lists[place], state));
        }
        hosts->is_off[place] = state == DVFS_FAILED;
    }
}
