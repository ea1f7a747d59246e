#include "engine/simgrid/hosts.h"

#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/plugins/energy.h>

#include "engine/simgrid/carriers.h"
#include "engine/simgrid/child.h"

/* How far SimGrid may depart from the rehearsal, relatively. Version 3.32 does not at all. */
#define DEPARTURE 1e-10

/* SimGrid's solver is quadratic in the distinct speeds that start between two of its runs. */
#define STARTS_PER_SOLVE 64

typedef struct {
    Hosts hosts; /* first, so that a Hosts pointer is one to this */
    const sg_host_t *of;
    const SpeedList *lists;
    uint32_t *pstates; /* by processor, the present one */
    Carriers *carriers;
    size_t unsolved_starts;
    double clock; /* SimGrid's, read whenever the actor has waited */
} Simgrid;

static noreturn void give_up(const char *what, uint32_t processor)
{
    g_autofree char *message =
        g_strdup_printf("SimGrid %s, on processor %u at simulated time %.17g", what, processor,
                        simgrid_get_clock());
    child_refuse(SIM_ERROR_INTERNAL, message);
}

static double now(Hosts *hosts)
{
    return ((Simgrid *)hosts)->clock;
}

static void read_clock(Simgrid *simgrid)
{
    simgrid->clock = simgrid_get_clock();
    simgrid->unsolved_starts = 0;
}

/* SimGrid moves its clock by adding the time to the next event, and would lose an event that the
 * sum overshoots. The sum is exact once the clock is past half way, and doubling it is exact too.
 */
static void approach(Simgrid *simgrid, double time)
{
    while (simgrid->clock + (time - simgrid->clock) != time) {
        sg_actor_sleep_for(simgrid->clock);
        read_clock(simgrid);
    }
}

static void sleep_until(Hosts *hosts, double time)
{
    Simgrid *simgrid = (Simgrid *)hosts;
    if (time <= simgrid->clock)
        return;
    approach(simgrid, time);
    sg_actor_sleep_for(time - simgrid->clock);
    read_clock(simgrid);
}

static uint32_t find_pstate(const SpeedList *list, double speed, uint32_t processor)
{
    uint32_t low = 0;
    for (uint32_t count = list->count; count > 1; count -= count / 2)
        low += list->speeds[low + count / 2] <= speed ? count / 2 : 0;
    if (low + 1 < list->count && list->speeds[low + 1] - speed < speed - list->speeds[low])
        low++;
    if (list->count == 0 || fabs(list->speeds[low] - speed) > DEPARTURE * speed)
        give_up("needs a speed that it was given no P-state for", processor);
    return low;
}

static void start(Hosts *hosts, ProcessorSet set, double speed, double work)
{
    Simgrid *simgrid = (Simgrid *)hosts;
    if (++simgrid->unsolved_starts > STARTS_PER_SOLVE) {
        sg_actor_execute(0);
        read_clock(simgrid);
    }
    FOR_EACH_PROCESSOR (p, set) {
        const uint32_t pstate = find_pstate(&simgrid->lists[p], speed, p);
        if (pstate != simgrid->pstates[p])
            sg_host_set_pstate(simgrid->of[p], simgrid->pstates[p] = pstate);
    }
    carriers_start(simgrid->carriers, set, work);
}

/* Testing an exec that has ended is cheaper than waiting for it. */
static void await(Hosts *hosts, ProcessorSet set, double due)
{
    Simgrid *simgrid = (Simgrid *)hosts;
    if (due > simgrid->clock)
        approach(simgrid, due);
    FOR_EACH_PROCESSOR (p, set) {
        sg_exec_t exec = carriers_take(simgrid->carriers, p);
        if (due <= simgrid->clock && sg_exec_test(exec))
            continue;
        if (sg_exec_wait(exec) != SG_OK)
            give_up("failed an exec", p);
        read_clock(simgrid);
    }
    if (fabs(simgrid->clock - due) > DEPARTURE * due)
        give_up("ended an exec at another time than its speed and work imply", set.ranges[0].first);
}

static void cancel(Hosts *hosts, ProcessorSet set)
{
    FOR_EACH_PROCESSOR (p, set)
        sg_exec_cancel(carriers_take(((Simgrid *)hosts)->carriers, p));
}

static void turn(Hosts *hosts, uint32_t processor, bool on)
{
    (on ? sg_host_turn_on : sg_host_turn_off)(((Simgrid *)hosts)->of[processor]);
}

static double energy(Hosts *hosts, uint32_t processor)
{
    return sg_host_get_consumed_energy(((Simgrid *)hosts)->of[processor]);
}

static double busy_power(Hosts *hosts, uint32_t processor)
{
    const Simgrid *simgrid = (Simgrid *)hosts;
    return sg_host_get_wattmax_at(simgrid->of[processor], (int)simgrid->pstates[processor]);
}

Hosts *simgrid_hosts_create(const sg_host_t *hosts, const SpeedList *lists, size_t processors)
{
    Simgrid *simgrid = g_new(Simgrid, 1);
    *simgrid =
        (Simgrid){.hosts = {now, sleep_until, start, await, cancel, turn, energy, busy_power},
                  .of = hosts,
                  .lists = lists,
                  .pstates = g_new0(uint32_t, processors),
                  .carriers = carriers_create(hosts, processors),
                  .clock = simgrid_get_clock()};
    return &simgrid->hosts;
}
