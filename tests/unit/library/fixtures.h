/* What the library's tests share: random problems, and one verifier for every plan. */
#ifndef TESTS_FIXTURES_H
#define TESTS_FIXTURES_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "dvfsched/dvfsched.h"
#include "support/random.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Both fail on NaN. The tolerance is relative. */
#define assert_close(found, expected, tolerance)                                                   \
    compare_at(found, expected, tolerance, true, __FILE__, __LINE__)
#define assert_at_most(found, limit, tolerance)                                                    \
    compare_at(found, limit, tolerance, false, __FILE__, __LINE__)

void compare_at(double found, double expected, double tolerance, bool both_ways, const char *file,
                int line);

enum {
    MOST_JOBS = 64,
    MOST_PROCESSORS = 256
};

typedef enum {
    COMMON_WINDOW,
    COMMON_RELEASE,
    COMMON_DEADLINE,
    ANY_WINDOWS,
    LOG_LIKE, /* tight windows, and works that differ by orders of magnitude */
    WINDOW_KINDS,
} window_kind;

/* `problem` points into it, so it is not copied. */
typedef struct {
    dvfs_job jobs[MOST_JOBS];
    dvfs_pstate pstates[6];
    dvfs_problem problem;
} sample;

/* For a seed, one of many shapes: m = 1, sizes of m/2 and m, whole numbers that tie, one job. */
void draw_sample(sample *s, uint64_t seed, size_t most_jobs, window_kind windows);

/* Give it limits, P-states, static and idle power and switch costs, each by chance. */
void draw_platform(sample *s, uint64_t seed);

/* A node of the Taurus cluster, with four of its P-states. */
dvfs_platform taurus_platform(size_t processors);

/* Jobs that arrive at random, about `load` times as fast as the machine does them at speed 1. Their
 * works span three orders of magnitude, and each window is `slack` times the work. */
void draw_log(dvfs_job *jobs, size_t count, size_t processors, double load, double slack,
              uint64_t seed);

void transform_times(sample *s, double scale, double shift);

dvfs_problem problem_of(const dvfs_job *jobs, size_t count, size_t processors);

/* At quick effort. */
dvfs_settings settings_for(dvfs_algorithm algorithm, bool preemption);

/* Plans, and fails the test unless the plan passes the checker and holds to the last bit. */
dvfs_plan verified_plan(const dvfs_problem *problem, dvfs_settings settings);

double verified_energy(const dvfs_problem *problem, dvfs_settings settings);

dvfs_bounds bounds_of(const dvfs_problem *problem);

/* How many rounds a property test makes: `usual`, times DVFSIM_TEST_REPEAT if that is set. */
uint64_t rounds_of(uint64_t usual);

#endif
