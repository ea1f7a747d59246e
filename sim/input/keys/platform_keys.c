#include "input/keys/platform_keys.h"

/* Rows for a field of dvfs_platform, and for one of HostKind. */
#define MODEL_ROW(field, key_type)                                                                 \
    .name = #field, .type = (key_type), .offset = offsetof(PlatformSpec, host.model.field)
#define HOST_ROW(field, key_type)                                                                  \
    .name = #field, .type = (key_type), .offset = offsetof(PlatformSpec, host.field)

/* No defaults here: a layer leaves alone what it does not name. */
const Key platform_keys[] = {
    {ROW(PlatformSpec, from, KEY_TEXT)},
    {ROW(PlatformSpec, processors, KEY_COUNT)},
    {MODEL_ROW(alpha, KEY_ABOVE_ONE)},
    {MODEL_ROW(coefficient, KEY_POSITIVE)},
    {MODEL_ROW(static_power, KEY_NOT_NEGATIVE)},
    {MODEL_ROW(idle_power, KEY_NOT_NEGATIVE)},
    {HOST_ROW(off_power, KEY_NOT_NEGATIVE)},
    {MODEL_ROW(min_speed, KEY_NOT_NEGATIVE)},
    {MODEL_ROW(max_speed, KEY_POSITIVE_OR_INFINITE)},
    {ROW(PlatformSpec, pstates, KEY_LIST), .nested = pstate_keys},
    {MODEL_ROW(switch_time, KEY_NOT_NEGATIVE)},
    {MODEL_ROW(switch_energy, KEY_NOT_NEGATIVE)},
    {ROW(PlatformSpec, sleep, KEY_MAP), .nested = sleep_keys},
    {ROW(PlatformSpec, cores, KEY_COUNT)},
    {0},
};

const Key pstate_keys[] = {
    {.name = "speed", .type = KEY_POSITIVE, .offset = offsetof(PstateSpec, pstate.speed)},
    {.name = "power", .type = KEY_NOT_NEGATIVE, .offset = offsetof(PstateSpec, pstate.power)},
    {ROW(PstateSpec, frequency, KEY_POSITIVE)},
    {0},
};

const Key sleep_keys[] = {
    {ROW(dvfs_sleep, power, KEY_NOT_NEGATIVE)},      {ROW(dvfs_sleep, down_time, KEY_NOT_NEGATIVE)},
    {ROW(dvfs_sleep, down_power, KEY_NOT_NEGATIVE)}, {ROW(dvfs_sleep, up_time, KEY_NOT_NEGATIVE)},
    {ROW(dvfs_sleep, up_power, KEY_NOT_NEGATIVE)},   {0},
};
