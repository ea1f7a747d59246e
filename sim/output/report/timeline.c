#include "output/report/timeline.h"

#define SPEED_SAMPLES 4000
#define LEAST_SAMPLES_TO_CLIP 500
#define OUTLIER_SHARE 0.02

typedef struct {
    double seconds;
    double least_span;
    const char *name;
} TimeUnit;

/* assets/report.js chooses likewise when it zooms. */
static TimeUnit unit_for(double span)
{
    static const TimeUnit units[] = {{86400, 5 * 86400, "days"}, {3600, 5 * 3600, "h"}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (span >= units[i].least_span)
            return units[i];
    return (TimeUnit){1, 0, "s"};
}

static void add_times(Extent *times, const dvfs_schedule *schedule)
{
    for (size_t i = 0; i < schedule->segment_count; i++)
        if (segment_is_drawable(&schedule->segments[i])) {
            extent_add(times, schedule->segments[i].start);
            extent_add(times, schedule->segments[i].end);
        }
}

/* The horizon, less what lies so far from all work that it would squeeze that into a corner. */
static Extent times_of(const Results *results)
{
    Extent times = EXTENT_EMPTY;
    add_times(&times, &results->schedule);
    if (results->measurement)
        add_times(&times, &results->measurement->executed);
    const double reach = times.high - times.low;
    const Extent near =
        reach > 0 ? (Extent){times.low - reach, times.high + reach} : (Extent){-INFINITY, INFINITY};
    for (size_t job = 0; job < results->workload->count; job++) {
        extent_add(&times, fmax(results->workload->jobs[job].release, near.low));
        extent_add(&times, fmin(results->workload->jobs[job].deadline, near.high));
    }
    if (!(times.high > times.low))
        times.high = times.low + fmax(1, fabs(times.low));
    return times;
}

static void survey_speeds(Extent *all, GArray *sample, const dvfs_schedule *schedule)
{
    const size_t stride = schedule->segment_count / SPEED_SAMPLES + 1;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const double speed = schedule->segments[i].speed;
        if (!isnormal(speed) || speed < 0)
            continue;
        extent_add(all, speed);
        if (i % stride == 0)
            g_array_append_val(sample, speed);
    }
}

static gint compare_doubles(gconstpointer left, gconstpointer right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* A few extreme speeds would leave all the others one colour, so they are left beyond the ends. */
static void choose_speed_scale(Timeline *timeline, const Results *results)
{
    g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(double));
    Extent all = EXTENT_EMPTY;
    survey_speeds(&all, sample, &results->schedule);
    if (results->measurement)
        survey_speeds(&all, sample, &results->measurement->executed);
    Extent most = EXTENT_EMPTY;
    if (sample->len >= LEAST_SAMPLES_TO_CLIP) {
        const guint outliers = (guint)(OUTLIER_SHARE * sample->len);
        g_array_sort(sample, compare_doubles);
        extent_add(&most, g_array_index(sample, double, outliers));
        extent_add(&most, g_array_index(sample, double, sample->len - 1 - outliers));
    }
    timeline->speeds_clipped =
        most.high > 1.01 * most.low && all.high / all.low > 2 * most.high / most.low;
    const Extent shown = timeline->speeds_clipped ? most : all;
    timeline->speed = scale_over(shown, extent_wants_log(shown));
}

Timeline timeline_of(const Results *results)
{
    const Extent times = times_of(results);
    Timeline timeline = {.time = {.low = times.low, .high = times.high, .to = PLOT_WIDTH}};
    if (fabs(times.low) > 20 * (times.high - times.low))
        timeline.origin = times.low;
    choose_speed_scale(&timeline, results);
    return timeline;
}

void timeline_draw_axis(GString *svg, const Timeline *timeline, Box box)
{
    const TimeUnit unit = unit_for(timeline->time.high - timeline->time.low);
    const Scale shown = {.low = (timeline->time.low - timeline->origin) / unit.seconds,
                         .high = (timeline->time.high - timeline->origin) / unit.seconds,
                         .from = box.x,
                         .to = box.x + box.width};
    put(svg, "<g class='time-ticks' data-y='%.0f'>\n", box.y + box.height);
    svg_x_ticks(svg, box, &shown);
    put(svg, "</g>\n");
    g_autofree char *title = timeline->origin == 0
                                 ? g_strdup_printf("Time (%s)", unit.name)
                                 : g_strdup_printf("Time after %s (%s)",
                                                   number_format(timeline->origin).text, unit.name);
    svg_x_title(svg, box, title);
    svg_frame(svg, box);
}

void timeline_open_layer(GString *svg, Box box)
{
    put(svg,
        "<svg class='stretch' x='%.0f' y='%.0f' width='%.0f' height='%.0f' "
        "viewBox='0 0 %.0f %.0f' preserveAspectRatio='none'>\n",
        box.x, box.y, box.width, box.height, box.width, box.height);
}
