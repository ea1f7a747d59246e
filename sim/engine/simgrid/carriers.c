#include "engine/simgrid/carriers.h"

#include <simgrid/actor.h>
#include <simgrid/exec.h>
#include <simgrid/host.h>
#include <simgrid/semaphore.h>

#define USUAL_LOAD 48
#define MOST_CARRIERS 4096

typedef struct {
    Carriers *pool;
    sg_sem_t wake; /* NULL until its actor exists */
    size_t load;
} Carrier;

struct Carriers {
    Share share;
    const sg_host_t *hosts;
    sg_exec_t *execs; /* by processor */
    Carrier **owners; /* by processor */
    Carrier *all;     /* the first is the dispatcher itself */
    size_t count;
    size_t capacity; /* of each */
    size_t cursor;
    sg_sem_t finished;
    /* The order being carried out. */
    uint32_t *batch;
    size_t batch_size;
    double work;
};

Carriers *carriers_create(const sg_host_t *hosts, Share share)
{
    const size_t processors = share_size(share);
    const size_t capacity = MAX(USUAL_LOAD, 2 * processors / MOST_CARRIERS);
    const size_t count = 2 * processors / capacity + 1;
    Carriers *carriers = g_new(Carriers, 1);
    *carriers = (Carriers){.share = share,
                           .hosts = hosts,
                           .execs = g_new0(sg_exec_t, processors),
                           .owners = g_new0(Carrier *, processors),
                           .all = g_new0(Carrier, count),
                           .count = count,
                           .capacity = capacity,
                           .finished = sg_sem_init(0),
                           .batch = g_new(uint32_t, capacity)};
    for (size_t i = 0; i < count; i++)
        carriers->all[i].pool = carriers;
    return carriers;
}

static void start_batch(const Carriers *carriers)
{
    for (size_t i = 0; i < carriers->batch_size; i++) {
        const uint32_t processor = carriers->batch[i];
        sg_exec_t exec = carriers->execs[processor] = sg_actor_exec_init(carriers->work);
        sg_exec_set_host(exec, carriers->hosts[processor]);
        sg_exec_start(exec);
    }
}

static void carry(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    const Carrier *carrier = sg_actor_self_get_data();
    for (;;) {
        sg_sem_acquire(carrier->wake);
        start_batch(carrier->pool);
        sg_sem_release(carrier->pool->finished);
    }
}

static void hand_over(Carriers *carriers, Carrier *carrier)
{
    if (carrier == carriers->all) {
        start_batch(carriers);
    } else {
        if (!carrier->wake) {
            carrier->wake = sg_sem_init(0);
            sg_actor_t actor = sg_actor_init("carrier", sg_host_self());
            sg_actor_set_data(actor, carrier);
            sg_actor_start_(actor, carry, 0, NULL);
        }
        sg_sem_release(carrier->wake);
        sg_sem_acquire(carriers->finished);
    }
    carriers->batch_size = 0;
}

/* There are enough carriers that one is at most half full. */
static Carrier *find_room(Carriers *carriers)
{
    if (carriers->all[0].load < carriers->capacity)
        return carriers->all;
    while (2 * carriers->all[carriers->cursor].load > carriers->capacity)
        carriers->cursor = (carriers->cursor + 1) % carriers->count;
    return &carriers->all[carriers->cursor];
}

void carriers_start(Carriers *carriers, dvfs_processor_set set, double work)
{
    Carrier *carrier = NULL;
    carriers->work = work;
    FOR_EACH_IN_SHARE (p, set, carriers->share) {
        carrier = carrier ? carrier : find_room(carriers);
        carriers->owners[p - carriers->share.first] = carrier;
        carriers->batch[carriers->batch_size++] = p - carriers->share.first;
        if (++carrier->load == carriers->capacity)
            hand_over(carriers, g_steal_pointer(&carrier));
    }
    if (carrier)
        hand_over(carriers, carrier);
}

sg_exec_t carriers_take(Carriers *carriers, uint32_t processor)
{
    carriers->owners[processor - carriers->share.first]->load--;
    return carriers->execs[processor - carriers->share.first];
}
