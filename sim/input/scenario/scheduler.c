#include "input/scenario/scheduler.h"

#include <math.h>

#include "input/keys/scenario_keys.h"

static const char *const speed_rule_names[] = {
    [DVFS_SPEED_TOP] = "top",
    [DVFS_SPEED_DEADLINE] = "deadline",
};

static bool read_speed(SchedulerSpec *spec, GError **error)
{
    const Node *node = spec->speed_text;
    if (!node || g_ascii_strcasecmp(node->text, speed_rule_names[DVFS_SPEED_TOP]) == 0)
        spec->speed_rule = DVFS_SPEED_TOP;
    else if (g_ascii_strcasecmp(node->text, speed_rule_names[DVFS_SPEED_DEADLINE]) == 0)
        spec->speed_rule = DVFS_SPEED_DEADLINE;
    else if (key_read_value(&(Key){.type = KEY_POSITIVE}, node, "speed", &spec->speed, NULL))
        spec->speed_rule = DVFS_SPEED_FIXED;
    else
        return fail_at(error, node->location,
                       "scheduler.speed must be top, deadline or a positive number, not '%.80s'",
                       node->text);
    return true;
}

static void set_lateness_limit(dvfs_settings *planning, double max_lateness)
{
    if (isnan(max_lateness)) {
        planning->lateness_limit = DVFS_LATENESS_OF_RACE;
    } else if (isinf(max_lateness)) {
        planning->lateness_limit = DVFS_LATENESS_UNLIMITED;
    } else {
        planning->lateness_limit = DVFS_LATENESS_GIVEN;
        planning->max_lateness = max_lateness;
    }
}

bool scheduler_spec_read(const Node *map, SchedulerSpec *spec, GError **error)
{
    *spec = (SchedulerSpec){.planning = dvfs_settings_default()};
    if (!keys_read(scheduler_keys, map, "scheduler", spec, error) || !read_speed(spec, error))
        return false;
    dvfs_settings *planning = &spec->planning;
    if (spec->algorithm < DVFS_ALGORITHM_COUNT)
        planning->algorithm = (dvfs_algorithm)spec->algorithm;
    planning->migration |= planning->algorithm == DVFS_MIGRATORY;
    planning->preemption |= planning->migration;
    set_lateness_limit(planning, spec->max_lateness);
    return true;
}

json_t *scheduler_spec_to_json(const SchedulerSpec *spec)
{
    json_t *object = keys_to_json(scheduler_keys, spec);
    json_object_set_new(object, "speed",
                        spec->speed_rule == DVFS_SPEED_FIXED
                            ? json_real(spec->speed)
                            : json_string(speed_rule_names[spec->speed_rule]));
    return object;
}
