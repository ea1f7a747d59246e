#include "engine/meter.h"

#include <math.h>

#include "common/sum.h"
#include "engine/power_trace.h"
#include "engine/sleep_log.h"

/* Seconds. Bounded slowdown counts a shorter job as this long (Feitelson and Rudolph, 1998). */
#define SLOWDOWN_BOUND 10

typedef struct {
    const Execution *execution;
    const dvfs_record *record;
    Readings *readings;
    size_t share_count;
    Share all;
    Measurement *measurement; /* on the simulated clock, until the end */
    PowerTrace trace;
    SleepLog sleep;
    Sum *busy_times; /* by processor */
    Sum clock_error;
} Meter;

static const HostKind *host_of(const Meter *meter, uint32_t processor)
{
    return machine_host(meter->execution->machine, processor);
}

/* Each share with processors in the set has read its clock. The lowest one's counts. */
static double take_clock(const Meter *meter, dvfs_processor_set set)
{
    double clock = NAN;
    Readings *next = meter->readings;
    const Readings *end = next + meter->share_count;
    for (const dvfs_range *range = set.ranges; range < set.ranges + set.count; range++)
        for (; next < end && next->share.first < range->first + range->count; next++)
            if (next->share.end > range->first) {
                const double reading = readings_take(next);
                clock = isnan(clock) ? reading : clock;
            }
    return clock;
}

static double take_energy(const Meter *meter, dvfs_processor_set set)
{
    Sum energy = {0, 0};
    Readings *readings = meter->readings;
    FOR_EACH_IN_SHARE (p, set, meter->all) {
        while (p >= readings->share.end)
            readings++;
        sum_add(&energy, readings_take(readings));
    }
    return sum_value(energy);
}

static void start_segment(Meter *meter, const dvfs_step *step, dvfs_processor_set set, double time)
{
    dvfs_segment *segment = &meter->measurement->executed.segments[step->segment];
    JobOutcome *outcome = &meter->measurement->jobs[segment->job];
    segment->start = time;
    outcome->start = fmin(outcome->start, time);
    const HostKind *priced = NULL;
    double draw = 0;
    FOR_EACH_IN_SHARE (p, set, meter->all) {
        if (host_of(meter, p) != priced) {
            priced = host_of(meter, p);
            draw = dvfs_busy_power(&priced->model, segment->speed);
        }
        power_trace_set(&meter->trace, p, draw);
    }
}

static void end_segment(Meter *meter, const dvfs_step *step, dvfs_processor_set set, double time)
{
    dvfs_segment *segment = &meter->measurement->executed.segments[step->segment];
    JobOutcome *outcome = &meter->measurement->jobs[segment->job];
    segment->end = time;
    const double duration = segment->end - segment->start;
    double draw = 0;
    FOR_EACH_IN_SHARE (p, set, meter->all) {
        sum_add(&meter->busy_times[p], duration);
        draw += meter->trace.draws[p];
        power_trace_set(&meter->trace, p, host_of(meter, p)->model.idle_power);
    }
    outcome->energy += take_energy(meter, set);
    if (!isnan(meter->record->jobs[segment->job].finish))
        outcome->finish = time;
    sum_add(&meter->clock_error, draw * (duration - step->cycles / segment->speed));
}

static void change_state(Meter *meter, dvfs_range range, dvfs_power_state state, double time)
{
    for (uint32_t p = range.first; p < range.first + range.count; p++) {
        const HostKind *host = host_of(meter, p);
        power_trace_set(&meter->trace, p,
                        state == DVFS_FAILED ? host->off_power
                                             : dvfs_state_power(&host->model, state));
    }
    sleep_log_change(&meter->sleep, range, state, time);
}

static void read_step(Meter *meter, const dvfs_step *step)
{
    const dvfs_processor_set set = step_processors(meter->record, step);
    const double time = take_clock(meter, set);
    if (step->type == DVFS_STEP_START)
        start_segment(meter, step, set, time);
    else if (step->type == DVFS_STEP_CHANGE)
        change_state(meter, step->processors, step->state, time);
    else
        end_segment(meter, step, set, time);
    power_trace_sample(&meter->trace, time);
}

/* The energy plugin bills power over time and has no cost for an instant, so the switches that took
 * place are added to its readings. */
static void total_processors(const Meter *meter, Totals *totals)
{
    const double switch_energy = meter->execution->machine->platform.switch_energy;
    Sum energy = {0, 0};
    Sum idle_energy = {0, 0};
    Sum idle_power = {0, 0};
    Sum busy_share = {0, 0};
    size_t switches = 0;
    Readings *readings = meter->readings;
    for (uint32_t p = 0; p < meter->all.end; p++) {
        readings += p == readings->share.end;
        ProcessorOutcome *outcome = &meter->measurement->processors[p];
        outcome->energy =
            readings_take(readings) + (double)meter->record->switches[p] * switch_energy;
        outcome->busy_time = sum_value(meter->busy_times[p]);
        sum_add(&energy, outcome->energy);
        sum_add(&idle_energy, readings_take(readings));
        sum_add(&idle_energy, readings_take(readings));
        sum_add(&idle_power, host_of(meter, p)->model.idle_power);
        if (totals->horizon_length > 0)
            sum_add(&busy_share, outcome->busy_time / totals->horizon_length);
        switches += meter->record->switches[p];
    }
    totals->energy = sum_value(energy);
    totals->energy_above_idle = totals->energy - sum_value(idle_power) * totals->horizon_length;
    totals->idle_energy = sum_value(idle_energy);
    totals->switch_energy = (double)switches * switch_energy;
    totals->utilization = sum_value(busy_share) / (double)meter->all.end;
}

static double mean_of(Sum sum, size_t count)
{
    return count > 0 ? sum_value(sum) / (double)count : NAN;
}

static void total_waits(const Meter *meter, Totals *totals)
{
    const dvfs_problem *problem = &meter->execution->problem;
    Sum wait = {0, 0};
    Sum slowdown = {0, 0};
    size_t started = 0;
    size_t finished = 0;
    totals->max_wait = NAN;
    for (size_t job = 0; job < problem->job_count; job++) {
        const JobOutcome *outcome = &meter->measurement->jobs[job];
        const double release = problem->jobs[job].release;
        if (!isnan(outcome->start)) {
            started++;
            sum_add(&wait, outcome->start - release);
            totals->max_wait = fmax(totals->max_wait, outcome->start - release);
        }
        if (!isnan(outcome->finish)) {
            finished++;
            sum_add(&slowdown,
                    fmax(1, (outcome->finish - release) / fmax(SLOWDOWN_BOUND, outcome->work)));
        }
    }
    totals->mean_wait = mean_of(wait, started);
    totals->mean_bounded_slowdown = mean_of(slowdown, finished);
}

static void total_jobs(const Meter *meter, Totals *totals)
{
    const dvfs_problem *problem = &meter->execution->problem;
    totals->makespan = totals->max_lateness = NAN;
    for (size_t job = 0; job < problem->job_count; job++) {
        JobOutcome *outcome = &meter->measurement->jobs[job];
        outcome->lateness = outcome->finish - problem->jobs[job].deadline;
        totals->makespan = fmax(totals->makespan, outcome->finish);
        totals->max_lateness = fmax(totals->max_lateness, outcome->lateness);
        totals->deadline_misses += outcome->cause != DVFS_MISS_NONE;
        totals->unfinished_jobs += isnan(outcome->finish) != 0;
        totals->killed_jobs += outcome->killed;
    }
}

static void move_to_input_times(Measurement *measurement, const dvfs_problem *problem)
{
    measurement->totals.horizon_start += problem->origin;
    measurement->totals.horizon_end += problem->origin;
    measurement->totals.makespan += problem->origin;
    for (size_t job = 0; job < problem->job_count; job++) {
        measurement->jobs[job].start += problem->origin;
        measurement->jobs[job].finish += problem->origin;
    }
    for (size_t s = 0; s < measurement->executed.segment_count; s++) {
        measurement->executed.segments[s].start += problem->origin;
        measurement->executed.segments[s].end += problem->origin;
    }
}

/* It has what the record alone knows. Every time and energy is yet to be read. */
static Measurement *measurement_create(const Execution *execution, const dvfs_record *record)
{
    const dvfs_schedule *schedule = &record->schedule;
    Measurement *measurement = g_new0(Measurement, 1);
    measurement->processors = g_new(ProcessorOutcome, execution->machine->platform.processors);
    measurement->executed = (dvfs_schedule){
        .segments = g_memdup2(schedule->segments, schedule->segment_count * sizeof(dvfs_segment)),
        .segment_count = schedule->segment_count,
        .segment_capacity = schedule->segment_count,
        .ranges = g_memdup2(schedule->ranges, schedule->range_count * sizeof(dvfs_range)),
        .range_count = schedule->range_count,
        .range_capacity = schedule->range_count};
    measurement->jobs = g_new(JobOutcome, execution->problem.job_count);
    for (size_t job = 0; job < execution->problem.job_count; job++) {
        const dvfs_job_outcome *decided = &record->jobs[job];
        measurement->jobs[job] = (JobOutcome){.start = NAN,
                                              .finish = NAN,
                                              .work = decided->work,
                                              .killed = decided->killed,
                                              .cause = decided->cause,
                                              .waited_for = decided->waited_for};
    }
    return measurement;
}

Measurement *meter_read(const Execution *execution, const dvfs_record *record, Readings *readings,
                        size_t share_count)
{
    const dvfs_range machine = {0, (uint32_t)execution->machine->platform.processors};
    const dvfs_processor_set everyone = {&machine, 1};
    g_autofree Sum *busy_times = g_new0(Sum, machine.count);
    Meter meter = {.execution = execution,
                   .record = record,
                   .readings = readings,
                   .share_count = share_count,
                   .all = {0, machine.count},
                   .measurement = measurement_create(execution, record),
                   .trace = power_trace_create(machine.count),
                   .sleep = sleep_log_create(machine.count),
                   .busy_times = busy_times};
    Totals *totals = &meter.measurement->totals;
    totals->horizon_start = take_clock(&meter, everyone);
    change_state(&meter, machine, DVFS_AWAKE, totals->horizon_start);
    power_trace_sample(&meter.trace, totals->horizon_start);
    for (size_t i = 0; i < record->step_count; i++)
        read_step(&meter, &record->steps[i]);
    totals->horizon_end = take_clock(&meter, everyone);
    totals->horizon_length = totals->horizon_end - totals->horizon_start;
    totals->clock_error = sum_value(meter.clock_error);
    total_processors(&meter, totals);
    total_jobs(&meter, totals);
    total_waits(&meter, totals);
    const double origin = execution->problem.origin;
    power_trace_finish(&meter.trace, totals->horizon_end, origin, meter.measurement);
    sleep_log_finish(&meter.sleep, totals->horizon_end, origin, meter.measurement);
    move_to_input_times(meter.measurement, &execution->problem);
    return meter.measurement;
}
