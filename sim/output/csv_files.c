#include "output/csv_files.h"

#include <math.h>

#include "common/processor_set.h"
#include "output/csv_cell.h"
#include "output/sleep_rows.h"

#define NO_ROW ((size_t)-1)

static bool has_memory_bound(const Workload *workload)
{
    for (size_t j = 0; j < workload->count; j++)
        if (workload->jobs[j].memory_bound != 0)
            return true;
    return false;
}

void csv_write_workload(FILE *file, const Results *results)
{
    const Workload *workload = results->workload;
    bool with_actual = false;
    for (size_t j = 0; j < workload->count; j++)
        with_actual = with_actual || !isnan(workload->actual_works[j]);
    const bool with_memory = has_memory_bound(workload);
    fprintf(file, "id,size,work,release,deadline%s%s\n", with_actual ? ",actual_work" : "",
            with_memory ? ",memory_bound" : "");
    for (size_t j = 0; j < workload->count; j++) {
        csv_put_text(file, workload->ids[j], ',');
        csv_put_number(file, (double)workload->jobs[j].size, ',');
        csv_put_number(file, workload->jobs[j].work, ',');
        csv_put_number(file, workload->jobs[j].release, ',');
        csv_put_number(file, workload->jobs[j].deadline, with_actual || with_memory ? ',' : '\n');
        if (with_actual)
            csv_put_number(file, workload->actual_works[j], with_memory ? ',' : '\n');
        if (with_memory)
            csv_put_number(file, workload->jobs[j].memory_bound, '\n');
    }
}

static void put_processors(FILE *file, GString *scratch, const dvfs_range *ranges, size_t count,
                           char after)
{
    processor_set_append(g_string_truncate(scratch, 0), ranges, count);
    fputs(g_string_append_c(scratch, after)->str, file);
}

static void write_segments(FILE *file, const Results *results, const dvfs_schedule *schedule)
{
    g_autoptr(GString) scratch = g_string_new(NULL);
    fputs("job,start,end,speed,processors\n", file);
    for (size_t s = 0; s < schedule->segment_count; s++) {
        const dvfs_segment *segment = &schedule->segments[s];
        csv_put_text(file, results_job_id(results, segment->job), ',');
        csv_put_number(file, segment->start, ',');
        csv_put_number(file, segment->end, ',');
        csv_put_number(file, segment->speed, ',');
        put_processors(file, scratch,
                       segment->range_count ? &schedule->ranges[segment->first_range] : NULL,
                       segment->range_count, '\n');
    }
}

void csv_write_schedule(FILE *file, const Results *results)
{
    write_segments(file, results, &results->schedule);
}

void csv_write_executed(FILE *file, const Results *results)
{
    write_segments(file, results, &results->measurement->executed);
}

/* Chains of each job's executed rows, in order of time. */
typedef struct {
    const dvfs_schedule *executed;
    size_t *first; /* by job */
    size_t *next;  /* by row */
} RowChains;

static void link_rows(const RowChains *chains, size_t jobs)
{
    for (size_t j = 0; j < jobs; j++)
        chains->first[j] = NO_ROW;
    for (size_t row = chains->executed->segment_count; row-- > 0;) {
        const size_t job = chains->executed->segments[row].job;
        chains->next[row] = chains->first[job];
        chains->first[job] = row;
    }
}

/* The processors of the job's first rows, at most `limit` of them. */
static void collect_processors(const RowChains *chains, size_t job, size_t limit, GArray *ranges)
{
    g_array_set_size(ranges, 0);
    size_t rows = 0;
    for (size_t row = chains->first[job]; row != NO_ROW && rows < limit; row = chains->next[row]) {
        const dvfs_segment *segment = &chains->executed->segments[row];
        g_array_append_vals(ranges, chains->executed->ranges + segment->first_range,
                            (guint)segment->range_count);
        rows++;
    }
    if (rows > 1)
        processor_set_merge(ranges);
}

static void put_job_times(FILE *file, const Results *results, size_t j)
{
    const dvfs_job *job = &results->workload->jobs[j];
    const JobOutcome *outcome = &results->measurement->jobs[j];
    csv_put_text(file, results->workload->ids[j], ',');
    csv_put_text(file, results->workload->name, ',');
    csv_put_number(file, job->release, ',');
    csv_put_number(file, (double)job->size, ',');
    csv_put_number(file, outcome->start, ',');
    csv_put_number(file, outcome->finish - outcome->start, ',');
    csv_put_number(file, outcome->finish, ',');
    csv_put_number(file, outcome->start - job->release, ',');
    csv_put_number(file, outcome->finish - job->release, ',');
}

static void put_job_verdict(FILE *file, const Results *results, size_t j)
{
    const JobOutcome *outcome = &results->measurement->jobs[j];
    const bool waited = outcome->cause == DVFS_MISS_WAITING;
    csv_put_number(file, outcome->energy, ',');
    csv_put_number(file, results->workload->jobs[j].deadline, ',');
    csv_put_number(file, outcome->lateness, ',');
    csv_put_number(file, outcome->cause != DVFS_MISS_NONE, ',');
    csv_put_text(file, dvfs_miss_cause_name(outcome->cause), ',');
    csv_put_text(file, waited ? results_job_id(results, outcome->waited_for) : "", ',');
    csv_put_number(file, outcome->killed, ',');
}

void csv_write_jobs(FILE *file, const Results *results)
{
    const dvfs_schedule *executed = &results->measurement->executed;
    g_autofree size_t *first = g_new(size_t, results->workload->count);
    g_autofree size_t *next = g_new(size_t, executed->segment_count);
    const RowChains chains = {executed, first, next};
    link_rows(&chains, results->workload->count);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    g_autoptr(GString) scratch = g_string_new(NULL);
    fputs("job_id,workload_name,submission_time,requested_number_of_resources,starting_time,"
          "execution_time,finish_time,waiting_time,turnaround_time,allocated_resources,"
          "consumed_energy,deadline,lateness,missed,miss_cause,waited_for,killed,used_resources",
          file);
    const bool with_memory = has_memory_bound(results->workload);
    fputs(with_memory ? ",memory_bound\n" : "\n", file);
    for (size_t j = 0; j < results->workload->count; j++) {
        put_job_times(file, results, j);
        /* evalys takes the size of allocated_resources for the job's width. */
        collect_processors(&chains, j, 1, ranges);
        put_processors(file, scratch, (const dvfs_range *)ranges->data, ranges->len, ',');
        put_job_verdict(file, results, j);
        collect_processors(&chains, j, SIZE_MAX, ranges);
        put_processors(file, scratch, (const dvfs_range *)ranges->data, ranges->len,
                       with_memory ? ',' : '\n');
        if (with_memory)
            csv_put_number(file, results->workload->jobs[j].memory_bound, '\n');
    }
}

void csv_write_processors(FILE *file, const Results *results)
{
    const Measurement *measurement = results->measurement;
    fputs("processor,energy,busy_time,utilization\n", file);
    for (size_t p = 0; p < results->workload->processors; p++) {
        const ProcessorOutcome *outcome = &measurement->processors[p];
        csv_put_number(file, (double)p, ',');
        csv_put_number(file, outcome->energy, ',');
        csv_put_number(file, outcome->busy_time, ',');
        csv_put_number(file, outcome->busy_time / measurement->totals.horizon_length, '\n');
    }
}

void csv_write_power(FILE *file, const Results *results)
{
    fputs("time,power\n", file);
    for (size_t i = 0; i < results->measurement->power_count; i++) {
        csv_put_number(file, results->measurement->power[i].time, ',');
        csv_put_number(file, results->measurement->power[i].power, '\n');
    }
}

void csv_write_sleep(FILE *file, const Results *results)
{
    const Measurement *measurement = results->measurement;
    g_autoptr(GString) processors = g_string_new(NULL);
    fputs("start,end,state,processors\n", file);
    for (size_t i = 0; i < measurement->sleep_count;) {
        const SleepStretch *stretch = &measurement->sleep[i];
        i = sleep_row_append_processors(g_string_truncate(processors, 0), measurement, i);
        csv_put_number(file, stretch->start, ',');
        csv_put_number(file, stretch->end, ',');
        fprintf(file, "%s,%s\n", dvfs_power_state_name(stretch->state), processors->str);
    }
}
