/* The tables are hidden elements of tab-separated text, so that names are escaped as elsewhere. */
#include "output/report/details.h"

#include "common/processor_set.h"
#include "output/report/page.h"

#define PAGE_BYTES 4900000
#define LEAST_ROW_BYTES 30
#define ID_LIMIT 120
#define TIME_DIGITS 9 /* of the whole span */
#define DIGITS 5

static void put_field(GString *out, double value)
{
    const NumberText number = number_format(value);
    g_string_append(out, number.text);
    g_string_append_c(out, '\t');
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
    put_field(out, (double)job->size);
    put_field(out, round_to_digits(job->work, DIGITS + 1));
    put_field(out, round_to_power(job->release, exponent));
    put_field(out, round_to_power(job->deadline, exponent));
    put_field(out, outcome ? round_to_digits(outcome->energy, DIGITS) : NAN);
    if (outcome && outcome->cause != MISS_NONE) {
        g_autofree char *why = results_miss_text(results, index);
        put_field(out, round_to_digits(outcome->lateness, DIGITS));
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
        put_field(out, (double)segment->job);
        put_field(out, round_to_power(segment->start, exponent));
        put_field(out, round_to_power(segment->end - segment->start, exponent));
        put_field(out, round_to_digits(segment->speed, DIGITS - 1));
        put_field(out, (double)(level + (gantt_is_late(gantt, segment->job) ? RAMP_LEVELS : 0)));
        processor_set_append(out, schedule->ranges + segment->first_range, segment->range_count);
        g_string_append_c(out, '\n');
    }
    put(out, "</div>\n");
}

static void put_tables(GString *html, const Gantt *planned, const Gantt *executed)
{
    const size_t rows = planned->results->workload->count + planned->schedule->segment_count +
                        (executed ? executed->schedule->segment_count : 0);
    if (rows > PAGE_BYTES / LEAST_ROW_BYTES)
        return;
    const size_t without = html->len;
    const int exponent = time_exponent(planned->timeline);
    put_jobs(html, planned->results, exponent);
    put_segments(html, planned, exponent);
    if (executed)
        put_segments(html, executed, exponent);
    if (html->len >= PAGE_BYTES)
        g_string_truncate(html, without);
}

void details_append(GString *html, const Gantt *planned, const Gantt *executed)
{
    const Timeline *timeline = planned->timeline;
    put(html,
        "<div hidden id='timeline' data-low='%s' data-high='%s' data-origin='%s' "
        "data-processors='%zu' data-miss='" COLOUR_MISS "'>",
        number_format(timeline->time.low).text, number_format(timeline->time.high).text,
        number_format(timeline->origin).text, planned->results->workload->processors);
    for (size_t level = 0; level < RAMP_LEVELS; level++)
        put(html, "%s\t%s\n", colour_text(colour_of_level(level)).text, colour_on_level(level));
    put(html, "</div>\n");
    put_tables(html, planned, executed);
    put(html, "<script>\n%s</script>\n", asset_report_js);
}
