/* What the tests of online policies share: a random run, with all that can happen in one. */
#ifndef TESTS_ONLINE_FIXTURES_H
#define TESTS_ONLINE_FIXTURES_H

#include "dvfsched/execute.h"
#include "dvfsched/online.h"
#include "fixtures.h"

enum {
    MOST_ONLINE_EVENTS = 6
};

/* It points into itself, so it is not copied. */
typedef struct {
    sample sample;
    double actual_works[MOST_JOBS];
    dvfs_sleep sleep;
    dvfs_range ranges[MOST_ONLINE_EVENTS];
    dvfs_disruption disruptions[MOST_ONLINE_EVENTS];
    dvfs_conditions conditions;
    dvfs_policy_options options;
    dvfs_online_settings settings;
} online_case;

/* Wrong estimates, kill, memory-bound jobs, a real platform, sleep, failures that end, caps,
 * preemption and a rule for speeds, each by chance. */
void draw_online_case(online_case *c, uint64_t seed, dvfs_online_algorithm algorithm);

/* At quick effort, and at the top speed. */
dvfs_online_settings online_settings_for(dvfs_online_algorithm algorithm);

/* Each fails the test unless the run succeeds. `conditions` and `options` may be NULL. */
dvfs_record run_online(const dvfs_problem *problem, const dvfs_conditions *conditions,
                       const dvfs_policy_options *options, dvfs_online_settings settings);
dvfs_record run_online_case(const online_case *c);

/* When the job first ran, or NAN. */
double first_start_of(const dvfs_record *record, size_t job);

size_t misses_of(const dvfs_problem *problem, const dvfs_record *record);

#endif
