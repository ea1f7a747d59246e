/* The true optimum of a tiny problem without preemption on a real machine: with P-states or a range
 * of speeds as in reference_lp.h, idle power, sleep, memory-bound jobs and either horizon. It
 * shares nothing with the library. */
#ifndef TESTS_EXHAUSTIVE_REAL_H
#define TESTS_EXHAUSTIVE_REAL_H

#include <stdint.h>

#include "dvfsched/model.h"

enum {
    EXHAUSTIVE_REAL_JOBS = 4,
    EXHAUSTIVE_REAL_PROCESSORS = 4
};

/* INFINITY if no schedule meets every deadline. */
double exhaustive_real_optimum(const dvfs_problem *problem);

/* `problem` points into it, so it is not copied. */
typedef struct {
    dvfs_job jobs[14];
    dvfs_pstate pstates[4];
    dvfs_sleep sleep;
    dvfs_problem problem;
} real_sample;

/* Two or more jobs of mixed memory_bound on two or more processors that may sleep, with P-states
 * for three seeds in four. Most are feasible if there are as many processors as jobs. */
void draw_real_sample(real_sample *s, uint64_t seed, size_t most_jobs, size_t most_processors);

#endif
