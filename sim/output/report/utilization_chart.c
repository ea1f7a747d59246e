#include "output/report/utilization_chart.h"

#define MAX_BARS 128

static double percent_busy(const Measurement *measurement, size_t first, size_t end)
{
    double busy = 0;
    for (size_t processor = first; processor < end; processor++)
        busy += measurement->processors[processor].busy_time;
    return 100 * busy / (double)(end - first) / measurement->totals.horizon_length;
}

GString *utilization_chart_draw(const Measurement *measurement, size_t processors)
{
    const Box plot = {PLOT_LEFT, 46, PLOT_WIDTH, 150};
    GString *svg = svg_create(plot.y + plot.height + 50, "Utilization by processor");
    const Scale x = {-0.5, (double)processors - 0.5, plot.x, plot.x + plot.width, .whole = true};
    const Scale y = {.high = 100, .from = plot.y + plot.height, .to = plot.y};
    svg_y_ticks(svg, plot, &y, true);
    svg_y_title(svg, plot, "Busy (% of horizon)");

    const size_t per_bar = (processors + MAX_BARS - 1) / MAX_BARS;
    for (size_t first = 0; first < processors; first += per_bar) {
        const size_t end = MIN(first + per_bar, processors);
        const double left = scale_at(&x, (double)first - 0.5);
        const double width = scale_at(&x, (double)end - 0.5) - left;
        const double top = scale_at(&y, percent_busy(measurement, first, end));
        svg_rect(svg, (Box){left + 0.1 * width, top, 0.8 * width, y.from - top}, "#56a0d3");
    }
    const double mean = 100 * measurement->totals.utilization;
    g_autofree char *mean_label = g_strdup_printf("mean %.1f%%", mean);
    svg_mean_line(svg, plot, scale_at(&y, mean), mean_label);

    g_autofree char *grouped = g_strdup_printf("Processor (each bar is the mean of %zu)", per_bar);
    svg_x_ticks(svg, plot, &x);
    svg_x_title(svg, plot, per_bar > 1 ? grouped : "Processor");
    svg_frame(svg, plot);
    return svg;
}
