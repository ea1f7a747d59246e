#include "output/report/gantt.h"

#include "output/report/raster.h"

#define MAX_BOXES 4000
#define MAX_EVENT_BOXES 500
#define MAX_RASTER_ROWS 256
#define LONG_LOG_SEGMENTS 100000
#define MARKS_PER_PIXEL 4
#define PLOT_TOP 76
#define KEY_TOP 46
#define KEY_HEIGHT 11
#define DOWN_STYLE " fill='#52606d'"
#define ASLEEP_STYLE " fill='" COLOUR_ASLEEP "'"
#define SLEEP_CHANGE_STYLE " fill='" COLOUR_SLEEP_CHANGE "'"
#define CAP_STYLE " fill='#e69f00' fill-opacity='.18' stroke='#e69f00' stroke-dasharray='5 3'"

static void find_late_in_plan(Gantt *gantt)
{
    const Workload *workload = gantt->results->workload;
    for (size_t i = 0; i < gantt->schedule->segment_count; i++) {
        const dvfs_segment *segment = &gantt->schedule->segments[i];
        if (segment->job >= workload->count)
            continue;
        const dvfs_job *job = &workload->jobs[segment->job];
        if (segment->end > job->deadline + dvfs_job_time_tolerance(job))
            gantt->late[segment->job] = true;
    }
}

Gantt *gantt_create(const Results *results, const Timeline *timeline, bool executed)
{
    Gantt *gantt = g_new(Gantt, 1);
    *gantt = (Gantt){.results = results,
                     .timeline = timeline,
                     .schedule = executed ? &results->measurement->executed : &results->schedule,
                     .executed = executed,
                     .late = g_new0(bool, results->workload->count)};
    if (!executed)
        find_late_in_plan(gantt);
    for (size_t job = 0; job < results->workload->count; job++) {
        if (executed)
            gantt->late[job] = results->measurement->jobs[job].cause != DVFS_MISS_NONE;
        gantt->any_late = gantt->any_late || gantt->late[job];
    }
    return gantt;
}

void gantt_destroy(Gantt *gantt)
{
    if (gantt)
        g_free(gantt->late);
    g_free(gantt);
}

bool gantt_is_averaged(const Gantt *gantt)
{
    size_t boxes = 0;
    for (size_t i = 0; i < gantt->schedule->segment_count && boxes <= MAX_BOXES; i++)
        boxes += gantt->schedule->segments[i].range_count;
    return boxes > MAX_BOXES;
}

bool gantt_is_late(const Gantt *gantt, size_t job)
{
    return job < gantt->results->workload->count && gantt->late[job];
}

static double processors_of(const Gantt *gantt)
{
    return (double)gantt->results->workload->processors;
}

static double plot_height(const Gantt *gantt)
{
    return CLAMP(processors_of(gantt) * 24, 96, 300);
}

/* In the plot's layer, with processor 0 at the bottom. What is off the machine has no height. */
static Box box_of(const Gantt *gantt, double start, double end, dvfs_range range)
{
    const Scale rows = {.high = processors_of(gantt), .from = plot_height(gantt)};
    const double left = scale_at(&gantt->timeline->time, start);
    const double top = scale_at(&rows, (double)range.first + range.count);
    return (Box){left, top, scale_at(&gantt->timeline->time, end) - left,
                 scale_at(&rows, range.first) - top};
}

static Raster *create_raster(const Gantt *gantt)
{
    /* The page has no room for the jobs of a long log, so zooming has only this image to show. */
    const size_t columns_per_pixel = gantt->schedule->segment_count > LONG_LOG_SEGMENTS ? 4 : 2;
    return raster_create(columns_per_pixel * PLOT_WIDTH,
                         MIN(gantt->results->workload->processors, MAX_RASTER_ROWS));
}

static void add_to_raster(Raster *raster, const Gantt *gantt, Box box, double shade)
{
    const double height = plot_height(gantt);
    raster_add(
        raster,
        (Box){box.x / PLOT_WIDTH, box.y / height, box.width / PLOT_WIDTH, box.height / height},
        shade);
}

static void draw_averaged(GString *svg, const Gantt *gantt)
{
    const dvfs_schedule *schedule = gantt->schedule;
    g_autoptr(Raster) raster = create_raster(gantt);
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        const double shade = scale_at(&gantt->timeline->speed, segment->speed);
        for (size_t r = 0; r < segment->range_count && segment_is_drawable(segment); r++)
            add_to_raster(raster, gantt,
                          box_of(gantt, segment->start, segment->end,
                                 schedule->ranges[segment->first_range + r]),
                          shade);
    }
    raster_draw(raster, svg, PLOT_WIDTH, plot_height(gantt));
}

static const char *hatching_id(const Gantt *gantt)
{
    return gantt->executed ? "executed-late" : "planned-late";
}

static void draw_box(GString *svg, Box box, const char *attributes)
{
    put(svg, "<rect x='%.3f' y='%.2f' width='%.3f' height='%.2f'%s/>\n", box.x, box.y, box.width,
        box.height, attributes);
}

static size_t level_of(const Gantt *gantt, const dvfs_segment *segment)
{
    return ramp_level(scale_at(&gantt->timeline->speed, segment->speed));
}

typedef void Painter(GString *svg, const Gantt *gantt, const dvfs_segment *segment, Box box);

static void paint_speed(GString *svg, const Gantt *gantt, const dvfs_segment *segment, Box box)
{
    const size_t level = level_of(gantt, segment);
    const bool roomy = box.width > 3 && box.height > 2;
    g_autofree char *style =
        g_strdup_printf(" fill='%s' stroke='%s'", colour_text(colour_of_level(level)).text,
                        roomy ? colour_on_level(level) : "none");
    draw_box(svg, box, style);
}

static void paint_if_late(GString *svg, const Gantt *gantt, const dvfs_segment *segment, Box box)
{
    if (gantt_is_late(gantt, segment->job))
        draw_box(svg, box, "");
}

static void paint_id(GString *svg, const Gantt *gantt, const dvfs_segment *segment, Box box)
{
    const char *id = results_job_id(gantt->results, segment->job);
    if (box.height < 13 || box.width < svg_text_width(id) + 4)
        return;
    g_autofree char *ink = g_strdup_printf(" fill='%s'", colour_on_level(level_of(gantt, segment)));
    svg_text(svg, box.x + box.width / 2, box.y + box.height / 2 + 4, ink, id);
}

static void paint_boxes(GString *svg, const Gantt *gantt, Painter *paint)
{
    const dvfs_schedule *schedule = gantt->schedule;
    for (size_t i = 0; i < schedule->segment_count; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        for (size_t r = 0; r < segment->range_count && segment_is_drawable(segment); r++)
            paint(svg, gantt, segment,
                  box_of(gantt, segment->start, segment->end,
                         schedule->ranges[segment->first_range + r]));
    }
}

/* Red alone would not set late jobs off from green ones for every reader. */
static void put_hatching(GString *svg, const Gantt *gantt)
{
    put(svg,
        "<pattern id='%s' width='7' height='7' patternUnits='userSpaceOnUse' "
        "patternTransform='rotate(45)'><rect width='1.4' height='7' fill='#fff' opacity='.5'/>"
        "</pattern>\n",
        hatching_id(gantt));
}

static void draw_jobs(GString *svg, const Gantt *gantt)
{
    put(svg, "<g class='jobs' font-size='11' text-anchor='middle' stroke-width='.6' "
             "stroke-opacity='.6'>\n");
    if (gantt_is_averaged(gantt)) {
        draw_averaged(svg, gantt);
    } else {
        paint_boxes(svg, gantt, paint_speed);
        put(svg,
            "<g class='late' fill='url(#%s)' stroke='" COLOUR_MISS
            "' stroke-width='1.6' stroke-opacity='1'>\n",
            hatching_id(gantt));
        paint_boxes(svg, gantt, paint_if_late);
        put(svg, "</g>\n");
        paint_boxes(svg, gantt, paint_id);
    }
    put(svg, "</g>\n");
}

static size_t sleep_count(const Gantt *gantt)
{
    return gantt->executed ? gantt->results->measurement->sleep_count : 0;
}

static Box sleep_box(const Gantt *gantt, const SleepStretch *stretch)
{
    return box_of(gantt, stretch->start, stretch->end, stretch->processors);
}

static void draw_averaged_sleep(GString *svg, const Gantt *gantt)
{
    const SleepStretch *stretches = gantt->results->measurement->sleep;
    g_autoptr(Raster) raster = create_raster(gantt);
    for (size_t i = 0; i < sleep_count(gantt); i++)
        if (stretches[i].state == DVFS_ASLEEP)
            add_to_raster(raster, gantt, sleep_box(gantt, &stretches[i]), 0);
    raster_draw_overlay(raster, svg, PLOT_WIDTH, plot_height(gantt), COLOUR_ASLEEP_RGB);
}

static void draw_sleep(GString *svg, const Gantt *gantt)
{
    const SleepStretch *stretches = gantt->results->measurement->sleep;
    put(svg, "<g class='sleep'>\n");
    if (sleep_count(gantt) > MAX_BOXES)
        draw_averaged_sleep(svg, gantt);
    else
        for (size_t i = 0; i < sleep_count(gantt); i++)
            draw_box(svg, sleep_box(gantt, &stretches[i]),
                     stretches[i].state == DVFS_ASLEEP ? ASLEEP_STYLE : SLEEP_CHANGE_STYLE);
    put(svg, "</g>\n");
}

/* Draw the outages, or else the speed caps. False when none is in view. */
static bool draw_events(GString *svg, const Gantt *gantt, bool down)
{
    const GArray *events = gantt->results->scenario->execution.events;
    const dvfs_range all = {0, (uint32_t)gantt->results->workload->processors};
    size_t drawn = 0;
    for (guint i = 0; i < events->len; i++) {
        const PlatformEvent *event = &g_array_index(events, PlatformEvent, i);
        const GArray *ranges = event->processors;
        for (guint r = 0; r < MAX(ranges->len, 1) && event->down == down; r++) {
            const Box box = box_of(gantt, event->at, event->until,
                                   ranges->len ? g_array_index(ranges, dvfs_range, r) : all);
            if (box.width > 0 && drawn++ < MAX_EVENT_BOXES)
                draw_box(svg, box, down ? DOWN_STYLE : CAP_STYLE UNSTRETCHED);
        }
    }
    return drawn > 0;
}

/* A tick above the plot at each deadline that was missed, but none that another would hide. */
static void draw_miss_marks(GString *svg, const Gantt *gantt)
{
    const Workload *workload = gantt->results->workload;
    bool marked[MARKS_PER_PIXEL * PLOT_WIDTH + 1] = {false};
    timeline_open_layer(svg, (Box){PLOT_LEFT, PLOT_TOP - 11, PLOT_WIDTH, 9});
    put(svg, "<path class='misses' stroke='" COLOUR_MISS "' stroke-width='2'" UNSTRETCHED " d='");
    for (size_t job = 0; job < workload->count; job++) {
        const double x = scale_at(&gantt->timeline->time, workload->jobs[job].deadline);
        bool *mark = &marked[(size_t)(x * MARKS_PER_PIXEL)];
        if (gantt->late[job] && !*mark)
            put(svg, "M%.5f 0v9", x);
        *mark = *mark || gantt->late[job];
    }
    put(svg, "'/></svg>\n");
}

static void draw_key(GString *svg, double *x, double width, const char *style, const char *label)
{
    draw_box(svg, (Box){*x, KEY_TOP, width, KEY_HEIGHT}, style);
    svg_text(svg, *x + width + 6, KEY_TOP + 10, TEXT_MUTED, label);
    *x += width + 0.85 * svg_text_width(label) + 22;
}

static void draw_legend(GString *svg, const Gantt *gantt, bool any_down, bool any_cap)
{
    double x = PLOT_LEFT;
    if (gantt->any_late)
        draw_key(svg, &x, 2, " fill='" COLOUR_MISS "'", "missed deadline");
    if (gantt->any_late && !gantt_is_averaged(gantt)) {
        g_autofree char *late = g_strdup_printf(
            " fill='url(#%s)' stroke='" COLOUR_MISS "' stroke-width='1.6'", hatching_id(gantt));
        svg_rect(svg, (Box){x, KEY_TOP, 16, KEY_HEIGHT}, colour_text(colour_ramp(0.4)).text);
        draw_key(svg, &x, 16, late, "late job");
    }
    if (sleep_count(gantt) > 0) {
        draw_key(svg, &x, 16, ASLEEP_STYLE, "asleep");
        draw_key(svg, &x, 16, SLEEP_CHANGE_STYLE, "going down, coming up");
    }
    if (any_down)
        draw_key(svg, &x, 16, DOWN_STYLE, "down");
    if (any_cap)
        draw_key(svg, &x, 16, CAP_STYLE, "speed cap");
    svg_colour_bar(svg, gantt->timeline->speed,
                   gantt->timeline->speeds_clipped ? "Speed (2nd to 98th percentile)" : "Speed");
}

GString *gantt_draw(const Gantt *gantt)
{
    const Box plot = {PLOT_LEFT, PLOT_TOP, PLOT_WIDTH, plot_height(gantt)};
    GString *svg = svg_create(plot.y + plot.height + 50,
                              gantt->executed ? "Executed schedule" : "Planned schedule");
    put_hatching(svg, gantt);
    timeline_open_layer(svg, plot);
    draw_jobs(svg, gantt);
    if (sleep_count(gantt) > 0)
        draw_sleep(svg, gantt);
    const bool any_down = gantt->executed && draw_events(svg, gantt, true);
    const bool any_cap = gantt->executed && draw_events(svg, gantt, false);
    put(svg, "</svg>\n");
    if (gantt->any_late)
        draw_miss_marks(svg, gantt);
    draw_legend(svg, gantt, any_down, any_cap);
    const Scale rows = {-0.5, processors_of(gantt) - 0.5, plot.y + plot.height, plot.y,
                        .whole = true};
    svg_y_ticks(svg, plot, &rows, false);
    svg_y_title(svg, plot, "Processor");
    timeline_draw_axis(svg, gantt->timeline, plot);
    return svg;
}
