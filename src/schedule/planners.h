/* The algorithms, each a row of the table in plan.c. */
#ifndef DVFS_SCHEDULE_PLANNERS_H
#define DVFS_SCHEDULE_PLANNERS_H

#include "dvfsched/model.h"
#include "dvfsched/plan.h"
#include "dvfsched/settings.h"
#include "dvfsched/status.h"

/* Fills the plan's schedule, in any order, and may set its guarantee and bounds. The problem is
 * valid and has jobs, and `settings->preemption` is set wherever it is implied. Its works include
 * any margin. The caller sorts the schedule, bills it, counts the late jobs, and clears the plan
 * after a failure. */
typedef dvfs_status dvfs_planner(const dvfs_problem *problem, const dvfs_settings *settings,
                                 dvfs_plan *plan, dvfs_error *error);

dvfs_planner dvfs_plan_best;
dvfs_planner dvfs_plan_two_stage; /* and two-stage-fit, as the settings say */
dvfs_planner dvfs_plan_migratory;
dvfs_planner dvfs_plan_race;

#endif
