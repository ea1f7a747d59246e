/* The keys of a platform. A new key is a field in dvfs_platform (or in HostKind, if the planners
 * need not know it) and a row in platform_keys.c. The row makes it read, laid over the file that
 * `from` names, compared between hosts and written to the settings. */
#ifndef DVFSIM_INPUT_KEYS_PLATFORM_KEYS_H
#define DVFSIM_INPUT_KEYS_PLATFORM_KEYS_H

#include <stdint.h>

#include "input/keys/keys.h"
#include "model/machine.h"

/* One layer of a platform. What it leaves open is NULL, 0 or NAN. */
typedef struct {
    const Node *from;
    uint64_t processors;
    uint64_t cores;
    const Node *pstates;
    const Node *sleep;
    HostKind host;
} PlatformSpec;

/* An item of `pstates`, which has a speed or a frequency. */
typedef struct {
    dvfs_pstate pstate;
    double frequency;
} PstateSpec;

extern const Key platform_keys[]; /* PlatformSpec */
extern const Key pstate_keys[];   /* PstateSpec */
extern const Key sleep_keys[];    /* dvfs_sleep */

#endif
