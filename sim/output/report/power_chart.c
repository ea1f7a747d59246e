#include "output/report/power_chart.h"

#define MAX_EXACT_STEPS 2500
#define BINS PLOT_WIDTH
#define LINE_COLOUR "#0072b2"
#define FILL_COLOUR "#bcdcf0"
#define IDLE_STYLE " stroke='#e69f00' stroke-width='2' stroke-dasharray='2 3'"
#define SLEEP_PLOT_GAP 22
#define SLEEP_PLOT_HEIGHT 70

/* A quantity that holds from each sample until the next. The last sample only marks the end. */
typedef struct {
    const PowerSample *samples;
    size_t count;
    const char *line_colour;
    const char *fill_colour;
} Steps;

typedef struct {
    double mean;
    double peak;
} Bin;

static double mean_power(const Measurement *measurement)
{
    const Totals *totals = &measurement->totals;
    return (totals->energy - totals->switch_energy) / totals->horizon_length;
}

/* Of the whole machine, awake. */
static double idle_power(const Totals *totals)
{
    return (totals->energy - totals->energy_above_idle) / totals->horizon_length;
}

/* Spikes far above the mean would press all else onto the axis of a linear scale. */
static Scale power_scale(const Measurement *measurement)
{
    const double mean = mean_power(measurement);
    Extent extent = EXTENT_EMPTY;
    extent_add(&extent, measurement->totals.peak_power);
    const bool log = extent_wants_log((Extent){mean, extent.high});
    if (measurement->sleep_count > 0 && (!log || idle_power(&measurement->totals) > 0))
        extent_add(&extent, idle_power(&measurement->totals));
    extent_add(&extent, log ? mean / 100 : 0);
    Scale scale = scale_over(extent, log);
    scale_round_out(&scale);
    return scale;
}

static void draw_exact(GString *svg, Steps steps, const Scale *x, const Scale *y)
{
    if (steps.count == 0)
        return;
    put(svg, "<path fill='%s' fill-opacity='.7' stroke='%s' stroke-width='1.3'" UNSTRETCHED " d='",
        steps.fill_colour, steps.line_colour);
    put(svg, "M%.4f %.0f", scale_at(x, steps.samples[0].time), y->from);
    for (size_t i = 0; i < steps.count; i++) {
        const PowerSample sample = steps.samples[i];
        const bool last = i + 1 == steps.count;
        put(svg, "H%.4fV%.1f", scale_at(x, sample.time),
            last ? y->from : scale_at(y, sample.power));
    }
    put(svg, "'/>\n");
}

static void fill_bins(Bin *bins, Steps steps, const Scale *x)
{
    for (size_t i = 0; i + 1 < steps.count; i++) {
        const double value = steps.samples[i].power;
        const double from = scale_at(x, steps.samples[i].time);
        const double to = scale_at(x, steps.samples[i + 1].time);
        for (size_t bin = (size_t)from; bin < BINS && (double)bin < to; bin++) {
            bins[bin].mean += value * (fmin(to, (double)bin + 1) - fmax(from, (double)bin));
            bins[bin].peak = fmax(bins[bin].peak, value);
        }
    }
}

static void draw_binned(GString *svg, Steps steps, const Scale *x, const Scale *y)
{
    Bin bins[BINS] = {{0}};
    fill_bins(bins, steps, x);
    put(svg, "<path fill='%s' d='M0 %.0f", steps.fill_colour, y->from);
    for (size_t bin = 0; bin < BINS; bin++)
        put(svg, "V%.1fh1", scale_at(y, bins[bin].peak));
    put(svg, "V%.0f'/>\n<path fill='%s' d='M0 %.0f", y->from, steps.line_colour, y->from);
    for (size_t bin = 0; bin < BINS; bin++)
        put(svg, "V%.1fh1", scale_at(y, bins[bin].mean));
    put(svg, "V%.0f'/>\n", y->from);
}

static void draw_steps(GString *svg, Steps steps, Box plot, const Timeline *timeline,
                       const Scale *y)
{
    const Scale in_layer = {y->low, y->high, plot.height, 0, .log = y->log};
    timeline_open_layer(svg, plot);
    (steps.count > MAX_EXACT_STEPS ? draw_binned : draw_exact)(svg, steps, &timeline->time,
                                                               &in_layer);
    put(svg, "</svg>\n");
}

static void draw_key(GString *svg, double x, const char *colour, const char *label)
{
    svg_rect(svg, (Box){x, 16, 16, 11}, colour);
    svg_text(svg, x + 22, 26, TEXT_MUTED, label);
}

static gint by_time(gconstpointer left, gconstpointer right)
{
    const double a = ((const PowerSample *)left)->time;
    const double b = ((const PowerSample *)right)->time;
    return (a > b) - (a < b);
}

/* Samples of how many processors are asleep. */
static GArray *count_asleep(const Measurement *measurement)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(PowerSample));
    for (size_t i = 0; i < measurement->sleep_count; i++) {
        const SleepStretch *stretch = &measurement->sleep[i];
        const double count = stretch->processors.count;
        const PowerSample changes[] = {{stretch->start, count}, {stretch->end, -count}};
        if (stretch->state == DVFS_ASLEEP)
            g_array_append_vals(samples, changes, G_N_ELEMENTS(changes));
    }
    g_array_sort(samples, by_time);
    PowerSample *all = (PowerSample *)samples->data;
    guint kept = 0;
    double asleep = 0;
    for (guint i = 0; i < samples->len; i++) {
        asleep += all[i].power;
        if (i + 1 == samples->len || all[i + 1].time > all[i].time)
            all[kept++] = (PowerSample){all[i].time, asleep};
    }
    return g_array_set_size(samples, kept);
}

static void draw_asleep(GString *svg, const Results *results, const Timeline *timeline, Box plot)
{
    g_autoptr(GArray) samples = count_asleep(results->measurement);
    const Scale y = {.high = (double)results->workload->processors,
                     .from = plot.y + plot.height,
                     .to = plot.y,
                     .whole = true};
    svg_y_ticks(svg, plot, &y, true);
    svg_y_title(svg, plot, "Asleep");
    put(svg, "<g class='asleep'>\n");
    draw_steps(
        svg, (Steps){(const PowerSample *)samples->data, samples->len, COLOUR_MUTED, COLOUR_ASLEEP},
        plot, timeline, &y);
    put(svg, "</g>\n");
}

/* Only sleep takes the draw below this line. */
static void draw_idle_level(GString *svg, const Totals *totals, Box plot, const Scale *y)
{
    put(svg, "<path class='idle' d='M%.1f %.1fh%.0fM270 22h22'" IDLE_STYLE "/>\n", plot.x,
        scale_at(y, idle_power(totals)), plot.width);
    svg_text(svg, 298, 26, TEXT_MUTED, "all awake and idle");
}

static void draw_power(GString *svg, const Measurement *measurement, const Timeline *timeline,
                       Box plot)
{
    Scale y = power_scale(measurement);
    y.from = plot.y + plot.height;
    y.to = plot.y;
    svg_y_ticks(svg, plot, &y, true);
    svg_y_title(svg, plot, y.log ? "Power (W, log scale)" : "Power (W)");
    draw_steps(svg, (Steps){measurement->power, measurement->power_count, LINE_COLOUR, FILL_COLOUR},
               plot, timeline, &y);
    if (measurement->power_count > MAX_EXACT_STEPS) {
        draw_key(svg, 440, FILL_COLOUR, "peak per interval");
        draw_key(svg, 595, LINE_COLOUR, "mean per interval");
    }
    if (measurement->sleep_count > 0)
        draw_idle_level(svg, &measurement->totals, plot, &y);
    g_autofree char *mean =
        g_strdup_printf("mean %s", number_amount(mean_power(measurement), "W").text);
    svg_mean_line(svg, plot, scale_at(&y, mean_power(measurement)), mean);
}

GString *power_chart_draw(const Results *results, const Timeline *timeline)
{
    const Box power = {PLOT_LEFT, 46, PLOT_WIDTH, 180};
    const Box asleep = {PLOT_LEFT, power.y + power.height + SLEEP_PLOT_GAP, PLOT_WIDTH,
                        SLEEP_PLOT_HEIGHT};
    const bool slept = results->measurement->sleep_count > 0;
    const Box lowest = slept ? asleep : power;
    GString *svg = svg_create(lowest.y + lowest.height + 50, "Power of the whole machine");
    draw_power(svg, results->measurement, timeline, power);
    if (slept) {
        svg_frame(svg, power);
        draw_asleep(svg, results, timeline, asleep);
    }
    timeline_draw_axis(svg, timeline, lowest);
    return svg;
}
