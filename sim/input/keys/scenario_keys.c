#include "input/keys/scenario_keys.h"

#include "dvfsched/model.h"
#include "dvfsched/settings.h"
#include "input/keys/platform_keys.h"
#include "input/keys/workload_keys.h"

DEFINE_CHOICE(effort_name, "quick", "normal", "thorough")
DEFINE_CHOICE(bound_name, "fluid", "tight", "none")
DEFINE_CHOICE(policy_name, "timetable", "adaptive", "eager")
DEFINE_CHOICE(rounding_name, "split", "up")
DEFINE_CHOICE(failure_name, "resume", "restart")
DEFINE_CHOICE(overrun_name, "finish", "kill")
DEFINE_CHOICE(horizon_name, "deadline", "last-finish")

/* A row for a field of dvfs_settings. */
#define PLANNING_ROW(field, key_type)                                                              \
    .name = #field, .type = (key_type), .offset = offsetof(SchedulerSpec, planning.field)

const Key section_keys[] = {
    {ROW(Sections, platform, KEY_MAP), .nested = platform_keys},
    {ROW(Sections, workload, KEY_MAP), .nested = workload_keys},
    {ROW(Sections, scheduler, KEY_MAP), .nested = scheduler_keys},
    {ROW(Sections, execution, KEY_MAP), .nested = execution_keys},
    {ROW(Sections, sweep, KEY_MAP)},
    {0},
};

const Key scheduler_keys[] = {
    {ROW(SchedulerSpec, algorithm, KEY_CHOICE), .fallback = "best",
     .choice = scheduler_algorithm_name},
    {PLANNING_ROW(preemption, KEY_FLAG), .fallback = "false"},
    {PLANNING_ROW(migration, KEY_FLAG), .fallback = "false"},
    {PLANNING_ROW(effort, KEY_CHOICE), .fallback = "normal", .choice = effort_name},
    {PLANNING_ROW(seed, KEY_WHOLE), .fallback = "1"},
    {ROW(SchedulerSpec, max_lateness, KEY_LIMIT)},
    {PLANNING_ROW(margin, KEY_NOT_NEGATIVE), .fallback = "0"},
    {ROW(SchedulerSpec, hindsight, KEY_FLAG), .fallback = "false"},
    {ROW(SchedulerSpec, bound, KEY_CHOICE), .fallback = "fluid", .choice = bound_name},
    {.name = "speed", .type = KEY_TEXT, .offset = offsetof(SchedulerSpec, speed_text)},
    {ROW(SchedulerSpec, sleep, KEY_FLAG), .fallback = "false"},
    {ROW(SchedulerSpec, sleep_after, KEY_LIMIT)},
    {0},
};

const Key execution_keys[] = {
    {ROW(ExecutionSpec, platform, KEY_MAP), .nested = platform_keys},
    {ROW(ExecutionSpec, policy, KEY_CHOICE), .fallback = "timetable", .choice = policy_name},
    {ROW(ExecutionSpec, rounding, KEY_CHOICE), .fallback = "split", .choice = rounding_name},
    {ROW(ExecutionSpec, work_factor, KEY_POSITIVE), .fallback = "1"},
    {ROW(ExecutionSpec, work_noise, KEY_NOT_NEGATIVE), .fallback = "0"},
    {ROW(ExecutionSpec, seed, KEY_WHOLE), .fallback = "1"},
    {ROW(ExecutionSpec, on_failure, KEY_CHOICE), .fallback = "resume", .choice = failure_name},
    {"events", KEY_LIST, offsetof(ExecutionSpec, event_list), .nested = event_keys},
    {ROW(ExecutionSpec, on_overrun, KEY_CHOICE), .fallback = "finish", .choice = overrun_name},
    {ROW(ExecutionSpec, horizon, KEY_CHOICE), .fallback = "deadline", .choice = horizon_name},
    {ROW(ExecutionSpec, bill_until, KEY_TIME)},
    {0},
};

const Key event_keys[] = {
    {ROW(PlatformEvent, at, KEY_TIME)},
    {ROW(PlatformEvent, until, KEY_TIME_OR_NEVER)},
    {"processors", KEY_TEXT, offsetof(PlatformEvent, processor_text), .fallback = NULL},
    {ROW(PlatformEvent, down, KEY_FLAG)},
    {ROW(PlatformEvent, max_speed, KEY_POSITIVE_OR_INFINITE)},
    {0},
};
