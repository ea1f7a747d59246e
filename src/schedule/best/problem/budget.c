#include "schedule/best/problem/budget.h"

#include <stddef.h>

#include "dvfsched/settings.h"
#include "schedule/best/tuning.h"
#include "support/numeric.h"
#include "support/progress.h"

double dvfs_effort_steps(dvfs_effort effort, size_t jobs)
{
    const double count = (double)jobs;
    return dvfs_min(EFFORTS[effort].base + EFFORTS[effort].per_job * count,
                    EFFORTS[effort].per_pair * count * count);
}

void dvfs_budget_report(const dvfs_budget *budget)
{
    if (budget->phase)
        dvfs_progress(budget->settings, budget->phase,
                      budget->done +
                          budget->part * dvfs_min(budget->steps / (budget->expected + 1), 1));
}

double dvfs_further_steps(dvfs_effort effort, size_t jobs)
{
    const double part = dvfs_min((double)jobs / FURTHER_FULL_JOBS, 1);
    return EFFORTS[effort].further * part * part * part;
}
