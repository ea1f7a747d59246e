#include "engine/meter.h"

#include <math.h>

#include "common/sum.h"

/* A change of power this short, relative to the time, is rounding between a job's end and
 * another's start. Kept, it would pass for a peak. */
#define SLIVER 4e-15

typedef struct {
    double baseline; /* energy at the horizon's start */
    double reading;  /* energy when last read */
    double draw;
    Sum busy_time;
    size_t switches;
} Gauge;

struct Meter {
    const Execution *execution;
    Hosts *hosts;
    double start;
    Gauge *gauges;
    JobOutcome *jobs;
    GArray *rows;
    GArray *samples;
    Sum power;
    size_t drawing; /* processors whose draw is not 0 */
    Sum idle_energy;
    Sum clock_error;
};

static double now(const Meter *meter)
{
    return meter->hosts->now(meter->hosts);
}

static double energy_since_last_reading(Meter *meter, uint32_t processor)
{
    Gauge *gauge = &meter->gauges[processor];
    const double earlier = gauge->reading;
    gauge->reading = meter->hosts->energy(meter->hosts, processor);
    return gauge->reading - earlier;
}

static void set_draw(Meter *meter, uint32_t processor, double draw)
{
    Gauge *gauge = &meter->gauges[processor];
    sum_add(&meter->power, -gauge->draw);
    sum_add(&meter->power, draw);
    meter->drawing = meter->drawing + (draw != 0) - (gauge->draw != 0);
    gauge->draw = draw;
}

static double idle_draw(const Meter *meter, uint32_t processor)
{
    return machine_host(meter->execution->machine, processor)->model.idle_power;
}

static void sample_power(Meter *meter)
{
    if (meter->drawing == 0)
        meter->power = (Sum){0, 0};
    PowerSample sample = {now(meter), sum_value(meter->power)};
    GArray *samples = meter->samples;
    const PowerSample *earlier = (const PowerSample *)samples->data;
    if (samples->len > 0 && sample.time - earlier[samples->len - 1].time <= SLIVER * sample.time) {
        sample.time = earlier[samples->len - 1].time;
        g_array_set_size(samples, samples->len - 1);
    }
    if (samples->len == 0 || earlier[samples->len - 1].power != sample.power)
        g_array_append_val(samples, sample);
}

Meter *meter_create(const Execution *execution, Hosts *hosts)
{
    const size_t processors = execution->machine->platform.processors;
    Meter *meter = g_new(Meter, 1);
    *meter = (Meter){execution,
                     hosts,
                     .start = hosts->now(hosts),
                     .gauges = g_new0(Gauge, processors),
                     .jobs = g_new(JobOutcome, execution->workload->count),
                     .rows = g_array_new(FALSE, FALSE, sizeof(dvfs_segment)),
                     .samples = g_array_new(FALSE, FALSE, sizeof(PowerSample))};
    for (size_t job = 0; job < execution->workload->count; job++)
        meter->jobs[job] = (JobOutcome){.start = NAN, .finish = NAN, .lateness = NAN};
    for (uint32_t p = 0; p < processors; p++) {
        meter->gauges[p].baseline = energy_since_last_reading(meter, p);
        set_draw(meter, p, idle_draw(meter, p));
    }
    sample_power(meter);
    return meter;
}

size_t meter_begin(Meter *meter, size_t segment, double speed)
{
    dvfs_segment row = meter->execution->schedule.segments[segment];
    row.start = row.end = now(meter);
    row.speed = speed;
    g_array_append_val(meter->rows, row);
    meter->jobs[row.job].start = fmin(meter->jobs[row.job].start, row.start);
    const ProcessorSet set = segment_processors(meter->execution, segment);
    FOR_EACH_PROCESSOR (p, set) {
        sum_add(&meter->idle_energy, energy_since_last_reading(meter, p));
        set_draw(meter, p, meter->hosts->busy_power(meter->hosts, p));
    }
    sample_power(meter);
    return meter->rows->len - 1;
}

void meter_end(Meter *meter, size_t row, double work)
{
    dvfs_segment *ran = &g_array_index(meter->rows, dvfs_segment, row);
    ran->end = now(meter);
    const double duration = ran->end - ran->start;
    const ProcessorSet set = {meter->execution->schedule.ranges + ran->first_range,
                              ran->range_count};
    Sum energy = {0, 0};
    double draw = 0;
    FOR_EACH_PROCESSOR (p, set) {
        sum_add(&energy, energy_since_last_reading(meter, p));
        sum_add(&meter->gauges[p].busy_time, duration);
        draw += meter->gauges[p].draw;
        set_draw(meter, p, idle_draw(meter, p));
    }
    meter->jobs[ran->job].energy += sum_value(energy);
    sum_add(&meter->clock_error, draw * (duration - work / ran->speed));
    sample_power(meter);
}

void meter_turn(Meter *meter, uint32_t processor, bool on)
{
    const double off_draw = machine_host(meter->execution->machine, processor)->off_power;
    set_draw(meter, processor, on ? idle_draw(meter, processor) : off_draw);
    sample_power(meter);
}

void meter_count_switch(Meter *meter, uint32_t processor)
{
    meter->gauges[processor].switches++;
}

JobOutcome *meter_outcome(Meter *meter, size_t job)
{
    return &meter->jobs[job];
}

/* The energy plugin bills power over time and has no cost for an instant, so the switches that
 * took place are added to its readings. */
static ProcessorOutcome *total_processors(Meter *meter, Totals *totals)
{
    const dvfs_platform *platform = &meter->execution->machine->platform;
    ProcessorOutcome *outcomes = g_new(ProcessorOutcome, platform->processors);
    Sum energy = {0, 0};
    Sum busy_share = {0, 0};
    size_t switches = 0;
    for (uint32_t p = 0; p < platform->processors; p++) {
        sum_add(&meter->idle_energy, energy_since_last_reading(meter, p));
        const Gauge *gauge = &meter->gauges[p];
        outcomes[p].energy =
            gauge->reading - gauge->baseline + (double)gauge->switches * platform->switch_energy;
        outcomes[p].busy_time = sum_value(gauge->busy_time);
        sum_add(&energy, outcomes[p].energy);
        sum_add(&busy_share, outcomes[p].busy_time / totals->horizon_length);
        switches += gauge->switches;
    }
    totals->energy = sum_value(energy);
    totals->idle_energy = sum_value(meter->idle_energy);
    totals->switch_energy = (double)switches * platform->switch_energy;
    totals->utilization = sum_value(busy_share) / (double)platform->processors;
    return outcomes;
}

static void total_jobs(Meter *meter, Totals *totals)
{
    totals->makespan = totals->max_lateness = NAN;
    for (size_t job = 0; job < meter->execution->workload->count; job++) {
        JobOutcome *outcome = &meter->jobs[job];
        outcome->start += meter->execution->origin;
        outcome->finish += meter->execution->origin;
        totals->makespan = fmax(totals->makespan, outcome->finish);
        totals->max_lateness = fmax(totals->max_lateness, outcome->lateness);
        totals->deadline_misses += outcome->cause != DVFS_MISS_NONE;
        totals->unfinished_jobs += isnan(outcome->finish) != 0;
    }
}

/* The closing sample marks the horizon's end, and is no part of the peak. */
static void total_power(Meter *meter, Totals *totals)
{
    GArray *samples = meter->samples;
    if (samples->len == 1 ||
        g_array_index(samples, PowerSample, samples->len - 1).time < now(meter))
        g_array_append_vals(samples, &(PowerSample){now(meter), sum_value(meter->power)}, 1);
    for (guint i = 0; i < samples->len; i++) {
        PowerSample *sample = &g_array_index(samples, PowerSample, i);
        if (i + 1 < samples->len)
            totals->peak_power = fmax(totals->peak_power, sample->power);
        sample->time += meter->execution->origin;
    }
}

static dvfs_schedule take_rows(Meter *meter)
{
    const size_t count = meter->rows->len;
    dvfs_segment *rows = (dvfs_segment *)g_array_free(meter->rows, FALSE);
    for (size_t i = 0; i < count; i++) {
        rows[i].start += meter->execution->origin;
        rows[i].end += meter->execution->origin;
    }
    return (dvfs_schedule){.segments = rows, .segment_count = count, .segment_capacity = count};
}

Measurement *meter_finish(Meter *meter)
{
    const double origin = meter->execution->origin;
    Measurement *measurement = g_new0(Measurement, 1);
    Totals *totals = &measurement->totals;
    totals->horizon_start = meter->start + origin;
    totals->horizon_end = now(meter) + origin;
    totals->horizon_length = now(meter) - meter->start;
    totals->clock_error = sum_value(meter->clock_error);
    measurement->processors = total_processors(meter, totals);
    total_jobs(meter, totals);
    total_power(meter, totals);
    measurement->jobs = meter->jobs;
    measurement->executed = take_rows(meter);
    measurement->power_count = meter->samples->len;
    measurement->power = (PowerSample *)g_array_free(meter->samples, FALSE);
    g_free(meter->gauges);
    g_free(meter);
    return measurement;
}
