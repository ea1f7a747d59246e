#include "output/report/run_report.h"

#include <stdlib.h>

#include "common/plural.h"
#include "input/scenario/scenario.h"
#include "output/report/details.h"
#include "output/report/page.h"
#include "output/report/power_chart.h"
#include "output/report/utilization_chart.h"
#include "output/summary.h"

#define MAX_ROWS 200
#define MAX_SETTINGS_BYTES 20000

static bool is_online(const Results *results)
{
    return results->kind != COMMAND_VALIDATE && scenario_is_online(results->scenario);
}

static Page begin(Folder *folder, const Results *results)
{
    static const char *const kinds[] = {[COMMAND_RUN] = "executed in SimGrid",
                                        [COMMAND_PLAN] = "planned, not executed",
                                        [COMMAND_VALIDATE] = "checked"};
    const Workload *workload = results->workload;
    const Machine *machine = results->scenario->planned;
    const char *algorithm = results_algorithm_name(results);
    const char *command = results->scenario->options.scheduler_command;
    const char *scheduler = command ? command : algorithm;
    g_autofree char *title =
        g_strdup_printf("%s: %s", workload->name, scheduler ? scheduler : "a given schedule");
    g_autofree char *alpha = g_strdup_printf("α = %s", number_brief(machine->platform.alpha).text);
    g_autofree char *subtitle = g_strdup_printf(
        "%s job%s · %s processor%s · %s · %s%s", number_brief((double)workload->count).text,
        plural(workload->count), number_brief((double)workload->processors).text,
        plural(workload->processors), machine->from ? machine->from : alpha,
        is_online(results) ? "scheduled online, " : "",
        kinds[results->measurement ? COMMAND_RUN : results->kind]);
    return page_begin(folder, title, subtitle);
}

static void add_factor_card(Page *page, const char *label, double factor, const char *note)
{
    g_autofree char *value = g_strconcat(number_brief(factor).text, isnan(factor) ? "" : "×", NULL);
    page_add_card(page, label, value, note, false);
}

static void add_energy_cards(Page *page, const Results *results, const double *figures)
{
    const NumberText planned = number_amount(figures[FIGURE_PLANNED_ENERGY], "J");
    const NumberText energy = summary_is_in_watts(results->scenario)
                                  ? number_energy(figures[FIGURE_ENERGY])
                                  : number_amount(figures[FIGURE_ENERGY], "J");
    g_autofree char *note = g_strconcat("planned ", planned.text, NULL);
    if (results->measurement)
        page_add_card(page, "Energy", energy.text, is_online(results) ? "measured" : note, false);
    else
        page_add_card(page, "Planned energy", planned.text, "not measured", false);
    if (results->measurement && figures[FIGURE_ENERGY_ABOVE_IDLE] != figures[FIGURE_ENERGY])
        page_add_card(page, "Energy above idle",
                      number_amount(figures[FIGURE_ENERGY_ABOVE_IDLE], "J").text,
                      "beyond an idle machine's", false);
}

static void add_ratio_card(Page *page, const char *label, double ratio, double bound,
                           const char *condition)
{
    g_autofree char *note = g_strconcat("bound ", number_amount(bound, "J").text, condition, NULL);
    add_factor_card(page, label, ratio, isnan(bound) ? "no bound" : note);
}

static void add_bound_cards(Page *page, const Results *results, const double *figures)
{
    const char *condition = figures[FIGURE_DEADLINE_MISSES] > 0 ? ", if none missed" : "";
    const bool has_lower = !isnan(figures[FIGURE_LOWER_BOUND]);
    const bool has_relaxed = !isnan(figures[FIGURE_RELAXED_BOUND]);
    if (has_lower || !has_relaxed)
        add_ratio_card(page, "Ratio to lower bound", figures[FIGURE_RATIO],
                       figures[FIGURE_LOWER_BOUND], condition);
    if (!isnan(figures[FIGURE_TIGHT_BOUND]))
        add_ratio_card(page, "Ratio to tight bound", figures[FIGURE_TIGHT_RATIO],
                       figures[FIGURE_TIGHT_BOUND], condition);
    if (has_relaxed && (!has_lower || results->planned_misses > 0))
        add_ratio_card(page, "Plan over relaxed bound", figures[FIGURE_RELAXED_RATIO],
                       figures[FIGURE_RELAXED_BOUND], ", if none later");
    if (!isnan(figures[FIGURE_GUARANTEE]))
        add_factor_card(page, "Guarantee", figures[FIGURE_GUARANTEE], "proved for the plan");
}

static char *lateness_note(const Totals *totals)
{
    if (totals->unfinished_jobs > 0)
        return g_strdup_printf("%zu never finished", totals->unfinished_jobs);
    if (totals->deadline_misses > 0)
        return g_strdup_printf("at most %s late", number_duration(totals->max_lateness).text);
    return g_strdup("");
}

static void add_measured_cards(Page *page, const Totals *totals)
{
    g_autofree char *lateness = lateness_note(totals);
    page_add_card(page, "Deadlines missed", number_brief((double)totals->deadline_misses).text,
                  lateness, totals->deadline_misses > 0);
    if (totals->killed_jobs > 0)
        page_add_card(page, "Killed", number_brief((double)totals->killed_jobs).text,
                      "at their estimates", true);
    g_autofree char *longest =
        g_strconcat("at most ", number_duration(round_wait(totals->max_wait)).text, NULL);
    page_add_card(page, "Mean wait", number_duration(round_wait(totals->mean_wait)).text, longest,
                  false);
    add_factor_card(page, "Mean slowdown", totals->mean_bounded_slowdown,
                    "bounded, at 10 s of work");
    g_autofree char *busy = g_strdup_printf("%.1f%%", 100 * totals->utilization);
    g_autofree char *horizon =
        g_strconcat("over ", number_duration(totals->horizon_length).text, NULL);
    page_add_card(page, "Utilization", busy, horizon, false);
    page_add_card(page, "Peak power", number_amount(totals->peak_power, "W").text, "", false);
    if (totals->wakeups > 0)
        page_add_card(page, "Wake-ups", number_brief((double)totals->wakeups).text, "", false);
}

static void add_cards(Page *page, const Results *results)
{
    const Summary summary = summary_compute(results);
    put(page->html, "<div class='cards'>\n");
    add_energy_cards(page, results, summary.figures);
    add_bound_cards(page, results, summary.figures);
    if (results->measurement)
        add_measured_cards(page, &results->measurement->totals);
    else if (results->kind == COMMAND_PLAN)
        page_add_card(page, "Planned to miss", number_brief((double)results->planned_misses).text,
                      "", results->planned_misses > 0);
    if (results->kind == COMMAND_VALIDATE)
        page_add_card(page, "Violations", number_brief((double)results->violations.count).text, "",
                      results->violations.count > 0);
    put(page->html, "</div>\n");
}

static void add_gantt(Page *page, const Gantt *gantt)
{
    const char *caption = gantt_is_averaged(gantt)
                              ? "Zoomed out, a pixel averages its jobs: paler is less busy."
                              : "";
    page_add_figure(page, gantt->executed ? "executed.svg" : "planned.svg", gantt_draw(gantt),
                    caption);
}

static void add_violations(Page *page, const Results *results)
{
    const dvfs_violations *violations = &results->violations;
    if (violations->count == 0)
        return;
    put(page->html, "<h2>Violations</h2>\n");
    page_begin_table(page, (const char *const[]){"Kind", "What is wrong", NULL});
    const size_t shown = MIN(violations->count, MAX_ROWS);
    for (size_t i = 0; i < shown; i++) {
        g_autofree char *text = results_violation_text(results, &violations->items[i]);
        put(page->html, "<tr><td>%s</td>", dvfs_violation_name(violations->items[i].kind));
        put_element(page->html, "td class='words'", text);
        put(page->html, "</tr>\n");
    }
    page_end_table(page, shown, violations->count, "summary.json");
}

/* Jobs that never finished first, then the latest. */
static gint compare_misses(gconstpointer left, gconstpointer right, gpointer outcomes)
{
    const double a = ((const JobOutcome *)outcomes)[*(const size_t *)left].lateness;
    const double b = ((const JobOutcome *)outcomes)[*(const size_t *)right].lateness;
    if (isnan(a) || isnan(b))
        return (isnan(b) != 0) - (isnan(a) != 0);
    return (a < b) - (a > b);
}

static void add_miss_row(Page *page, const Results *results, size_t job)
{
    const JobOutcome *outcome = &results->measurement->jobs[job];
    g_autofree char *why = results_miss_text(results, job);
    put(page->html, "<tr>");
    put_element(page->html, "td", results_job_id(results, job));
    put(page->html, "<td class='n'>%zu</td><td class='n'>%s</td>",
        results->workload->jobs[job].size, number_time(results->workload->jobs[job].deadline).text);
    put(page->html, "<td class='n'>%s</td><td class='n'>%s</td>",
        isnan(outcome->finish) ? "never" : number_time(outcome->finish).text,
        number_brief(outcome->lateness).text);
    put_element(page->html, "td class='words'", why);
    put(page->html, "</tr>\n");
}

static void add_causes(Page *page, const JobOutcome *outcomes, const GArray *missed)
{
    dvfs_miss_cause last = DVFS_MISS_NONE;
    for (guint i = 0; i < missed->len; i++)
        last = MAX(last, outcomes[g_array_index(missed, size_t, i)].cause);
    put(page->html, "<p class='causes'>");
    for (dvfs_miss_cause cause = DVFS_MISS_NONE; cause <= last; cause++) {
        size_t count = 0;
        for (guint i = 0; i < missed->len; i++)
            count += outcomes[g_array_index(missed, size_t, i)].cause == cause;
        if (count > 0)
            put(page->html, "<span>%s <b>%s</b></span> ", dvfs_miss_cause_name(cause),
                number_brief((double)count).text);
    }
    put(page->html, "</p>\n");
}

static void add_misses(Page *page, const Results *results)
{
    JobOutcome *outcomes = results->measurement->jobs;
    g_autoptr(GArray) missed = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t job = 0; job < results->workload->count; job++)
        if (outcomes[job].cause != DVFS_MISS_NONE)
            g_array_append_val(missed, job);
    if (missed->len == 0)
        return;
    g_array_sort_with_data(missed, compare_misses, outcomes);
    put(page->html, "<h2>Missed deadlines, worst first</h2>\n");
    add_causes(page, outcomes, missed);
    page_begin_table(page, (const char *const[]){"Job", "#Size", "#Deadline", "#Finish",
                                                 "#Late by (s)", "Cause", NULL});
    const guint shown = MIN(missed->len, MAX_ROWS);
    for (guint i = 0; i < shown; i++)
        add_miss_row(page, results, g_array_index(missed, size_t, i));
    page_end_table(page, shown, missed->len, "jobs.csv");
}

static void add_settings(Page *page, const Scenario *scenario)
{
    json_t *settings = scenario_settings(scenario);
    char *text = json_dumps(settings, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    json_decref(settings);
    if (text && strlen(text) <= MAX_SETTINGS_BYTES) {
        g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
        put(page->html, "<details><summary>Settings</summary><pre>");
        for (char **line = lines; *line; line++) {
            put_text(page->html, *line, MAX_SETTINGS_BYTES);
            g_string_append_c(page->html, '\n');
        }
        put(page->html, "</pre></details>\n");
    }
    free(text);
}

static void add_execution(Page *page, const Gantt *executed)
{
    const Results *results = executed->results;
    add_gantt(page, executed);
    page_add_figure(page, "power.svg", power_chart_draw(results, executed->timeline), "");
    page_add_figure(page, "utilization.svg",
                    utilization_chart_draw(results->measurement, results->workload->processors),
                    "");
    add_misses(page, results);
}

const char *const report_run_files[] = {"report.html", "planned.svg",     "executed.svg",
                                        "power.svg",   "utilization.svg", NULL};

bool report_run(Folder *folder, const Results *results, GError **error)
{
    const Timeline timeline = timeline_of(results);
    const bool has_plan = !results->measurement || !is_online(results);
    g_autoptr(Gantt) planned = has_plan ? gantt_create(results, &timeline, false) : NULL;
    g_autoptr(Gantt) executed =
        results->measurement ? gantt_create(results, &timeline, true) : NULL;
    g_autoptr(GPtrArray) warnings = results_warnings(results);

    Page page = begin(folder, results);
    add_cards(&page, results);
    page_add_messages(&page, "Warnings", warnings);
    if (planned)
        add_gantt(&page, planned);
    if (executed)
        add_execution(&page, executed);
    if (!executed || results->kind == COMMAND_VALIDATE)
        add_violations(&page, results); /* a run's are only late jobs, listed above */
    add_settings(&page, results->scenario);
    details_append(page.html, planned, executed);
    for (const char *const *name = report_run_files; *name; name++)
        folder_retire(folder, *name);
    return page_finish(&page, error);
}
