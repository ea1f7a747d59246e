#include "schedule/best/effort.h"

#include <stddef.h>

#include "dvfsched/settings.h"
#include "support/numeric.h"
#include "support/progress.h"

static const struct {
    double base;
    double per_job;
    double per_pair; /* a few jobs have few schedules, and get at most this */
} budgets[] = {
    [DVFS_QUICK] = {4e7, 8e3, 2e4},
    [DVFS_NORMAL] = {8e8, 2e5, 3e5},
    [DVFS_THOROUGH] = {8e9, 2e6, 3e6},
};

double dvfs_effort_steps(dvfs_effort effort, size_t jobs)
{
    const double count = (double)jobs;
    return dvfs_min(budgets[effort].base + budgets[effort].per_job * count,
                    budgets[effort].per_pair * count * count);
}

void dvfs_effort_report(const dvfs_effort_meter *meter)
{
    if (meter->phase)
        dvfs_progress(meter->settings, meter->phase,
                      meter->done +
                          meter->part * dvfs_min(meter->steps / (meter->expected + 1), 1));
}
