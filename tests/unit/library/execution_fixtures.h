/* Random conditions, a policy that acts at random, and an audit of any record. */
#ifndef TESTS_EXECUTION_FIXTURES_H
#define TESTS_EXECUTION_FIXTURES_H

#include "fixtures.h"

enum {
    MOST_DISRUPTIONS = 5
};

/* It points into itself, so it is not copied. */
typedef struct {
    sample sample;
    dvfs_sleep sleep;
    double works[MOST_JOBS];
    dvfs_disruption disruptions[MOST_DISRUPTIONS];
    dvfs_range disrupted[MOST_DISRUPTIONS];
    dvfs_conditions conditions;
    dvfs_policy_options options;
} execution_case;

/* Jobs that may be memory-bound on a machine that may sleep, and all goes as estimated. */
void draw_undisturbed_case(execution_case *c, uint64_t seed);

/* Add other works, failures and caps. */
void disturb_case(execution_case *c, uint64_t seed);

/* Every action of every kind, legal or not, and it starts a job whenever none runs. It holds the
 * cluster to its offers, and if `checks_ends`, to its expected ends. */
typedef struct {
    dvfs_random random;
    const dvfs_problem *problem;
    bool checks_ends;
    double expected_ends[MOST_JOBS];
    size_t decisions;
} random_policy;

dvfs_policy random_policy_of(random_policy *state);

/* Fails the test unless each processor's steps obey the rules, and each job does its work. */
void audit_record(const execution_case *c, const dvfs_record *record);

#endif
