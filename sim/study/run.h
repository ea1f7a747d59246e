/* One run from end to end: load, plan or read a schedule, check, execute, bound.
 *
 * The steps are separate so that a sweep can share them. Results borrow their scenario and
 * workload, and run_execute() takes a scenario of its own, which may differ from the first in
 * `execution`. It plans again if that difference matters to the plan. */
#ifndef DVFSIM_STUDY_RUN_H
#define DVFSIM_STUDY_RUN_H

#include "common/progress.h"
#include "model/results.h"

/* Start a run, and give the scenario's machines the workload's processor count if they lack one. */
Results *run_create(Scenario *scenario, const Workload *workload, GError **error);

/* Plan and check. A plan that breaks a rule is an internal error. `progress` may be NULL. An online
 * scheduler decides in run_execute() instead, unless the results' kind is COMMAND_PLAN. */
bool run_plan(Results *results, Progress *progress, GError **error);

/* In place of run_plan(): read a schedule file and check it. */
bool run_read_schedule(Results *results, const char *path, GError **error);

/* Prove the bounds, unless that is done or an online scheduler has yet to decide. */
bool run_bound(Results *results, Progress *progress, GError **error);

/* Execute the schedule in SimGrid under `scenario`, which becomes the results' scenario, and prove
 * the bounds meanwhile. A schedule that cannot be executed leaves no measurement, and a warning. */
bool run_execute(Results *results, Scenario *scenario, Progress *progress, GError **error);

#endif
