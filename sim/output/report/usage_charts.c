#include "output/report/usage_charts.h"

#define MAX_EXACT_SAMPLES 2500
#define BINS PLOT_WIDTH
#define MAX_BARS 128
#define LINE_COLOUR "#0072b2"
#define FILL_COLOUR "#bcdcf0"

typedef struct {
    double mean;
    double peak;
} Bin;

static double mean_power(const Measurement *measurement)
{
    const Totals *totals = &measurement->totals;
    return (totals->energy - totals->switch_energy) / totals->horizon_length;
}

/* Spikes far above the mean would press all else onto the axis of a linear scale. */
static Scale power_scale(const Measurement *measurement)
{
    const double mean = mean_power(measurement);
    Extent extent = EXTENT_EMPTY;
    extent_add(&extent, measurement->totals.peak_power);
    const bool log = extent_wants_log((Extent){mean, extent.high});
    extent_add(&extent, log ? mean / 100 : 0);
    Scale scale = scale_over(extent, log);
    scale_round_out(&scale);
    return scale;
}

static void draw_exact(GString *svg, const Measurement *measurement, const Scale *x, const Scale *y)
{
    if (measurement->power_count == 0)
        return;
    put(svg, "<path fill='" FILL_COLOUR "' fill-opacity='.7' stroke='" LINE_COLOUR
             "' stroke-width='1.3'" UNSTRETCHED " d='");
    put(svg, "M%.4f %.0f", scale_at(x, measurement->power[0].time), y->from);
    for (size_t i = 0; i < measurement->power_count; i++) {
        const PowerSample sample = measurement->power[i];
        const bool last = i + 1 == measurement->power_count;
        put(svg, "H%.4fV%.1f", scale_at(x, sample.time),
            last ? y->from : scale_at(y, sample.power));
    }
    put(svg, "'/>\n");
}

static void fill_bins(Bin *bins, const Measurement *measurement, const Scale *x)
{
    for (size_t i = 0; i + 1 < measurement->power_count; i++) {
        const double power = measurement->power[i].power;
        const double from = scale_at(x, measurement->power[i].time);
        const double to = scale_at(x, measurement->power[i + 1].time);
        for (size_t bin = (size_t)from; bin < BINS && (double)bin < to; bin++) {
            bins[bin].mean += power * (fmin(to, (double)bin + 1) - fmax(from, (double)bin));
            bins[bin].peak = fmax(bins[bin].peak, power);
        }
    }
}

static void draw_binned(GString *svg, const Measurement *measurement, const Scale *x,
                        const Scale *y)
{
    Bin bins[BINS] = {{0}};
    fill_bins(bins, measurement, x);
    put(svg, "<path fill='" FILL_COLOUR "' d='M0 %.0f", y->from);
    for (size_t bin = 0; bin < BINS; bin++)
        put(svg, "V%.1fh1", scale_at(y, bins[bin].peak));
    put(svg, "V%.0f'/>\n<path fill='" LINE_COLOUR "' d='M0 %.0f", y->from, y->from);
    for (size_t bin = 0; bin < BINS; bin++)
        put(svg, "V%.1fh1", scale_at(y, bins[bin].mean));
    put(svg, "V%.0f'/>\n", y->from);
}

static void draw_key(GString *svg, double x, const char *colour, const char *label)
{
    svg_rect(svg, (Box){x, 16, 16, 11}, colour);
    svg_text(svg, x + 22, 26, TEXT_MUTED, label);
}

/* A dashed line across the plot, and its key at the top right. */
static void draw_mean(GString *svg, Box plot, double y, const char *label)
{
    const double key = plot.x + plot.width - svg_text_width(label) - 22;
    put(svg,
        "<path d='M%.1f %.1fh%.0fM%.1f 22h22' stroke='" COLOUR_INK "' stroke-dasharray='6 3'/>\n",
        plot.x, y, plot.width, key);
    svg_text(svg, key + 28, 26, TEXT_MUTED, label);
}

GString *usage_draw_power(const Measurement *measurement, const Timeline *timeline)
{
    const Box plot = {PLOT_LEFT, 46, PLOT_WIDTH, 180};
    GString *svg = svg_create(plot.y + plot.height + 50, "Power of the whole machine");
    Scale y = power_scale(measurement);
    y.from = plot.y + plot.height;
    y.to = plot.y;
    svg_y_ticks(svg, plot, &y, true);
    svg_y_title(svg, plot, y.log ? "Power (W, log scale)" : "Power (W)");

    const bool binned = measurement->power_count > MAX_EXACT_SAMPLES;
    const Scale in_layer = {y.low, y.high, plot.height, 0, .log = y.log};
    timeline_open_layer(svg, plot);
    (binned ? draw_binned : draw_exact)(svg, measurement, &timeline->time, &in_layer);
    put(svg, "</svg>\n");
    if (binned) {
        draw_key(svg, 410, FILL_COLOUR, "peak per interval");
        draw_key(svg, 570, LINE_COLOUR, "mean per interval");
    }
    g_autofree char *mean =
        g_strdup_printf("mean %s", number_amount(mean_power(measurement), "W").text);
    draw_mean(svg, plot, scale_at(&y, mean_power(measurement)), mean);
    timeline_draw_axis(svg, timeline, plot);
    return svg;
}

static double percent_busy(const Measurement *measurement, size_t first, size_t end)
{
    double busy = 0;
    for (size_t processor = first; processor < end; processor++)
        busy += measurement->processors[processor].busy_time;
    return 100 * busy / (double)(end - first) / measurement->totals.horizon_length;
}

GString *usage_draw_utilization(const Measurement *measurement, size_t processors)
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
    draw_mean(svg, plot, scale_at(&y, mean), mean_label);

    g_autofree char *grouped = g_strdup_printf("Processor (each bar is the mean of %zu)", per_bar);
    svg_x_ticks(svg, plot, &x);
    svg_x_title(svg, plot, per_bar > 1 ? grouped : "Processor");
    svg_frame(svg, plot);
    return svg;
}
