#include "study/unused_keys.h"

#include <math.h>

typedef struct {
    const char *key;
    bool unused; /* it is set, and has no effect */
    const char *reason;
    const char *chosen_by; /* the key whose value leaves it unused; NULL for the scheduler's name */
} KeyUse;

static bool runs_algorithm(const Scenario *scenario, int algorithm)
{
    return !scenario->options.scheduler_command && scenario->scheduler.algorithm == algorithm;
}

static bool is_from_option(const Scenario *scenario, const char *key)
{
    const Node *node = node_find(scenario->tree, key);
    return node && !node->from_file;
}

/* The file has the key, and the command line made the choice that leaves it unused. */
static bool is_overruled(const Scenario *scenario, const KeyUse *use)
{
    if (is_from_option(scenario, use->key))
        return false;
    if (use->chosen_by)
        return is_from_option(scenario, use->chosen_by);
    return scenario->options.scheduler_command || is_from_option(scenario, "scheduler.algorithm");
}

static bool report(const Scenario *scenario, RunKind kind, const KeyUse *use, GError **error)
{
    if (kind == COMMAND_VALIDATE) {
        warn(scenario->warnings, "%s has no effect on a schedule that is given", use->key);
        return true;
    }
    g_autofree char *message =
        g_strdup_printf("%s has no effect with the scheduler '%s': %s", use->key,
                        scenario_algorithm_name(scenario), use->reason);
    if (!scenario->options.in_sweep && !is_overruled(scenario, use))
        return fail_at(error, node_find(scenario->tree, use->key)->location, "%s", message);
    warn(scenario->warnings, "%s", message);
    return true;
}

bool unused_keys_check(const Scenario *scenario, RunKind kind, GError **error)
{
    const SchedulerSpec *spec = &scenario->scheduler;
    const bool online = scenario_is_online(scenario);
    const bool outside = scenario->options.scheduler_command != NULL;
    const bool replans = runs_algorithm(scenario, DVFS_ALGORITHM_COUNT + DVFS_REPLAN);
    const bool queues = online && !outside && !replans;
    const bool has_timeout = !isnan(spec->sleep_after);
    const KeyUse uses[] = {
        {"scheduler.algorithm", outside && spec->algorithm != DVFS_BEST,
         .reason = "--scheduler takes its place"},
        {"scheduler.max_lateness",
         !isnan(spec->max_lateness) && !runs_algorithm(scenario, DVFS_BEST),
         .reason = "only best chooses how late a job may be"},
        {"scheduler.margin", spec->planning.margin > 0 && online && !replans,
         .reason = "it makes no plan to leave room in"},
        {"scheduler.hindsight", spec->hindsight && online,
         .reason =
             "an online scheduler sees only estimates; workload.work: actual makes them exact"},
        {"scheduler.speed", spec->speed_rule != DVFS_SPEED_TOP && !queues,
         .reason = "it is for fcfs, easy, sjbf and conservative"},
        {"scheduler.sleep_after", has_timeout && !online,
         .reason = "under a plan, processors sleep through each gap in which that pays"},
        {"scheduler.sleep_after", has_timeout && online && !spec->sleep,
         .reason = "it needs scheduler.sleep: true", .chosen_by = "scheduler.sleep"},
        {"execution.policy", online && scenario->execution.policy != DVFS_TIMETABLE,
         .reason = "an online scheduler starts the jobs itself, so there is no plan to follow"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(uses); i++)
        if (uses[i].unused && !report(scenario, kind, &uses[i], error))
            return false;
    return true;
}
