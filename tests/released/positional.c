/* A program for 0.1.0 that gives every field of that release by position. */
#include <dvfsched/dvfsched.h>
#include <stdio.h>

int main(void)
{
    const dvfs_job jobs[] = {{1, 4, 0, 8}, {2, 2, 8, 10}};
    const dvfs_pstate pstates[] = {{0.5, 2}, {1, 9}};
    const dvfs_problem problem = {jobs, 2, {2, 3, 1, 0, 1, 0, 1, pstates, 2, 0, 0}, 0};
    const dvfs_settings settings = {DVFS_BEST, false, false, DVFS_QUICK, 1, NULL, NULL, NULL};
    const dvfs_rules rules = {false, false};
    dvfs_plan plan;
    dvfs_violations violations;
    if (dvfs_plan_compute(&problem, &settings, &plan, NULL) != DVFS_OK)
        return 1;
    const dvfs_status status = dvfs_check(&problem, &plan.schedule, rules, &violations, NULL);
    printf("energy %.3f, %zu violations\n", plan.energy, violations.count);
    dvfs_violations_clear(&violations);
    dvfs_plan_clear(&plan);
    return status != DVFS_OK;
}
