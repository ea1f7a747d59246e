/* A machine: the library's platform, and what only execution needs to know of it. */
#ifndef DVFSIM_MODEL_MACHINE_H
#define DVFSIM_MODEL_MACHINE_H

#include <glib.h>
#include <math.h>
#include <stdbool.h>

#include "dvfsched/model.h"

/* A speed of this much or more was probably meant as a frequency. */
#define FREQUENCY_LIKE_SPEED 100

/* One kind of host. Its model owns the P-states. */
typedef struct {
    dvfs_platform model;
    double off_power;
    dvfs_sleep sleep; /* all NAN when unknown; `model.sleep` points here if hosts may sleep */
    bool measured;    /* the P-states' powers were given, not derived from the formula */
    char *example;    /* the name of the first such host in a SimGrid file, else NULL */
} HostKind;

typedef struct {
    dvfs_platform platform;  /* the slowest kind's model, with the machine's processor count */
    double off_power;        /* of that kind */
    const HostKind *slowest; /* one of `kinds`; the first of those with the lowest top speed */
    GArray *kinds;           /* of HostKind; more than one when hosts are unequal */
    GArray *kind_of;         /* of guint, by processor; NULL when there is one kind */
    double flops;            /* per second at speed 1 */
    bool flops_known;        /* a SimGrid file gave `flops`; otherwise it is assumed */
    double frequency;        /* of speed 1, when the P-states were given by frequency; else 0 */
    size_t cores;            /* the most that one processor has; 0 when unknown */
    char *from;              /* the platform's name or file as written, or NULL */
} Machine;

/* The paper's host, with no figures for sleep. */
HostKind host_kind_ideal(void);

static inline bool host_kind_can_sleep(const HostKind *kind)
{
    return !isnan(kind->sleep.power);
}

/* A machine of no kinds yet. */
Machine *machine_create(void);

/* Append a kind, with copies of its P-states and example. Returns its index. */
guint machine_append_kind(Machine *machine, const HostKind *kind);

/* Keep the first `processors` hosts, or repeat the only kind, and take the slowest as the platform.
 * A count of 0 leaves it open. Fails when unequal hosts are too few. */
bool machine_resize(Machine *machine, size_t processors, GError **error);

void machine_destroy(Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_destroy)

/* Sort an array of dvfs_pstate by speed, then power. Returns a speed that occurs twice, or NAN. */
double pstates_sort(GArray *pstates);

static inline HostKind *machine_kind(const Machine *machine, guint index)
{
    return &g_array_index(machine->kinds, HostKind, index);
}

static inline const HostKind *machine_host(const Machine *machine, size_t processor)
{
    const guint kind = machine->kind_of ? g_array_index(machine->kind_of, guint, processor) : 0;
    return machine_kind(machine, kind);
}

#endif
