#include "output/summary.h"

#include <math.h>

#include "common/limits.h"
#include "input/keys/keys.h"
#include "input/scenario/scenario.h"

#define FORMAT_VERSION 1

static const struct {
    const char *key;
    bool is_count;
} figures[FIGURE_COUNT] = {
    [FIGURE_JOBS] = {"jobs", true},
    [FIGURE_SKIPPED_JOBS] = {"skipped_jobs", true},
    [FIGURE_PROCESSORS] = {"processors", true},
    [FIGURE_ALPHA] = {"alpha", false},
    [FIGURE_ENERGY] = {"energy", false},
    [FIGURE_PLANNED_ENERGY] = {"planned_energy", false},
    [FIGURE_IDLE_ENERGY] = {"idle_energy", false},
    [FIGURE_SWITCH_ENERGY] = {"switch_energy", false},
    [FIGURE_PEAK_POWER] = {"peak_power", false},
    [FIGURE_PREFIX_BOUND] = {"prefix_bound", false},
    [FIGURE_LOWER_BOUND] = {"lower_bound", false},
    [FIGURE_RATIO] = {"ratio", false},
    [FIGURE_GUARANTEE] = {"guarantee", false},
    [FIGURE_DEADLINE_MISSES] = {"deadline_misses", true},
    [FIGURE_UNFINISHED_JOBS] = {"unfinished_jobs", true},
    [FIGURE_MAX_LATENESS] = {"max_lateness", false},
    [FIGURE_UTILIZATION] = {"utilization", false},
    [FIGURE_MAKESPAN] = {"makespan", false},
    [FIGURE_HORIZON_START] = {"horizon_start", false},
    [FIGURE_HORIZON_END] = {"horizon_end", false},
    [FIGURE_ENERGY_ABOVE_IDLE] = {"energy_above_idle", false},
    [FIGURE_MEAN_WAIT] = {"mean_wait", false},
    [FIGURE_MAX_WAIT] = {"max_wait", false},
    [FIGURE_MEAN_BOUNDED_SLOWDOWN] = {"mean_bounded_slowdown", false},
    [FIGURE_KILLED_JOBS] = {"killed_jobs", true},
    [FIGURE_WAKEUPS] = {"wakeups", true},
    [FIGURE_RELAXED_BOUND] = {"relaxed_bound", false},
    [FIGURE_RELAXED_RATIO] = {"relaxed_ratio", false},
    [FIGURE_TIGHT_BOUND] = {"tight_bound", false},
    [FIGURE_TIGHT_RATIO] = {"tight_ratio", false},
};

const char *summary_figure_key(SummaryFigure figure)
{
    return figures[figure].key;
}

static void fill_measured(double *values, const Totals *totals)
{
    values[FIGURE_ENERGY] = totals->energy;
    values[FIGURE_IDLE_ENERGY] = totals->idle_energy;
    values[FIGURE_SWITCH_ENERGY] = totals->switch_energy;
    values[FIGURE_PEAK_POWER] = totals->peak_power;
    values[FIGURE_DEADLINE_MISSES] = (double)totals->deadline_misses;
    values[FIGURE_UNFINISHED_JOBS] = (double)totals->unfinished_jobs;
    values[FIGURE_MAX_LATENESS] = totals->max_lateness;
    values[FIGURE_UTILIZATION] = totals->utilization;
    values[FIGURE_MAKESPAN] = totals->makespan;
    values[FIGURE_HORIZON_START] = totals->horizon_start;
    values[FIGURE_HORIZON_END] = totals->horizon_end;
    values[FIGURE_ENERGY_ABOVE_IDLE] = totals->energy_above_idle;
    values[FIGURE_MEAN_WAIT] = totals->mean_wait;
    values[FIGURE_MAX_WAIT] = totals->max_wait;
    values[FIGURE_MEAN_BOUNDED_SLOWDOWN] = totals->mean_bounded_slowdown;
    values[FIGURE_KILLED_JOBS] = (double)totals->killed_jobs;
    values[FIGURE_WAKEUPS] = (double)totals->wakeups;
}

Summary summary_compute(const Results *results)
{
    Summary summary;
    double *values = summary.figures;
    for (size_t i = 0; i < FIGURE_COUNT; i++)
        values[i] = NAN;
    values[FIGURE_JOBS] = (double)results->workload->count;
    values[FIGURE_SKIPPED_JOBS] = (double)results->workload->skipped;
    values[FIGURE_PROCESSORS] = (double)results->workload->processors;
    values[FIGURE_ALPHA] = results->scenario->planned->platform.alpha;
    values[FIGURE_PLANNED_ENERGY] = results->planned_energy;
    values[FIGURE_GUARANTEE] = results->guarantee;
    if (results->has_bounds) {
        values[FIGURE_PREFIX_BOUND] = results->bounds.prefix;
        values[FIGURE_LOWER_BOUND] = results->bounds.lower;
        values[FIGURE_RELAXED_BOUND] = results->relaxed_bound;
        values[FIGURE_TIGHT_BOUND] = results->tight_bound;
    }
    if (results->measurement)
        fill_measured(values, &results->measurement->totals);
    const double energy =
        values[results->kind == COMMAND_PLAN ? FIGURE_PLANNED_ENERGY : FIGURE_ENERGY];
    values[FIGURE_RATIO] = energy / values[FIGURE_LOWER_BOUND];
    values[FIGURE_TIGHT_RATIO] = energy / values[FIGURE_TIGHT_BOUND];
    values[FIGURE_RELAXED_RATIO] = values[FIGURE_PLANNED_ENERGY] / values[FIGURE_RELAXED_BOUND];
    for (size_t i = 0; i < FIGURE_COUNT; i++)
        values[i] = isfinite(values[i]) ? values[i] : NAN;
    return summary;
}

bool summary_is_in_watts(const Scenario *scenario)
{
    return machine_host(scenario->planned, 0)->measured &&
           machine_host(scenario->actual, 0)->measured;
}

static json_t *warnings_to_json(const Results *results)
{
    g_autoptr(GPtrArray) warnings = results_warnings(results);
    json_t *list = json_array();
    for (guint i = 0; i < warnings->len; i++)
        json_array_append_new(list, json_text_or_null(warnings->pdata[i]));
    return list;
}

static json_t *violations_to_json(const Results *results)
{
    json_t *list = json_array();
    for (size_t i = 0; i < MIN(results->violations.count, MAX_LISTED_VIOLATIONS); i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        g_autofree char *message = results_violation_text(results, violation);
        json_array_append_new(
            list, json_pack("{ss ss ss}", "kind", dvfs_violation_name(violation->kind), "job",
                            results_job_id(results, violation->job), "message", message));
    }
    return list;
}

json_t *summary_figure_to_json(SummaryFigure figure, double value)
{
    return figures[figure].is_count && !isnan(value) ? json_integer((json_int_t)value)
                                                     : json_number_or_null(value);
}

static void add_figures(json_t *object, const Results *results)
{
    const Summary summary = summary_compute(results);
    for (SummaryFigure figure = FIGURE_JOBS; figure < FIGURE_COUNT; figure++)
        json_object_set_new(object, figures[figure].key,
                            summary_figure_to_json(figure, summary.figures[figure]));
}

void summary_write_json(FILE *file, const Results *results)
{
    json_t *object = json_pack("{si ss ss?}", "format", FORMAT_VERSION, "version", DVFSIM_VERSION,
                               "algorithm", results_algorithm_name(results));
    add_figures(object, results);
    json_object_update_new(
        object,
        json_pack("{sI sb so sI so so}", "planned_misses", (json_int_t)results->planned_misses,
                  "proved_infeasible", results->has_bounds && results->bounds.infeasible,
                  "warnings", warnings_to_json(results), "violation_count",
                  (json_int_t)results->violations.count, "violations", violations_to_json(results),
                  "settings", scenario_settings(results->scenario)));
    json_write(file, object);
}

void json_write(FILE *file, json_t *value)
{
    json_dumpf(value, file, JSON_INDENT(2));
    fputc('\n', file);
    json_decref(value);
}
