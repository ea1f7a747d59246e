/* A sweep's metric as curves over a numeric key, or as bars over any other. */
#include "output/report/layout.h"

#define LEGEND_TOP 52
#define LEGEND_LINE 20
#define LABEL_WIDTH 260
#define MAX_MARKERS 30
#define DASHED " fill='none' stroke-width='1.5' stroke-dasharray='6 4'"

typedef struct {
    GString *svg;
    const Layout *layout;
    const Subject *subject;
    bool has_reference;
    bool reference_is_shared; /* by all the series that have it, so it is drawn once, in ink */
    Scale x;
    Scale y;
    size_t panel;
} Chart;

static Estimate estimate_at(const Chart *chart, size_t series, size_t x, size_t metric)
{
    const Layout *layout = chart->layout;
    const size_t point =
        layout->panels.cells[chart->panel] + layout->series.cells[series] + layout->x.cells[x];
    return metric == NO_METRIC ? (Estimate){NAN, NAN}
                               : means_estimate(layout->table, point, metric);
}

/* The reference of the first series that has one. */
static double shared_reference(const Chart *chart, size_t x)
{
    double value = NAN;
    for (size_t series = 0; series < chart->layout->series.count && isnan(value); series++)
        value = estimate_at(chart, series, x, chart->subject->reference).mean;
    return value;
}

static void survey_place(Chart *chart, size_t x, Extent *means, Extent *intervals)
{
    const double shared = shared_reference(chart, x);
    for (size_t series = 0; series < chart->layout->series.count; series++) {
        const Estimate value = estimate_at(chart, series, x, chart->subject->metric);
        const double reference = estimate_at(chart, series, x, chart->subject->reference).mean;
        extent_add(means, value.mean);
        extent_add(means, reference);
        extent_add(intervals, value.mean - value.margin);
        extent_add(intervals, value.mean + value.margin);
        chart->has_reference = chart->has_reference || !isnan(reference);
        if (fabs(reference - shared) > 1e-4 * fabs(shared))
            chart->reference_is_shared = false;
    }
}

/* All panels share the scale. No metric drawn here is negative, and bars rise from zero. */
static void choose_y_scale(Chart *chart)
{
    Extent extent = EXTENT_EMPTY;
    Extent intervals = EXTENT_EMPTY;
    for (chart->panel = 0; chart->panel < chart->layout->panels.count; chart->panel++)
        for (size_t x = 0; x < chart->layout->x.count; x++)
            survey_place(chart, x, &extent, &intervals);
    const bool log = chart->layout->numeric_x && extent_wants_log(extent);
    extent_add(&extent, intervals.high);
    if (isfinite(intervals.low))
        extent_add(&extent, fmax(intervals.low, log ? extent.low / 2 : 0));
    if (!chart->layout->numeric_x || (!log && extent.low < extent.high / 8))
        extent_add(&extent, 0);
    chart->y = scale_over(extent, log);
    scale_round_out(&chart->y);
}

static void choose_x_scale(Chart *chart)
{
    const Layout *layout = chart->layout;
    const size_t last = layout->x.count - 1;
    if (!layout->numeric_x) {
        chart->x = (Scale){.low = -0.5, .high = (double)last + 0.5};
        return;
    }
    Extent extent = EXTENT_EMPTY;
    bool whole = true;
    for (size_t x = 0; x <= last; x++) {
        const double value = axis_number(layout->x_axis, layout->x.cells[x]);
        extent_add(&extent, value);
        whole = whole && value == floor(value);
    }
    const double middle = axis_number(layout->x_axis, layout->x.cells[last / 2]);
    chart->x = scale_over(extent, extent_wants_log(extent) && middle < extent.high / 4);
    chart->x.whole = whole;
}

static double x_at(const Chart *chart, size_t x)
{
    const Layout *layout = chart->layout;
    return scale_at(&chart->x, layout->numeric_x ? axis_number(layout->x_axis, layout->x.cells[x])
                                                 : (double)x);
}

/* Shapes tell the series apart in grey print, too. */
static void draw_marker(GString *svg, size_t series, double x, double y)
{
    static const char *const shapes[] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z",
                                         "m0-5l5 8.5h-10z", "m0-5l5 5-5 5-5-5z", "m0 5l5-8.5h-10z"};
    put(svg, "<path d='M%.1f %.1f%s' fill='%s' stroke='#fff' stroke-width='.7'/>\n", x, y,
        shapes[series % G_N_ELEMENTS(shapes)], colour_of_series(series).text);
}

static void draw_interval(const Chart *chart, double x, Estimate value, const char *colour)
{
    const double top = scale_at(&chart->y, value.mean + value.margin);
    const double bottom = scale_at(&chart->y, value.mean - value.margin);
    if (value.margin > 0 && bottom - top > 1)
        put(chart->svg, "<path class='interval' d='M%.1f %.1fh8m-4 0V%.1fm-4 0h8' stroke='%s'/>\n",
            x - 4, top, bottom, colour);
}

/* The path's data; the line breaks where a value is missing. */
static void put_line(const Chart *chart, size_t series, size_t metric, bool shared)
{
    bool broken = true;
    put(chart->svg, " d='");
    for (size_t x = 0; x < chart->layout->x.count; x++) {
        const double value =
            shared ? shared_reference(chart, x) : estimate_at(chart, series, x, metric).mean;
        if (!isnan(value))
            put(chart->svg, "%c%.1f %.1f", broken ? 'M' : 'L', x_at(chart, x),
                scale_at(&chart->y, value));
        broken = isnan(value);
    }
    put(chart->svg, "'/>\n");
}

static void draw_curve(const Chart *chart, size_t series)
{
    const ColourText colour = colour_of_series(series);
    const size_t count = chart->layout->x.count;
    put(chart->svg, "<path class='curve' fill='none' stroke='%s' stroke-width='2'", colour.text);
    put_line(chart, series, chart->subject->metric, false);
    for (size_t x = 0; x < count; x++) {
        const Estimate value = estimate_at(chart, series, x, chart->subject->metric);
        if (isnan(value.mean))
            continue;
        draw_interval(chart, x_at(chart, x), value, colour.text);
        if (x % (count / MAX_MARKERS + 1) == 0)
            draw_marker(chart->svg, series, x_at(chart, x), scale_at(&chart->y, value.mean));
    }
}

static void draw_reference_curves(const Chart *chart)
{
    const bool shared = chart->reference_is_shared;
    for (size_t series = 0; series < (shared ? 1 : chart->layout->series.count); series++) {
        const ColourText colour = colour_of_series(series);
        put(chart->svg, "<path class='reference' stroke='%s'" DASHED,
            shared ? COLOUR_INK : colour.text);
        put_line(chart, series, chart->subject->reference, shared);
    }
}

static void draw_bar(const Chart *chart, size_t series, size_t x)
{
    const double count = (double)chart->layout->series.count;
    const double slot = (chart->x.to - chart->x.from) / (double)chart->layout->x.count;
    const double width = fmin(0.8 * slot / count, 90);
    const double middle = x_at(chart, x) + width * ((double)series - (count - 1) / 2);
    const Estimate value = estimate_at(chart, series, x, chart->subject->metric);
    const double reference = estimate_at(chart, series, x, chart->subject->reference).mean;
    const double top = isnan(value.mean) ? chart->y.from : scale_at(&chart->y, value.mean);
    svg_rect(chart->svg, (Box){middle - 0.46 * width, top, 0.92 * width, chart->y.from - top},
             colour_of_series(series).text);
    draw_interval(chart, middle, value, COLOUR_INK);
    if (!isnan(reference))
        put(chart->svg,
            "<path class='reference' d='M%.1f %.1fh%.1f' stroke='" COLOUR_INK "'" DASHED "/>\n",
            middle - width / 2, scale_at(&chart->y, reference), width);
    const NumberText label = number_brief(value.mean);
    const double above = fmin(top, scale_at(&chart->y, value.mean + value.margin));
    if (0.85 * svg_text_width(label.text) < width)
        svg_text(chart->svg, middle, above - 5, TEXT_MIDDLE " font-size='11'", label.text);
}

static void draw_bars(const Chart *chart, Box plot)
{
    const Layout *layout = chart->layout;
    for (size_t x = 0; x < layout->x.count; x++) {
        for (size_t series = 0; series < layout->series.count; series++)
            draw_bar(chart, series, x);
        if (layout->x_axis)
            svg_text_within(chart->svg, x_at(chart, x), plot.y + plot.height + 18,
                            TEXT_MIDDLE TEXT_MUTED, axis_label(layout->x_axis, layout->x.cells[x]),
                            plot.width / (double)layout->x.count);
    }
}

static void draw_panel(Chart *chart, Box plot)
{
    const Layout *layout = chart->layout;
    const double inset = layout->numeric_x ? 14 : 0;
    chart->x.from = plot.x + inset;
    chart->x.to = plot.x + plot.width - inset;
    chart->y.from = plot.y + plot.height;
    chart->y.to = plot.y;
    g_autofree char *y_title =
        g_strconcat(chart->subject->axis_title, chart->y.log ? ", log scale" : "", NULL);
    layout_draw_panel_title(chart->svg, layout, chart->panel, plot);
    svg_y_ticks(chart->svg, plot, &chart->y, true);
    svg_y_title(chart->svg, plot, y_title);
    svg_x_title(chart->svg, plot, layout->x_axis ? layout->x_axis->key : "all replications");
    svg_frame(chart->svg, plot);
    if (!layout->numeric_x) {
        draw_bars(chart, plot);
        return;
    }
    svg_x_ticks(chart->svg, plot, &chart->x);
    for (size_t series = 0; series < layout->series.count; series++)
        draw_curve(chart, series);
    if (chart->has_reference)
        draw_reference_curves(chart);
}

/* Place a label after room for its symbol, and return where the symbol goes. */
static Box add_legend_entry(GString *svg, Box *pen, double symbol_width, const char *label)
{
    const double width = symbol_width + fmin(svg_text_width(label), LABEL_WIDTH);
    if (pen->x + width > FIGURE_WIDTH - 12)
        *pen = (Box){.x = 12, .y = pen->y + LEGEND_LINE};
    const Box symbol = {pen->x, pen->y - 4.5, symbol_width - 6, 0};
    svg_text_within(svg, pen->x + symbol_width, pen->y, symbol_width ? TEXT_START : TEXT_MUTED,
                    label, LABEL_WIDTH);
    pen->x += width + (symbol_width ? 14 : 0);
    return symbol;
}

static void draw_series_symbol(GString *svg, const Layout *layout, size_t series, Box at)
{
    const double half = layout->numeric_x ? 1 : 5.5;
    svg_rect(svg, (Box){at.x, at.y - half, at.width, 2 * half}, colour_of_series(series).text);
    if (layout->numeric_x)
        draw_marker(svg, series, at.x + at.width / 2, at.y);
}

/* Returns where the panels may begin. */
static double draw_legend(GString *svg, const Chart *chart)
{
    const Layout *layout = chart->layout;
    Box pen = {.x = 12, .y = LEGEND_TOP};
    if (layout->series_axis)
        add_legend_entry(svg, &pen, 0, layout->series_axis->key);
    for (size_t series = 0; layout->series_axis && series < layout->series.count; series++) {
        const char *label = axis_label(layout->series_axis, layout->series.cells[series]);
        draw_series_symbol(svg, layout, series, add_legend_entry(svg, &pen, 30, label));
    }
    if (chart->has_reference) {
        const Box at = add_legend_entry(svg, &pen, 32, chart->subject->reference_name);
        put(svg, "<path d='M%.1f %.1fh%.0f' stroke='" COLOUR_INK "'" DASHED "/>\n", at.x, at.y,
            at.width);
    }
    if (grid_count(&layout->table->grid, grid_seed_axes(&layout->table->grid)) > 1) {
        const Box at = add_legend_entry(svg, &pen, 15, "95% interval");
        put(svg, "<path d='M%.1f %.1fh8m-4 0v12m-4 0h8' stroke='" COLOUR_INK "'/>\n", at.x,
            at.y - 6);
    }
    return svg->len > 0 ? pen.y + 4 : LEGEND_TOP - LEGEND_LINE;
}

GString *chart_draw(const Layout *layout, const Subject *subject)
{
    Chart chart = {.layout = layout, .subject = subject, .reference_is_shared = true};
    choose_x_scale(&chart);
    choose_y_scale(&chart);
    g_autoptr(GString) legend = g_string_new(NULL);
    const double top = draw_legend(legend, &chart);
    const double height = layout->panels.count == 1 ? 400 : 320;
    chart.svg = svg_create(layout_bottom(layout, top, height), subject->title);
    g_string_append(chart.svg, legend->str);
    for (chart.panel = 0; chart.panel < layout->panels.count; chart.panel++)
        draw_panel(&chart, layout_plot(layout, chart.panel, top, height));
    return chart.svg;
}
