/* Changing and comparing the kinds of host of a machine that is being loaded. */
#ifndef DVFSIM_INPUT_PLATFORM_HOST_KIND_H
#define DVFSIM_INPUT_PLATFORM_HOST_KIND_H

#include "input/keys/platform_keys.h"

/* Give `kind` the values that the platform `map` names. `spec` was read from that map. */
void host_kind_overlay(HostKind *kind, const Node *map, const PlatformSpec *spec);

/* Give `kind` a copy of an array of dvfs_pstate. */
void host_kind_set_pstates(HostKind *kind, const GArray *pstates);

/* Make the curve fitted to the P-states the kind's formula, if the model allows that curve. */
void host_kind_fit_formula(HostKind *kind);

/* Restate the same host in a unit of speed that is `divisor` times the present one. */
void host_kind_divide_speeds(HostKind *kind, double divisor);

/* The index of the machine's kind that equals `kind`, which is copied in if there is none. */
guint host_kind_find_or_add(Machine *machine, const HostKind *kind);

#endif
