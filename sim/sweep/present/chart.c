#include "sweep/present/chart.h"

#include "sweep/present/chart_marks.h"

#define LEGEND_TOP 52
#define LEGEND_LINE 20
#define LABEL_WIDTH 320
#define LOG_SPREAD 6 /* beyond it, the better algorithms would crowd together at the bottom */

static void survey_place(Chart *chart, size_t x, Extent *means, Extent *intervals)
{
    double first_reference = NAN;
    size_t with_value = 0;
    for (size_t series = 0; series < chart->layout->series.count; series++) {
        const Estimate value = chart_estimate(chart, series, x, chart->subject->metric);
        const double reference = chart_estimate(chart, series, x, chart->subject->reference).mean;
        if (isnan(value.mean))
            continue;
        extent_add(means, value.mean);
        extent_add(means, reference);
        extent_add(intervals, value.mean - value.margin);
        extent_add(intervals, value.mean + value.margin);
        first_reference = with_value++ == 0 ? reference : first_reference;
        chart->has_values[series] = true;
        chart->has_reference |= !isnan(reference);
        chart->has_hollow |= chart_is_hollow(chart, series, x);
        chart->reference_is_shared &= references_agree(reference, first_reference);
    }
}

/* All panels share the scale. Bars start at zero, and an interval passes it only where a mean does.
 */
static void choose_y_scale(Chart *chart)
{
    Extent extent = EXTENT_EMPTY;
    Extent intervals = EXTENT_EMPTY;
    for (chart->panel = 0; chart->panel < chart->layout->panels.count; chart->panel++)
        for (size_t x = 0; x < chart->layout->x.count; x++)
            survey_place(chart, x, &extent, &intervals);
    const bool log = chart->layout->numeric_x && extent_is_wider(extent, LOG_SPREAD);
    extent_add(&extent, intervals.high);
    if (extent.low < 0)
        extent_add(&extent, intervals.low);
    else if (isfinite(intervals.low))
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

/* At the values themselves if their labels fit; else at round numbers, or cut short. */
static void draw_x_labels(const Chart *chart, Box plot)
{
    const Layout *layout = chart->layout;
    double room = plot.width;
    double widest = 0;
    for (size_t x = 0; x < layout->x.count; x++) {
        room = x > 0 ? fmin(room, chart_x(chart, x) - chart_x(chart, x - 1)) : room;
        widest = fmax(widest, svg_text_width(axis_label(layout->x_axis, layout->x.cells[x])));
    }
    if (layout->numeric_x && widest + 10 > room) {
        svg_x_ticks(chart->svg, plot, &chart->x);
        return;
    }
    for (size_t x = 0; x < layout->x.count; x++)
        svg_tick(chart->svg, chart_x(chart, x), plot.y + plot.height,
                 axis_label(layout->x_axis, layout->x.cells[x]), room);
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
    if (layout->x_axis)
        draw_x_labels(chart, plot);
    (layout->numeric_x ? chart_draw_curves : chart_draw_bars)(chart);
}

/* Place a label after room for its symbol, and return where the symbol goes. */
static Box add_legend_entry(GString *svg, Box *pen, double symbol_width, const char *label)
{
    const double width = symbol_width + fmin(svg_text_width(label), LABEL_WIDTH);
    if (pen->x + width > FIGURE_WIDTH - 12)
        *pen = (Box){.x = 12, .y = pen->y + LEGEND_LINE};
    const Box symbol = {pen->x, pen->y - 4.5, symbol_width - 6, 0};
    svg_text_within(svg, pen->x + symbol_width, pen->y, symbol_width > 0 ? TEXT_START : TEXT_MUTED,
                    label, LABEL_WIDTH);
    pen->x += width + 14;
    return symbol;
}

static void draw_series_legend(GString *svg, const Chart *chart, Box *pen)
{
    const Layout *layout = chart->layout;
    add_legend_entry(svg, pen, 0, layout->series_axis->key);
    for (size_t series = 0; series < layout->series.count; series++) {
        g_autofree char *label =
            g_strconcat(axis_label(layout->series_axis, layout->series.cells[series]),
                        chart->has_values[series] ? "" : " (no result)", NULL);
        const Box at = add_legend_entry(svg, pen, 30, label);
        const ColourText colour = colour_of_series(series);
        const double half = layout->numeric_x ? 1 : 5.5;
        svg_rect(svg, (Box){at.x, at.y - half, at.width, 2 * half}, colour.text);
        if (layout->numeric_x)
            chart_draw_marker(svg, series, at.x + at.width / 2, at.y, colour.text, false);
    }
    *pen = (Box){.x = 12, .y = pen->y + LEGEND_LINE};
}

/* Returns where the panels may begin. */
static double draw_legend(GString *svg, const Chart *chart)
{
    const Layout *layout = chart->layout;
    Box pen = {.x = 12, .y = LEGEND_TOP};
    if (layout->series_axis)
        draw_series_legend(svg, chart, &pen);
    if (chart->has_reference) {
        const Box at = add_legend_entry(svg, &pen, 32, chart->subject->reference_name);
        put(svg, "<path d='M%.1f %.1fh%.0f' stroke='" COLOUR_INK "'" DASHED "/>\n", at.x, at.y,
            at.width);
    }
    if (space_count(&layout->findings->space, space_seed_axes(&layout->findings->space)) > 1) {
        const Box at = add_legend_entry(svg, &pen, 15, "95% interval");
        put(svg, "<path d='M%.1f %.1fh8m-4 0v12m-4 0h8' stroke='" COLOUR_INK "'/>\n", at.x,
            at.y - 6);
    }
    if (chart->has_hollow) {
        const Box at = add_legend_entry(svg, &pen, 15, "hollow: deadlines were missed");
        chart_draw_marker(svg, !layout->numeric_x, at.x + 4, at.y, COLOUR_INK, true);
    }
    return pen.y - (pen.x > 12 ? 0 : LEGEND_LINE) + (layout->panels.count > 1 ? 14 : 0);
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
