/* The tables are hidden elements of tab-separated text, so that names are escaped as elsewhere. */
#include "output/report/details.h"

#include "common/processor_set.h"
#include "output/report/page.h"
#include "output/sleep_rows.h"

#define PAGE_BYTES 4900000
#define LEAST_ROW_BYTES 30
#define ID_LIMIT 120
#define TIME_DIGITS 10 /* of the whole span */

/* Write `whole` so that it ends at `end`, and return where it begins. */
static char *prepend_whole(char *end, int64_t whole)
{
    uint64_t rest = (uint64_t)ABS(whole);
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (whole < 0)
        *--end = '-';
    return end;
}

/* `value` as a multiple of 10^exponent, such as "125e-2", and a tab. A long log has a third of a
 * million of these, and number_format() would take three times as long over them. */
static void put_field(GString *out, double value, int exponent)
{
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11};
    const bool listed = exponent <= 0 && -exponent < (int)G_N_ELEMENTS(powers);
    const double units = value * (listed ? powers[-exponent] : pow(10, -exponent));
    if (!(fabs(units) < 1e18)) {
        g_string_append(out, number_format(value).text);
        g_string_append_c(out, '\t');
        return;
    }
    int64_t whole = (int64_t)(units + copysign(0.5, units));
    for (; exponent < 0 && whole % 10 == 0; exponent++)
        whole /= 10;
    char text[40];
    char *first = &text[sizeof text - 1];
    *first = '\t';
    if (exponent != 0) {
        first = prepend_whole(first, exponent) - 1;
        *first = 'e';
    }
    first = prepend_whole(first, whole);
    g_string_append_len(out, first, text + sizeof text - first);
}

/* With five or six significant digits, and all the whole ones. */
static void put_amount(GString *out, double value)
{
    const int magnitude = isnormal(value) ? (int)floor(ilogb(value) * (G_LN2 / G_LN10)) : 0;
    put_field(out, value, MIN(magnitude - 4, 0));
}

static int time_exponent(const Timeline *timeline)
{
    return (int)ceil(log10(timeline->time.high - timeline->time.low)) - TIME_DIGITS;
}

/* id, size, work, release, deadline, energy, lateness, why it missed */
static void put_job(GString *out, const Results *results, size_t index, int exponent)
{
    const dvfs_job *job = &results->workload->jobs[index];
    const JobOutcome *outcome = results->measurement ? &results->measurement->jobs[index] : NULL;
    put_field(out, (double)job->size, 0);
    put_amount(out, job->work);
    put_field(out, job->release, exponent);
    put_field(out, job->deadline, exponent);
    put_amount(out, outcome ? outcome->energy : NAN);
    if (outcome && outcome->cause != DVFS_MISS_NONE) {
        g_autofree char *why = results_miss_text(results, index);
        put_amount(out, outcome->lateness);
        put_text(out, why, ID_LIMIT);
    }
}

static void put_jobs(GString *out, const Results *results, int exponent)
{
    const size_t known = results->workload->count;
    const size_t unknown = results->unknown_ids ? results->unknown_ids->len : 0;
    put(out, "<div hidden id='jobs.data'>");
    for (size_t job = 0; job < known + unknown && out->len < PAGE_BYTES; job++) {
        put_text(out, results_job_id(results, job), ID_LIMIT);
        g_string_append_c(out, '\t');
        if (job < known)
            put_job(out, results, job, exponent);
        g_string_append_c(out, '\n');
    }
    put(out, "</div>\n");
}

/* job, start, duration, speed, level of the ramp (plus RAMP_LEVELS if late), processors */
static void put_segments(GString *out, const Gantt *gantt, int exponent)
{
    const dvfs_schedule *schedule = gantt->schedule;
    put(out, "<div hidden id='%s.data'>", gantt->executed ? "executed" : "planned");
    for (size_t i = 0; i < schedule->segment_count && out->len < PAGE_BYTES; i++) {
        const dvfs_segment *segment = &schedule->segments[i];
        if (!segment_is_drawable(segment))
            continue;
        const size_t level = ramp_level(scale_at(&gantt->timeline->speed, segment->speed));
        put_field(out, (double)segment->job, 0);
        put_field(out, segment->start, exponent);
        put_field(out, segment->end - segment->start, exponent);
        put_amount(out, segment->speed);
        put_field(out, (double)(level + (gantt_is_late(gantt, segment->job) ? RAMP_LEVELS : 0)), 0);
        processor_set_append(out, schedule->ranges + segment->first_range, segment->range_count);
        g_string_append_c(out, '\n');
    }
    put(out, "</div>\n");
}

/* start, duration, state, processors */
static void put_sleep(GString *out, const Measurement *measurement, int exponent)
{
    put(out, "<div hidden id='sleep.data'>");
    for (size_t i = 0; i < measurement->sleep_count && out->len < PAGE_BYTES;) {
        const SleepStretch *stretch = &measurement->sleep[i];
        put_field(out, stretch->start, exponent);
        put_field(out, stretch->end - stretch->start, exponent);
        put_field(out, stretch->state - DVFS_GOING_DOWN, 0);
        i = sleep_row_append_processors(out, measurement, i);
        g_string_append_c(out, '\n');
    }
    put(out, "</div>\n");
}

/* Returns whether what was put since `length` fits the page; it is taken back if not. */
static bool keep_if_it_fits(GString *html, size_t length)
{
    const bool fits = html->len < PAGE_BYTES;
    if (!fits)
        g_string_truncate(html, length);
    return fits;
}

static void put_tables(GString *html, const Gantt *planned, const Gantt *executed)
{
    const Gantt *either = planned ? planned : executed;
    const Results *results = either->results;
    const size_t rows = results->workload->count +
                        (planned ? planned->schedule->segment_count : 0) +
                        (executed ? executed->schedule->segment_count : 0);
    if (rows > PAGE_BYTES / LEAST_ROW_BYTES)
        return;
    const size_t without_jobs = html->len;
    const int exponent = time_exponent(either->timeline);
    put_jobs(html, results, exponent);
    if (planned)
        put_segments(html, planned, exponent);
    if (executed)
        put_segments(html, executed, exponent);
    if (!keep_if_it_fits(html, without_jobs) || !executed || results->measurement->sleep_count == 0)
        return;
    const size_t without_sleep = html->len;
    put_sleep(html, results->measurement, exponent);
    keep_if_it_fits(html, without_sleep);
}

void details_append(GString *html, const Gantt *planned, const Gantt *executed)
{
    const Gantt *either = planned ? planned : executed;
    const Timeline *timeline = either->timeline;
    put(html,
        "<div hidden id='timeline' data-low='%s' data-high='%s' data-origin='%s' "
        "data-processors='%zu' data-miss='" COLOUR_MISS "' data-asleep='" COLOUR_ASLEEP
        "' data-sleep-change='" COLOUR_SLEEP_CHANGE "'>",
        number_format(timeline->time.low).text, number_format(timeline->time.high).text,
        number_format(timeline->origin).text, either->results->workload->processors);
    for (size_t level = 0; level < RAMP_LEVELS; level++)
        put(html, "%s\t%s\n", colour_text(colour_of_level(level)).text, colour_on_level(level));
    put(html, "</div>\n");
    put_tables(html, planned, executed);
    put(html, "<script>\n%s</script>\n", asset_report_js);
}
