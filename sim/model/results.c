#include "model/results.h"

#include <math.h>

#include "common/number.h"
#include "common/processor_set.h"

#define RANGES_SHOWN 8

void results_destroy(Results *results)
{
    if (!results)
        return;
    dvfs_schedule_clear(&results->schedule);
    dvfs_schedule_clear(&results->basis.used);
    dvfs_violations_clear(&results->violations);
    measurement_destroy(results->measurement);
    g_ptr_array_unref(results->unknown_ids);
    g_ptr_array_unref(results->warnings);
    g_ptr_array_unref(results->execution_warnings);
    g_free(results->basis.finishes);
    g_free(results->real_jobs);
    g_free(results->local_jobs);
    g_free(results->local_segments);
    g_free(results);
}

const Machine *results_machine(const Results *results)
{
    const Scenario *scenario = results->scenario;
    return scenario_is_online(scenario) ? scenario->actual : scenario->planned;
}

dvfs_horizon results_horizon(const Results *results, const ExecutionSpec *spec)
{
    if (isnan(spec->bill_until))
        return spec->horizon;
    const dvfs_problem jobs = {.jobs = results->workload->jobs,
                               .job_count = results->workload->count};
    return spec->bill_until >= dvfs_problem_span(&jobs).deadline ? DVFS_HORIZON_DEADLINE
                                                                 : spec->horizon;
}

dvfs_problem results_problem(const Results *results)
{
    return (dvfs_problem){.jobs = results->real_jobs ? results->real_jobs : results->workload->jobs,
                          .job_count = results->workload->count,
                          .platform = results_machine(results)->platform,
                          .horizon = results_horizon(results, &results->scenario->execution)};
}

const char *results_algorithm_name(const Results *results)
{
    return results->kind == COMMAND_VALIDATE ? NULL : scenario_algorithm_name(results->scenario);
}

const char *results_job_id(const Results *results, size_t job)
{
    const Workload *workload = results->workload;
    return job < workload->count ? workload->ids[job]
                                 : results->unknown_ids->pdata[job - workload->count];
}

GPtrArray *results_warnings(const Results *results)
{
    const GPtrArray *const parts[] = {results->scenario->warnings, results->workload->warnings,
                                      results->warnings, results->execution_warnings};
    GPtrArray *all = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        for (guint j = 0; j < parts[i]->len; j++)
            if (!g_ptr_array_find_with_equal_func(all, parts[i]->pdata[j], g_str_equal, NULL))
                g_ptr_array_add(all, parts[i]->pdata[j]);
    return all;
}

char *results_miss_text(const Results *results, size_t job)
{
    const JobOutcome *outcome = &results->measurement->jobs[job];
    const bool finished = !isnan(outcome->finish);
    switch (outcome->cause) {
    case DVFS_MISS_PLANNED:
        return g_strdup(finished ? "the plan itself has it late" : "the plan leaves it out");
    case DVFS_MISS_OVERRUN:
        return g_strdup("its own overrun");
    case DVFS_MISS_SPEED_CAP:
        return g_strdup("a speed cap");
    case DVFS_MISS_FAILURE:
        return g_strdup(finished ? "a processor failure" : "abandoned after a processor failure");
    case DVFS_MISS_SWITCHING:
        return g_strdup("stalls for switching speed");
    case DVFS_MISS_WAKING:
        return g_strdup("waking its processors");
    case DVFS_MISS_WAITING:
        return g_strdup_printf("waiting for job %s", results_job_id(results, outcome->waited_for));
    default:
        return g_strdup("");
    }
}

static void append_processors(GString *text, const Results *results, size_t index)
{
    const dvfs_segment *segment = &results->schedule.segments[index];
    if (segment->range_count == 0)
        g_string_append(text, "none");
    else
        processor_set_append(text, results->schedule.ranges + segment->first_range,
                             MIN(segment->range_count, RANGES_SHOWN));
    if (segment->range_count > RANGES_SHOWN)
        g_string_append(text, " ...");
}

static void append_other_segment(GString *text, const Results *results, size_t index)
{
    g_string_append_printf(text, " job %s on processors ",
                           results_job_id(results, results->schedule.segments[index].job));
    append_processors(text, results, index);
}

static void append_finding(GString *text, const dvfs_violation *violation)
{
    static const struct {
        const char *claim;
        const char *limit; /* when there is one, the claim ends in what was found */
    } phrases[] = {
        [DVFS_OVERLAP] = {"overlaps", NULL},
        [DVFS_EARLY_START] = {"starts at", "before its release"},
        [DVFS_LATE_FINISH] = {"ends at", "after its deadline"},
        [DVFS_SHORT_WORK] = {"does the work", "short of"},
        [DVFS_WRONG_SIZE] = {"holds a number of processors,", "other than its size"},
        [DVFS_MIGRATION] = {"migrates, which scheduler.migration forbids, from", NULL},
        [DVFS_PREEMPTION] = {"is interrupted, which scheduler.preemption forbids", NULL},
        [DVFS_SPEED] = {"runs at the speed", "beyond the limit"},
        [DVFS_MISSING_JOB] = {"is not in the schedule", NULL},
        [DVFS_UNKNOWN_JOB] = {"is not in the workload", NULL},
        [DVFS_BAD_PROCESSOR] = {"names a processor twice, or one that the machine lacks", NULL},
    };
    g_string_append(text, phrases[violation->kind].claim);
    if (phrases[violation->kind].limit)
        g_string_append_printf(text, " %s, %s %s", number_format(violation->found).text,
                               phrases[violation->kind].limit,
                               number_format(violation->expected).text);
}

char *results_violation_text(const Results *results, const dvfs_violation *violation)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "job %s ", results_job_id(results, violation->job));
    append_finding(text, violation);
    if (violation->other_segment != DVFS_NONE && violation->kind != DVFS_PREEMPTION)
        append_other_segment(text, results, violation->other_segment);
    g_string_append_printf(text, " (time %s", number_format(violation->time).text);
    if (violation->segment != DVFS_NONE)
        append_processors(g_string_append(text, ", processors "), results, violation->segment);
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}
