#include "output/terminal.h"

#include <math.h>

#include "output/summary.h"

#define ITEMS_SHOWN 10

static void put_figure(FILE *file, const char *label, double value, const char *remark)
{
    if (isnan(value))
        return;
    if (remark)
        fprintf(file, "  %-16s %-14.8g %s\n", label, value, remark);
    else
        fprintf(file, "  %-16s %.8g\n", label, value);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void put_heading(FILE *file, const Results *results)
{
    const Workload *workload = results->workload;
    const dvfs_platform *platform = &results->scenario->planned->platform;
    fprintf(file, "%zu job%s on %zu processor%s, ", workload->count, plural(workload->count),
            workload->processors, plural(workload->processors));
    if (platform->pstate_count > 0)
        fprintf(file, "%zu P-state%s, ", platform->pstate_count, plural(platform->pstate_count));
    else
        fprintf(file, "alpha %.10g, ", platform->alpha);
    if (results->kind == COMMAND_VALIDATE)
        fprintf(file, "a given schedule: %zu violation%s\n", results->violations.count,
                plural(results->violations.count));
    else
        fprintf(file, "planned by %s\n",
                dvfs_algorithm_name(results->scenario->scheduler.algorithm));
}

static double unless_zero(double value)
{
    return value == 0 ? NAN : value;
}

static void put_figures(FILE *file, const Results *results)
{
    const Summary summary = summary_compute(results);
    const double *figures = summary.figures;
    const bool missed = figures[FIGURE_DEADLINE_MISSES] > 0;
    put_figure(file, "energy", figures[FIGURE_ENERGY], "measured by SimGrid");
    put_figure(file, "  idle", unless_zero(figures[FIGURE_IDLE_ENERGY]), NULL);
    put_figure(file, "  switching", unless_zero(figures[FIGURE_SWITCH_ENERGY]), NULL);
    put_figure(file, "planned energy", figures[FIGURE_PLANNED_ENERGY], NULL);
    put_figure(file, "lower bound", figures[FIGURE_LOWER_BOUND],
               "for any plan that meets every deadline");
    put_figure(file, "ratio", figures[FIGURE_RATIO],
               results->kind == COMMAND_PLAN ? "planned energy / lower bound"
                                             : "energy / lower bound");
    put_figure(file, "guarantee", figures[FIGURE_GUARANTEE], "proved limit on the plan's ratio");
    put_figure(file, "planned misses", unless_zero((double)results->planned_misses), NULL);
    put_figure(file, "deadline misses", figures[FIGURE_DEADLINE_MISSES], NULL);
    put_figure(file, "  unfinished", unless_zero(figures[FIGURE_UNFINISHED_JOBS]), NULL);
    put_figure(file, "max lateness", missed ? figures[FIGURE_MAX_LATENESS] : NAN, NULL);
    put_figure(file, "utilization", figures[FIGURE_UTILIZATION], NULL);
    put_figure(file, "peak power", figures[FIGURE_PEAK_POWER], NULL);
    if (!isnan(figures[FIGURE_MAKESPAN]))
        fprintf(file, "  %-16s %.12g\n", "makespan", figures[FIGURE_MAKESPAN]);
}

/* Takes `text`, which holds users' ids. */
static void put_item(FILE *file, char *text)
{
    g_autofree char *safe = printable(text);
    fprintf(file, "  %s\n", g_strdelimit(safe, "\n", ' '));
    g_free(text);
}

static void put_violations(FILE *file, const Results *results)
{
    const size_t count = results->violations.count;
    fputs("violations\n", file);
    for (size_t i = 0; i < MIN(count, ITEMS_SHOWN); i++) {
        const dvfs_violation *violation = &results->violations.items[i];
        g_autofree char *text = results_violation_text(results, violation);
        put_item(file, g_strdup_printf("%s: %s", dvfs_violation_name(violation->kind), text));
    }
    if (count > ITEMS_SHOWN)
        fprintf(file, "  and %zu more, which --json lists\n", count - ITEMS_SHOWN);
}

static void put_miss_counts(FILE *file, const Results *results)
{
    size_t counts[DVFS_MISS_CAUSE_COUNT] = {0};
    for (size_t job = 0; job < results->workload->count; job++)
        counts[results->measurement->jobs[job].cause]++;
    const char *separator = "misses by cause: ";
    for (dvfs_miss_cause cause = DVFS_MISS_PLANNED; cause < DVFS_MISS_CAUSE_COUNT; cause++) {
        if (counts[cause] > 0) {
            fprintf(file, "%s%s %zu", separator, dvfs_miss_cause_name(cause), counts[cause]);
            separator = ", ";
        }
    }
    fputc('\n', file);
}

static void put_misses(FILE *file, const Results *results)
{
    const Measurement *measurement = results->measurement;
    put_miss_counts(file, results);
    size_t shown = 0;
    for (size_t job = 0; job < results->workload->count && shown < ITEMS_SHOWN; job++) {
        const JobOutcome *outcome = &measurement->jobs[job];
        if (outcome->cause == DVFS_MISS_NONE)
            continue;
        g_autofree char *why = results_miss_text(results, job);
        const char *id = results->workload->ids[job];
        put_item(file,
                 isnan(outcome->finish)
                     ? g_strdup_printf("job %s never finished: %s", id, why)
                     : g_strdup_printf("job %s is %.6g late: %s", id, outcome->lateness, why));
        shown++;
    }
    if (measurement->totals.deadline_misses > shown)
        fprintf(file, "  and %zu more, which --out lists in jobs.csv\n",
                measurement->totals.deadline_misses - shown);
}

void terminal_write_results(FILE *file, const Results *results)
{
    put_heading(file, results);
    put_figures(file, results);
    if (results->violations.count > 0 && results->kind != COMMAND_RUN)
        put_violations(file, results);
    if (results->measurement && results->measurement->totals.deadline_misses > 0)
        put_misses(file, results);
}

void terminal_write_warnings(const GPtrArray *warnings)
{
    for (guint i = 0; i < warnings->len; i++)
        fprintf(stderr, "dvfsim: warning: %s\n", (const char *)warnings->pdata[i]);
}
