#include "compare/rows.h"

#include <math.h>

#include "compare/speeds.h"
#include "output/units.h"

#define LONG_TIMEOUT_FACTOR 4 /* the long timeout is at least this many break-even times */

typedef enum {
    SCHEDULER_EASY = 1 << 0,
    SCHEDULER_REPLAN = 1 << 1,
    SCHEDULER_BEST = 1 << 2,
    SCHEDULER_OUTSIDE = 1 << 3,
} SchedulerKind;

/* Keys of the user's that not every row keeps. Those that none keeps are the rows' own to choose.
 */
static const struct {
    const char *key;
    unsigned kept_by; /* a set of SchedulerKind */
} scheduler_keys[] = {
    {"scheduler.speed", 0},
    {"scheduler.sleep", 0},
    {"scheduler.sleep_after", 0},
    {"scheduler.hindsight", 0},
    {"scheduler.margin", SCHEDULER_REPLAN | SCHEDULER_BEST},
    {"scheduler.max_lateness", SCHEDULER_BEST},
    {"execution.policy", SCHEDULER_BEST},
};

static Change *add_scheduler(Comparison *comparison, const char *name, SchedulerKind kind)
{
    Change *change = comparison_add_change(comparison, "%s", name);
    if (kind == SCHEDULER_OUTSIDE)
        change->scheduler = comparison->request->run.scheduler_command;
    else
        change_set(change, "scheduler.algorithm", name);
    for (size_t i = 0; i < G_N_ELEMENTS(scheduler_keys); i++)
        if (!(scheduler_keys[i].kept_by & kind) &&
            request_gives(comparison->request, scheduler_keys[i].key))
            change_set(change, scheduler_keys[i].key, "null");
    return change;
}

static void warn_if_given(Comparison *comparison, const char *key)
{
    if (request_gives(comparison->request, key))
        warn(comparison->warnings, "%s is not used: each row has its own", key);
}

void rows_add_baseline(Comparison *comparison)
{
    comparison_add_row(comparison, add_scheduler(comparison, "easy", SCHEDULER_EASY), NULL, NULL);
    warn_if_given(comparison, "scheduler.algorithm");
    for (size_t i = 0; i < G_N_ELEMENTS(scheduler_keys); i++)
        if (scheduler_keys[i].kept_by == 0)
            warn_if_given(comparison, scheduler_keys[i].key);
}

/* The fixed speeds, fastest first, and then the rule of the deadline. */
static GPtrArray *add_speeds(Comparison *comparison, const dvfs_platform *platform,
                             const Workload *workload)
{
    GPtrArray *changes = g_ptr_array_new();
    if (dvfs_platform_bottom_speed(platform) >= dvfs_platform_top_speed(platform)) {
        warn(comparison->notes, "The platform has one speed, so no row slows down.");
        return changes;
    }
    const FixedSpeeds fixed = speeds_to_try(platform, workload);
    for (size_t i = 0; i < fixed.count; i++) {
        const double shown = round_to_digits(fixed.speeds[i], fixed.digits);
        Change *change = comparison_add_change(comparison, "speed %s", number_format(shown).text);
        change_set(change, "scheduler.speed", number_format(fixed.speeds[i]).text);
        g_ptr_array_add(changes, change);
    }
    Change *by_deadline = comparison_add_change(comparison, "speed deadline");
    change_set(by_deadline, "scheduler.speed", "deadline");
    g_ptr_array_add(changes, by_deadline);
    return changes;
}

static double round_timeout_up(double seconds)
{
    static const double round_times[] = {1, 5, 15, 60, 300, 900, 3600, 14400, 86400};
    for (size_t i = 0; seconds > 0.1 && i < G_N_ELEMENTS(round_times); i++)
        if (round_times[i] >= seconds)
            return round_times[i];
    return pow(10, ceil(log10(seconds)));
}

static dvfs_platform sleeping_platform(const Scenario *scenario)
{
    dvfs_platform platform = scenario->planned->platform;
    platform.sleep = &scenario->planned->slowest->sleep;
    return platform;
}

/* Two equal rows would otherwise look like a mistake. */
static void note_if_sleep_forbids_slowing(Comparison *comparison, const Scenario *scenario,
                                          const Workload *workload)
{
    const dvfs_platform platform = sleeping_platform(scenario);
    for (size_t j = 0; j < workload->count; j++)
        if (dvfs_job_cheapest_speed(&platform, &workload->jobs[j]) <
            dvfs_platform_top_speed(&platform))
            return;
    warn(comparison->notes,
         "With sleep the top speed is the cheapest, so \"speed deadline\" then slows no job.");
}

/* INFINITY unless every host can sleep, and gains by it. */
static double break_even(const Scenario *scenario)
{
    const Machine *const machines[] = {scenario->planned, scenario->actual};
    for (size_t m = 0; m < G_N_ELEMENTS(machines); m++)
        for (guint kind = 0; kind < machines[m]->kinds->len; kind++)
            if (!host_kind_can_sleep(machine_kind(machines[m], kind)))
                return INFINITY;
    const dvfs_platform platform = sleeping_platform(scenario);
    return dvfs_sleep_break_even(&platform);
}

static Change *add_sleep(Comparison *comparison, const char *name, double timeout)
{
    Change *change = comparison_add_change(comparison, "%s", name);
    change_set(change, "scheduler.sleep", "true");
    if (!isnan(timeout))
        change_set(change, "scheduler.sleep_after", number_format(timeout).text);
    return change;
}

/* Sleep after the break-even time, which is the default; then sooner, and later. */
static GPtrArray *add_timeouts(Comparison *comparison, const Scenario *scenario)
{
    GPtrArray *changes = g_ptr_array_new();
    const double even = break_even(scenario);
    if (isinf(even)) {
        warn(comparison->notes,
             "The platform has no sleep state that saves power, so no row sleeps.");
        return changes;
    }
    warn(comparison->notes,
         "Online, plain \"sleep\" begins after %s of idling, the break-even time.",
         number_duration(even).text);
    g_ptr_array_add(changes, add_sleep(comparison, "sleep", NAN));
    if (even > 0)
        g_ptr_array_add(changes, add_sleep(comparison, "sleep at once", 0));
    const double longer = even > 0 ? round_timeout_up(LONG_TIMEOUT_FACTOR * even) : 60;
    g_autofree char *name = g_strconcat("sleep after ", number_duration(longer).text, NULL);
    g_ptr_array_add(changes, add_sleep(comparison, name, longer));
    return changes;
}

/* The last two of `speeds` are the slowest. */
static void add_slowed_rows(Comparison *comparison, const GPtrArray *speeds, const Change *sleep)
{
    const Change *easy = comparison->changes->pdata[0];
    for (guint i = 0; i < speeds->len; i++)
        comparison_add_row(comparison, easy, speeds->pdata[i], sleep)->may_end_last =
            i + 2 >= speeds->len;
}

static void add_scheduler_rows(Comparison *comparison, const char *name, SchedulerKind kind,
                               const Change *sleep)
{
    Change *scheduler = add_scheduler(comparison, name, kind);
    if (kind == SCHEDULER_BEST)
        change_set(scheduler, "scheduler.hindsight", "true");
    const guint first = comparison->rows->len;
    comparison_add_row(comparison, scheduler, NULL, NULL);
    if (sleep)
        comparison_add_row(comparison, scheduler, NULL, sleep);
    for (guint i = first; i < comparison->rows->len; i++) {
        comparison_row(comparison, i)->searches = true;
        comparison_row(comparison, i)->has_hindsight = kind == SCHEDULER_BEST;
    }
}

void rows_add_others(Comparison *comparison, const Scenario *scenario, const Workload *workload)
{
    const Change *easy = comparison->changes->pdata[0];
    g_autoptr(GPtrArray) speeds = add_speeds(comparison, &scenario->planned->platform, workload);
    g_autoptr(GPtrArray) timeouts = add_timeouts(comparison, scenario);
    const Change *sleep = timeouts->len > 0 ? timeouts->pdata[0] : NULL;
    comparison_row(comparison, 0)->may_end_last = true;
    add_slowed_rows(comparison, speeds, NULL);
    for (guint i = 0; i < timeouts->len; i++)
        comparison_add_row(comparison, easy, NULL, timeouts->pdata[i])->may_end_last =
            i == 0 && speeds->len == 0;
    if (sleep && speeds->len > 0) {
        add_slowed_rows(comparison, speeds, sleep);
        note_if_sleep_forbids_slowing(comparison, scenario, workload);
    }
    add_scheduler_rows(comparison, "replan", SCHEDULER_REPLAN, sleep);
    add_scheduler_rows(comparison, "best", SCHEDULER_BEST, sleep);
    comparison->freest = comparison_row(comparison, comparison->rows->len - 1);
    if (comparison->request->run.scheduler_command)
        add_scheduler_rows(comparison, "external", SCHEDULER_OUTSIDE, sleep);
}
