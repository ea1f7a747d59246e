#include "engine/simgrid/exec_supply.h"

#include <simgrid/actor.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>

#include "engine/simgrid/child.h"

/* A batch is the work of one team. Teams take turns, and each helper owns a few dozen execs. */
#define TEAM_SIZE 8
#define EXECS_PER_HELPER 16
#define BATCH_SIZE ((size_t)TEAM_SIZE * EXECS_PER_HELPER)
#define PROCESSORS_PER_TEAM 192
#define MOST_TEAMS 512

typedef struct {
    ExecSupply *supply;
    size_t rank;   /* in its team */
    sg_sem_t wake; /* NULL until its actor exists */
} Helper;

typedef struct {
    sg_host_t host;
    double cycles;
    sg_exec_t exec;
} Order;

struct ExecSupply {
    const dvfs_record *record;
    Share share;
    const sg_host_t *hosts;
    size_t next_step; /* the first whose execs are not all ordered */
    uint32_t next_processor;
    Order orders[BATCH_SIZE];
    size_t order_count;
    size_t taken;
    GPtrArray *ended;
    Helper *helpers;
    size_t team_count;
    size_t next_team;
    size_t working; /* helpers */
    sg_sem_t finished;
};

ExecSupply *exec_supply_create(const dvfs_record *record, Share share, const sg_host_t *hosts)
{
    const size_t teams = MIN(share_size(share) / PROCESSORS_PER_TEAM + 1, MOST_TEAMS);
    ExecSupply *supply = g_new(ExecSupply, 1);
    *supply = (ExecSupply){.record = record,
                           .share = share,
                           .hosts = hosts,
                           .next_processor = share.first,
                           .ended = g_ptr_array_new(),
                           .helpers = g_new(Helper, teams * TEAM_SIZE),
                           .team_count = teams,
                           .finished = sg_sem_init(0)};
    for (size_t i = 0; i < teams * TEAM_SIZE; i++)
        supply->helpers[i] = (Helper){.supply = supply, .rank = i % TEAM_SIZE};
    return supply;
}

static void do_part(ExecSupply *supply, size_t rank)
{
    for (size_t i = rank; i < supply->ended->len; i += TEAM_SIZE)
        if (!sg_exec_test(supply->ended->pdata[i]))
            child_refuse(SIM_ERROR_INTERNAL, "SimGrid left an exec running on an idle host");
    for (size_t i = rank; i < supply->order_count; i += TEAM_SIZE) {
        Order *order = &supply->orders[i];
        order->exec = sg_actor_exec_init(order->cycles);
        sg_exec_set_host(order->exec, order->host);
    }
}

static void help(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    const Helper *helper = sg_actor_self_get_data();
    ExecSupply *supply = helper->supply;
    for (;;) {
        do_part(supply, helper->rank);
        if (--supply->working == 0)
            sg_sem_release(supply->finished);
        sg_sem_acquire(helper->wake);
    }
}

static void set_to_work(Helper *helper)
{
    if (helper->wake) {
        sg_sem_release(helper->wake);
        return;
    }
    helper->wake = sg_sem_init(0);
    sg_actor_t actor = sg_actor_init("helper", sg_host_self());
    sg_actor_set_data(actor, helper);
    sg_actor_start_(actor, help, 0, NULL);
}

/* False when the batch is full before the step's execs are all ordered. */
static bool order_step(ExecSupply *supply, const dvfs_step *step)
{
    const dvfs_processor_set set = step_processors(supply->record, step);
    const Share rest = {supply->next_processor, supply->share.end};
    FOR_EACH_IN_SHARE (p, set, rest) {
        if (supply->order_count == BATCH_SIZE) {
            supply->next_processor = p;
            return false;
        }
        supply->orders[supply->order_count++] =
            (Order){.host = supply->hosts[p - supply->share.first], .cycles = step->cycles};
    }
    supply->next_processor = supply->share.first;
    return true;
}

static void make_batch(ExecSupply *supply)
{
    supply->order_count = supply->taken = 0;
    for (; supply->next_step < supply->record->step_count; supply->next_step++) {
        const dvfs_step *step = &supply->record->steps[supply->next_step];
        if (step->type == DVFS_STEP_START && !order_step(supply, step))
            break;
    }
    Helper *team = &supply->helpers[supply->next_team * TEAM_SIZE];
    supply->next_team = (supply->next_team + 1) % supply->team_count;
    supply->working = TEAM_SIZE;
    for (size_t i = 0; i < TEAM_SIZE; i++)
        set_to_work(&team[i]);
    sg_sem_acquire(supply->finished);
    g_ptr_array_set_size(supply->ended, 0);
}

sg_exec_t exec_supply_take(ExecSupply *supply)
{
    if (supply->taken == supply->order_count)
        make_batch(supply);
    return supply->orders[supply->taken++].exec;
}

void exec_supply_give_back(ExecSupply *supply, sg_exec_t exec)
{
    g_ptr_array_add(supply->ended, exec);
}
