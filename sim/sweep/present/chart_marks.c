#include "sweep/present/chart_marks.h"

#define MAX_MARKERS 30
#define DASH_PERIOD 10
#define WIDEST_BAR 90

Estimate chart_estimate(const Chart *chart, size_t series, size_t x, size_t metric)
{
    const Layout *layout = chart->layout;
    const size_t point =
        layout->panels.cells[chart->panel] + layout->series.cells[series] + layout->x.cells[x];
    return metric == NO_METRIC ? (Estimate){NAN, NAN}
                               : means_estimate(layout->findings, point, metric);
}

bool chart_is_hollow(const Chart *chart, size_t series, size_t x)
{
    return chart->subject->metric != FIGURE_DEADLINE_MISSES &&
           chart_estimate(chart, series, x, FIGURE_DEADLINE_MISSES).mean > 0;
}

double chart_x(const Chart *chart, size_t x)
{
    const Layout *layout = chart->layout;
    return scale_at(&chart->x, layout->numeric_x ? axis_number(layout->x_axis, layout->x.cells[x])
                                                 : (double)x);
}

bool references_agree(double one, double other)
{
    return fabs(one - other) <= 1e-3 * fabs(one) || (isnan(one) && isnan(other));
}

static double reference_at(const Chart *chart, size_t series, size_t x)
{
    return chart_estimate(chart, series, x, chart->subject->reference).mean;
}

void chart_draw_marker(GString *svg, size_t shape, double x, double y, const char *colour,
                       bool hollow)
{
    static const char *const shapes[] = {"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0",
                                         "m-3-3h6v6h-6z", "m0-4.4l4.2 7.2h-8.4z",
                                         "m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z", "m0 4.4l4.2-7.2h-8.4z"};
    put(svg, "<path d='M%.1f %.1f%s' fill='%s' stroke='%s' stroke-width='1.3'/>\n", x, y,
        shapes[shape % G_N_ELEMENTS(shapes)], hollow ? "#fff" : colour, colour);
}

static void draw_interval(const Chart *chart, double x, Estimate value, const char *colour)
{
    const double top = scale_at(&chart->y, value.mean + value.margin);
    const double bottom = scale_at(&chart->y, value.mean - value.margin);
    if (value.margin > 0 && bottom - top > 1)
        put(chart->svg, "<path class='interval' d='M%.1f %.1fh8m-4 0V%.1fm-4 0h8' stroke='%s'/>\n",
            x - 4, top, bottom, colour);
}

/* End a path with its data. The line breaks where a value is missing. */
static void put_line(const Chart *chart, size_t series, size_t metric)
{
    bool broken = true;
    put(chart->svg, " d='");
    for (size_t x = 0; x < chart->layout->x.count; x++) {
        const double value = chart_estimate(chart, series, x, metric).mean;
        if (!isnan(value))
            put(chart->svg, "%c%.1f %.1f", broken ? 'M' : 'L', chart_x(chart, x),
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
    put_line(chart, series, chart->subject->metric);
    for (size_t x = 0; x < count; x++) {
        const Estimate value = chart_estimate(chart, series, x, chart->subject->metric);
        if (isnan(value.mean))
            continue;
        draw_interval(chart, chart_x(chart, x), value, colour.text);
        if (x % ((count - 1) / MAX_MARKERS + 1) == 0)
            chart_draw_marker(chart->svg, series, chart_x(chart, x),
                              scale_at(&chart->y, value.mean), colour.text,
                              chart_is_hollow(chart, series, x));
    }
}

/* How many of the first `count` series have the same reference as `series`. */
static size_t count_twins(const Chart *chart, size_t series, size_t count)
{
    size_t twins = 0;
    for (size_t other = 0; other < count; other++) {
        bool same = true;
        for (size_t x = 0; same && x < chart->layout->x.count; x++)
            same = references_agree(reference_at(chart, series, x), reference_at(chart, other, x));
        twins += same;
    }
    return twins;
}

/* Series with one reference take turns at its dashes, so that none hides another. */
static void draw_reference(const Chart *chart, size_t series)
{
    const size_t period = DASH_PERIOD * count_twins(chart, series, chart->layout->series.count);
    const ColourText colour = colour_of_series(series);
    put(chart->svg,
        "<path class='reference' fill='none' stroke='%s' stroke-width='1.7' "
        "stroke-dasharray='6 %zu' stroke-dashoffset='%zu'",
        chart->reference_is_shared ? COLOUR_INK : colour.text, period - 6,
        DASH_PERIOD * count_twins(chart, series, series));
    put_line(chart, series, chart->subject->reference);
}

void chart_draw_curves(const Chart *chart)
{
    for (size_t series = 0; chart->has_reference && series < chart->layout->series.count; series++)
        draw_reference(chart, series);
    for (size_t series = 0; series < chart->layout->series.count; series++)
        draw_curve(chart, series);
}

static void draw_bar(const Chart *chart, size_t series, size_t x, double middle, double width)
{
    const Estimate value = chart_estimate(chart, series, x, chart->subject->metric);
    const double reference = reference_at(chart, series, x);
    const double zero = scale_at(&chart->y, 0);
    const double top = scale_at(&chart->y, isnan(value.mean) ? 0 : value.mean);
    const ColourText colour = colour_of_series(series);
    put(chart->svg,
        "<path d='M%.1f %.1fV%.1fh%.1fV%.1f' fill='%s' fill-opacity='%s' stroke='%s' "
        "stroke-width='1.5'/>\n",
        middle - 0.44 * width, zero, top, 0.88 * width, zero, colour.text,
        chart_is_hollow(chart, series, x) ? ".2" : ".9", isnan(value.mean) ? "none" : colour.text);
    draw_interval(chart, middle, value, COLOUR_INK);
    if (!isnan(reference))
        put(chart->svg,
            "<path class='reference' d='M%.1f %.1fh%.1f' stroke='" COLOUR_INK "'" DASHED "/>\n",
            middle - width / 2, scale_at(&chart->y, reference), width);
    const NumberText label = number_brief(value.mean);
    const double above =
        fmin(fmin(top, zero), scale_at(&chart->y, value.mean + fmax(value.margin, 0)));
    if (0.85 * svg_text_width(label.text) < width)
        svg_text(chart->svg, middle, above - 5, TEXT_MIDDLE " font-size='11'", label.text);
}

void chart_draw_bars(const Chart *chart)
{
    const Layout *layout = chart->layout;
    const double count = (double)layout->series.count;
    const double slot = (chart->x.to - chart->x.from) / (double)layout->x.count;
    const double width = fmin(0.8 * slot / count, WIDEST_BAR);
    for (size_t x = 0; x < layout->x.count; x++)
        for (size_t series = 0; series < layout->series.count; series++)
            draw_bar(chart, series, x,
                     chart_x(chart, x) + width * ((double)series - (count - 1) / 2), width);
}
