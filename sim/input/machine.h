/* A machine: the library's platform, and what only execution needs to know of it. */
#ifndef DVFSIM_INPUT_MACHINE_H
#define DVFSIM_INPUT_MACHINE_H

#include <glib.h>
#include <stdint.h>

#include "dvfsched/model.h"

/* One kind of host. Its model owns the P-states. */
typedef struct {
    dvfs_platform model;
    double off_power;
    char *example; /* the name of the first such host in a SimGrid file, else NULL */
} HostKind;

typedef struct {
    dvfs_platform platform; /* the slowest kind's model, with the machine's processor count */
    double off_power;       /* of that kind */
    GArray *kinds;          /* of HostKind; more than one when hosts are unequal */
    GArray *kind_of;        /* of guint, by processor; NULL when there is one kind */
    double flops;           /* per second at speed 1 */
    char *from;             /* the platform's name or file as written, or NULL */
} Machine;

void machine_destroy(Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Machine, machine_destroy)

static inline const HostKind *machine_host(const Machine *machine, size_t processor)
{
    const guint kind = machine->kind_of ? g_array_index(machine->kind_of, guint, processor) : 0;
    return &g_array_index(machine->kinds, HostKind, kind);
}

#endif
