/* The true optimum of a tiny problem, without preemption, under power coefficient * speed^alpha. It
 * shares nothing with the library. */
#ifndef TESTS_EXHAUSTIVE_H
#define TESTS_EXHAUSTIVE_H

#include "dvfsched/model.h"

enum {
    EXHAUSTIVE_JOBS = 6
};

/* To a relative 1e-7, or INFINITY if nothing costs less than `ceiling`. */
double exhaustive_optimum(const dvfs_problem *problem, double ceiling);

#endif
