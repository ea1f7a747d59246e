#include "sweep/workers/cell.h"

#include <sys/wait.h>

#include "input/workload/load.h"
#include "sweep/workers/final_draw.h"

/* Takes `scenario`, which may be NULL. */
static Results *begin_run(Scenario *scenario, size_t threads, GError **error)
{
    if (!scenario)
        return NULL;
    scenario->options.threads = threads;
    Workload *workload = workload_load(&scenario->workload, scenario->planned, error);
    Results *results = workload ? run_create(scenario, workload, error) : NULL;
    if (!results) {
        workload_destroy(workload);
        scenario_destroy(scenario);
    }
    return results;
}

/* The planner uses some keys under `execution`, so it gets the cell's own. A fault in those must
 * not fail the cells that share the plan, though: they then plan without, and again if need be. */
SharedPlan cell_plan(const Sweep *sweep, size_t cell)
{
    const Experiment *experiment = sweep->experiment;
    SharedPlan plan = {NULL, NULL};
    plan.results = begin_run(experiment_cell_scenario(experiment, cell, &plan.error),
                             sweep->threads, &plan.error);
    if (plan.error && experiment_execution_axes(experiment)) {
        g_clear_error(&plan.error);
        plan.results = begin_run(experiment_plan_scenario(experiment, cell, &plan.error),
                                 sweep->threads, &plan.error);
    }
    if (plan.results && run_plan(plan.results, NULL, &plan.error))
        run_bound(plan.results, NULL, &plan.error);
    return plan;
}

static SweepRow row_of_error(const GError *error)
{
    const bool inapplicable = g_error_matches(error, SIM_ERROR, SIM_ERROR_INAPPLICABLE);
    return sweep_row(inapplicable ? CELL_INAPPLICABLE : CELL_FAILED, error->message);
}

static SweepRow row_of_results(const Results *results)
{
    SweepRow row = sweep_row(CELL_OK, NULL);
    const Summary summary = summary_compute(results);
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
        row.metrics[figure] = summary.figures[figure];
    row.in_watts = summary_is_in_watts(results->scenario);
    row.final_draw = final_draw_of(results);
    g_autoptr(GPtrArray) warnings = results_warnings(results);
    row.warnings = g_new0(char *, warnings->len + 1);
    for (guint i = 0; i < warnings->len; i++)
        row.warnings[i] = g_strdup(warnings->pdata[i]);
    return row;
}

bool cell_run(const Sweep *sweep, const SharedPlan *plan, size_t cell, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autoptr(Scenario) scenario = experiment_cell_scenario(sweep->experiment, cell, &fault);
    if (scenario)
        scenario->options.threads = sweep->threads;
    if (scenario && plan->error)
        fault = g_error_copy(plan->error);
    else if (scenario)
        run_execute(plan->results, scenario, NULL, &fault);
    g_auto(SweepRow) row = fault ? row_of_error(fault) : row_of_results(plan->results);
    if (scenario && !identity_check_files(sweep->identity, scenario->input_files, error))
        return false;
    return store_put(sweep->store, cell, &row, error);
}

bool cell_store_crash(const Sweep *sweep, size_t cell, int wait_status, GError **error)
{
    g_autofree char *message =
        WIFSIGNALED(wait_status)
            ? g_strdup_printf("its process was ended by signal %d (%s)", WTERMSIG(wait_status),
                              g_strsignal(WTERMSIG(wait_status)))
            : g_strdup_printf("its process ended early with status %d", WEXITSTATUS(wait_status));
    g_auto(SweepRow) row = sweep_row(CELL_FAILED, message);
    return store_put(sweep->store, cell, &row, error);
}
