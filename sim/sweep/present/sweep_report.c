#include "sweep/present/sweep_report.h"

#include "output/report/page.h"
#include "sweep/findings/remarks.h"
#include "sweep/present/chart.h"
#include "sweep/present/heat_map.h"
#include "sweep/present/layout.h"

#define MAX_ROWS 2000

static const Subject subjects[] = {
    {METRIC_RELATIVE_ENERGY, "relative-energy", "Cost of planning for the wrong platform",
     "Relative energy", NO_METRIC, NULL},
    {FIGURE_ENERGY_ABOVE_IDLE, "energy-above-idle", "Energy above that of an idle machine",
     "Energy above idle (J)", NO_METRIC, NULL},
    {METRIC_COMPARABLE_ENERGY, "comparable-above-idle",
     "Energy above idle, over the longest horizon", "Energy above idle (J)", NO_METRIC, NULL},
    {FIGURE_ENERGY, "energy", "Measured energy", "Energy (J)", FIGURE_LOWER_BOUND,
     "lower bound, for the platform as planned"},
    {FIGURE_RATIO, "ratio", "Energy over the lower bound", "Ratio", FIGURE_GUARANTEE, "guarantee"},
    {FIGURE_TIGHT_RATIO, "tight-ratio", "Energy over the tight bound", "Ratio", NO_METRIC, NULL},
    {FIGURE_RELAXED_RATIO, "relaxed-ratio", "Planned energy over the relaxed bound", "Ratio",
     NO_METRIC, NULL},
    {FIGURE_DEADLINE_MISSES, "misses", "Missed deadlines", "Jobs", NO_METRIC, NULL},
    {FIGURE_MEAN_BOUNDED_SLOWDOWN, "slowdown", "Mean bounded slowdown", "Slowdown", NO_METRIC,
     NULL},
};

/* A figure of no misses, or of no slowdown, would say nothing. */
static bool is_worth_drawing(const Findings *findings, size_t metric)
{
    const double least = metric == FIGURE_MEAN_BOUNDED_SLOWDOWN ? 1 : 0;
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        if (fabs(findings->rows[cell].metrics[metric]) > least)
            return findings_call_for(findings, metric);
    return false;
}

static Page begin(Folder *folder, const Findings *findings)
{
    g_autoptr(GString) axes = g_string_new(NULL);
    for (size_t i = 0; i < findings->space.axis_count; i++)
        g_string_append_printf(axes, "%s%s (%u)", i ? " × " : "", findings->space.axes[i].key,
                               findings->space.axes[i].labels->len);
    g_autofree char *title = g_strconcat("Sweep of ", findings->name, NULL);
    if (axes->len == 0)
        g_string_append(axes, "no key is varied");
    if (findings->scheduler)
        g_string_append_printf(axes, " · scheduled online by %s", findings->scheduler);
    return page_begin(folder, title, axes->str);
}

static void add_count_card(Page *page, const char *label, size_t count, bool alarm)
{
    page_add_card(page, label, number_brief((double)count).text, "", alarm && count > 0);
}

static void add_cards(Page *page, const Findings *findings)
{
    size_t with_misses = 0;
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        with_misses += findings->rows[cell].metrics[FIGURE_DEADLINE_MISSES] > 0;
    put(page->html, "<div class='cards'>\n");
    add_count_card(page, "Cells", findings->space.cell_count, false);
    add_count_card(page, "Replications",
                   space_count(&findings->space, space_seed_axes(&findings->space)), false);
    add_count_card(page, "With missed deadlines", with_misses, true);
    add_count_card(page, "Inapplicable", findings_count(findings, CELL_INAPPLICABLE), false);
    add_count_card(page, "Failed", findings_count(findings, CELL_FAILED), true);
    put(page->html, "</div>\n");
}

static void note_thinning(GString *caption, const Dimension *dimension, const char *what)
{
    if (dimension->count < dimension->total)
        g_string_append_printf(caption, "%zu of %zu %s are drawn, evenly spread. ",
                               dimension->count, dimension->total, what);
}

static void add_figure(Page *page, const Layout *layout, const Subject *subject, bool heat_map)
{
    const Space *space = &layout->findings->space;
    g_autoptr(GString) caption = g_string_new(NULL);
    if (subject->metric == METRIC_RELATIVE_ENERGY)
        g_string_append(caption,
                        "Energy over that of the plan made for the platform that ran it. ");
    if (subject->metric == FIGURE_ENERGY && findings_horizons_differ(layout->findings))
        g_string_append(
            caption,
            "The cells differ in horizon, so these energies include different amounts of idling. ");
    if (subject->metric == FIGURE_ENERGY_ABOVE_IDLE)
        g_string_append(caption, "The cells differ in horizon; this leaves out what an idle "
                                 "machine would draw over each. ");
    if (subject->metric == METRIC_COMPARABLE_ENERGY)
        g_string_append(caption, "The cells differ in horizon; by arithmetic, a machine that slept "
                                 "is taken to sleep on for as long as the longest. ");
    if (space_count(space, space_seed_axes(space)) > 1)
        g_string_append(caption, "Means over the replications that are ok. ");
    note_thinning(caption, &layout->x, "values of x");
    note_thinning(caption, &layout->series, heat_map ? "rows" : "series");
    note_thinning(caption, &layout->panels, "panels");
    g_autofree char *name = g_strconcat(subject->name, heat_map ? "-map.svg" : ".svg", NULL);
    page_add_figure(page, name, (heat_map ? heat_map_draw : chart_draw)(layout, subject),
                    caption->str);
}

static void add_figures(Page *page, const Findings *findings)
{
    Layout chart = layout_for_chart(findings);
    Layout heat_map = {0};
    const bool has_heat_map = layout_for_heat_map(findings, &heat_map);
    for (size_t i = 0; i < G_N_ELEMENTS(subjects); i++) {
        if (!is_worth_drawing(findings, subjects[i].metric))
            continue;
        add_figure(page, &chart, &subjects[i], false);
        if (has_heat_map)
            add_figure(page, &heat_map, &subjects[i], true);
    }
    layout_clear(&chart);
    layout_clear(&heat_map);
}

typedef struct {
    size_t metric;
    const char *head;
} Column;

static const Column all_columns[] = {
    {FIGURE_ENERGY, "#Energy (J)"},
    {FIGURE_ENERGY_ABOVE_IDLE, "#Above idle (J)"},
    {METRIC_COMPARABLE_ENERGY, "#Above idle, longest horizon (J)"},
    {FIGURE_LOWER_BOUND, "#Bound (J)"},
    {FIGURE_RATIO, "#Ratio"},
    {FIGURE_TIGHT_RATIO, "#Tight ratio"},
    {FIGURE_RELAXED_RATIO, "#Relaxed ratio"},
    {FIGURE_GUARANTEE, "#Guarantee"},
    {FIGURE_DEADLINE_MISSES, "#Misses"},
    {METRIC_RELATIVE_ENERGY, "#Relative energy"},
    {FIGURE_MEAN_WAIT, "#Mean wait (s)"},
    {FIGURE_MEAN_BOUNDED_SLOWDOWN, "#Slowdown"},
};

static void put_estimate(GString *html, Estimate estimate)
{
    put(html, "<td class='n'>%s", number_brief(estimate.mean).text);
    if (estimate.margin > 1e-9 * fabs(estimate.mean))
        put(html, " <small>± %s</small>", number_brief(round_to_digits(estimate.margin, 2)).text);
    put(html, "</td>");
}

static void add_row(Page *page, const Findings *findings, const Column *columns, size_t point)
{
    const AxisSet axes = ~space_seed_axes(&findings->space);
    const SweepRow *worst = means_worst_row(findings, point);
    const size_t ok = means_replications(findings, point);
    put(page->html, "<tr class='%s'>", cell_status_name(worst->status));
    for (size_t i = 0; i < findings->space.axis_count; i++)
        if (axes & AXIS_BIT(i))
            put_element(page->html, "td", axis_label(&findings->space.axes[i], point));
    for (const Column *column = columns; column->head; column++)
        put_estimate(page->html, means_estimate(findings, point, column->metric));
    put(page->html, "<td title='");
    put_text(page->html, worst->message ? worst->message : "", 200);
    if (ok > 0 && worst->status != CELL_OK)
        put(page->html, "'>only %zu ok</td></tr>\n", ok);
    else
        put(page->html, "'>%s</td></tr>\n", cell_status_name(worst->status));
}

static void add_table(Page *page, const Findings *findings)
{
    const Space *space = &findings->space;
    const AxisSet seeds = space_seed_axes(space);
    const char *heads[MAX_SWEEP_AXES + G_N_ELEMENTS(all_columns) + 2] = {NULL};
    size_t count = 0;
    for (size_t i = 0; i < space->axis_count; i++)
        if (!(seeds & AXIS_BIT(i)))
            heads[count++] = space->axes[i].key;
    Column columns[G_N_ELEMENTS(all_columns) + 1] = {{0}};
    for (size_t i = 0, shown = 0; i < G_N_ELEMENTS(all_columns); i++)
        if (findings_call_for(findings, all_columns[i].metric)) {
            columns[shown++] = all_columns[i];
            heads[count++] = all_columns[i].head;
        }
    heads[count] = "Status";
    put_element(page->html, "h2", seeds ? "Means, with 95% confidence intervals" : "Results");
    page_begin_table(page, heads);
    const size_t points = space_count(space, ~seeds);
    for (size_t i = 0; i < MIN(points, MAX_ROWS); i++)
        add_row(page, findings, columns, space_cell(space, ~seeds, i));
    page_end_table(page, MIN(points, MAX_ROWS), points, seeds ? "means.csv" : "results.csv");
}

bool report_sweep(Folder *folder, const Findings *findings, GError **error)
{
    g_autoptr(GPtrArray) failures = findings_messages(findings, CELL_FAILED);
    g_autoptr(GPtrArray) refusals = findings_messages(findings, CELL_INAPPLICABLE);
    g_autoptr(GPtrArray) warnings = findings_warnings(findings);
    Page page = begin(folder, findings);
    add_cards(&page, findings);
    page_add_messages(&page, "Failed cells", failures);
    page_add_messages(&page, "Warnings", warnings);
    add_figures(&page, findings);
    add_table(&page, findings);
    page_add_messages(&page, "Inapplicable cells", refusals);
    return page_finish(&page, error);
}
