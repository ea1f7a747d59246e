#include "output/terminal.h"

#include <math.h>

#include "common/plural.h"
#include "output/summary.h"
#include "output/units.h"

#define ITEMS_SHOWN 10

typedef enum {
    QUANTITY_COUNT,
    QUANTITY_FACTOR,
    QUANTITY_ENERGY,
    QUANTITY_POWER,
    QUANTITY_DURATION,
} Quantity;

typedef struct {
    FILE *file;
    bool in_watts;
    const double *figures;
} Listing;

/* With no units to give, a figure keeps more of its digits. */
static NumberText quantity_text(Quantity quantity, double value, bool in_watts)
{
    NumberText plain;
    g_ascii_formatd(plain.text, sizeof plain.text, "%.8g", value);
    if (!in_watts)
        return plain;
    switch (quantity) {
    case QUANTITY_FACTOR:
        return number_brief(value);
    case QUANTITY_ENERGY:
        return number_energy(value);
    case QUANTITY_POWER:
        return number_amount(value, "W");
    case QUANTITY_DURATION:
        return number_duration(value);
    default:
        return plain;
    }
}

static void put_figure(const Listing *listing, const char *label, Quantity quantity, double value,
                       const char *remark)
{
    if (isnan(value))
        return;
    g_autofree char *line =
        g_strdup_printf("  %-16s %-*s %s", label, listing->in_watts ? 20 : 14,
                        quantity_text(quantity, value, listing->in_watts).text, remark);
    fprintf(listing->file, "%s\n", g_strchomp(line));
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
        fprintf(file, "%s by %s\n",
                scenario_is_online(results->scenario) ? "scheduled online" : "planned",
                results_algorithm_name(results));
}

/* An online run's plan is just what was executed, and would repeat the measured figures. */
static bool has_own_plan(const Results *results)
{
    return !results->measurement || results->kind == COMMAND_VALIDATE ||
           !scenario_is_online(results->scenario);
}

static double unless_zero(double value)
{
    return value == 0 ? NAN : value;
}

static void put_energy(const Listing *listing, const Results *results)
{
    const double *figures = listing->figures;
    put_figure(listing, "energy", QUANTITY_ENERGY, figures[FIGURE_ENERGY], "measured by SimGrid");
    put_figure(listing, "  idle", QUANTITY_ENERGY, unless_zero(figures[FIGURE_IDLE_ENERGY]), "");
    put_figure(listing, "  switching", QUANTITY_ENERGY, unless_zero(figures[FIGURE_SWITCH_ENERGY]),
               "");
    if (figures[FIGURE_ENERGY_ABOVE_IDLE] != figures[FIGURE_ENERGY])
        put_figure(listing, "above idle", QUANTITY_ENERGY, figures[FIGURE_ENERGY_ABOVE_IDLE],
                   "energy less that of an idle machine");
    if (has_own_plan(results))
        put_figure(listing, "planned energy", QUANTITY_ENERGY, figures[FIGURE_PLANNED_ENERGY], "");
}

static void put_bounds(const Listing *listing, const Results *results)
{
    const double *figures = listing->figures;
    const bool planned = results->kind == COMMAND_PLAN;
    put_figure(listing, "lower bound", QUANTITY_ENERGY, figures[FIGURE_LOWER_BOUND],
               "for any plan that meets every deadline");
    put_figure(listing, "ratio", QUANTITY_FACTOR, figures[FIGURE_RATIO],
               planned ? "planned energy / lower bound" : "energy / lower bound");
    put_figure(listing, "tight bound", QUANTITY_ENERGY, figures[FIGURE_TIGHT_BOUND],
               "for any such plan within the rules");
    put_figure(listing, "tight ratio", QUANTITY_FACTOR, figures[FIGURE_TIGHT_RATIO],
               planned ? "planned energy / tight bound" : "energy / tight bound");
    if (isnan(figures[FIGURE_LOWER_BOUND]) || results->planned_misses > 0) {
        put_figure(listing, "relaxed bound", QUANTITY_ENERGY, figures[FIGURE_RELAXED_BOUND],
                   "for any plan with no job later than here");
        put_figure(listing, "relaxed ratio", QUANTITY_FACTOR, figures[FIGURE_RELAXED_RATIO],
                   "planned energy / relaxed bound");
    }
    put_figure(listing, "guarantee", QUANTITY_FACTOR, figures[FIGURE_GUARANTEE],
               "proved limit on the plan's ratio");
}

static void put_service(const Listing *listing, const Results *results)
{
    const double *figures = listing->figures;
    if (has_own_plan(results))
        put_figure(listing, "planned misses", QUANTITY_COUNT,
                   unless_zero((double)results->planned_misses), "");
    put_figure(listing, "deadline misses", QUANTITY_COUNT, figures[FIGURE_DEADLINE_MISSES], "");
    put_figure(listing, "  unfinished", QUANTITY_COUNT,
               unless_zero(figures[FIGURE_UNFINISHED_JOBS]), "");
    if (figures[FIGURE_DEADLINE_MISSES] > 0)
        put_figure(listing, "max lateness", QUANTITY_DURATION, figures[FIGURE_MAX_LATENESS], "");
    put_figure(listing, "killed jobs", QUANTITY_COUNT, unless_zero(figures[FIGURE_KILLED_JOBS]),
               "stopped at their estimates");
    put_figure(listing, "mean wait", QUANTITY_DURATION, round_wait(figures[FIGURE_MEAN_WAIT]), "");
    put_figure(listing, "max wait", QUANTITY_DURATION,
               unless_zero(round_wait(figures[FIGURE_MAX_WAIT])), "");
    put_figure(listing, "mean slowdown", QUANTITY_FACTOR, figures[FIGURE_MEAN_BOUNDED_SLOWDOWN],
               "bounded, at 10 s of work");
}

static void put_usage(const Listing *listing)
{
    const double *figures = listing->figures;
    const double start = figures[FIGURE_HORIZON_START];
    put_figure(listing, "utilization", QUANTITY_FACTOR, figures[FIGURE_UTILIZATION], "");
    put_figure(listing, "wake-ups", QUANTITY_COUNT, unless_zero(figures[FIGURE_WAKEUPS]), "");
    put_figure(listing, "peak power", QUANTITY_POWER, figures[FIGURE_PEAK_POWER], "");
    if (listing->in_watts)
        put_figure(listing, "makespan", QUANTITY_DURATION, figures[FIGURE_MAKESPAN] - start,
                   start == 0 ? "" : "from the first release");
    else if (!isnan(figures[FIGURE_MAKESPAN]))
        fprintf(listing->file, "  %-16s %.12g\n", "makespan", figures[FIGURE_MAKESPAN]);
}

static void put_figures(FILE *file, const Results *results)
{
    const Summary summary = summary_compute(results);
    const Listing listing = {file, summary_is_in_watts(results->scenario), summary.figures};
    put_energy(&listing, results);
    put_bounds(&listing, results);
    put_service(&listing, results);
    put_usage(&listing);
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
        const NumberText lateness = summary_is_in_watts(results->scenario)
                                        ? number_duration(outcome->lateness)
                                        : number_format(round_to_digits(outcome->lateness, 6));
        put_item(file, isnan(outcome->finish)
                           ? g_strdup_printf("job %s never finished: %s", id, why)
                           : g_strdup_printf("job %s is %s late: %s", id, lateness.text, why));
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
