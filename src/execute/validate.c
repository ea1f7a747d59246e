#include "execute/validate.h"

#include <math.h>

#include "support/fail.h"

bool dvfs_processor_set_is_valid(dvfs_processor_set set, size_t processors)
{
    if (set.count > 0 && !set.ranges)
        return false;
    size_t end = 0;
    for (size_t i = 0; i < set.count; i++) {
        if (set.ranges[i].count == 0 || set.ranges[i].first < end)
            return false;
        end = (size_t)set.ranges[i].first + set.ranges[i].count;
    }
    return end <= processors;
}

static dvfs_status validate_platform(const dvfs_platform *platform, size_t processors,
                                     dvfs_error *error)
{
    if (!platform)
        return dvfs_fail(error, DVFS_INVALID, "a processor has no platform");
    dvfs_problem alone = {.platform = *platform};
    alone.platform.processors = processors;
    return dvfs_problem_validate(&alone, error);
}

static dvfs_status validate_platforms(const dvfs_conditions *conditions, size_t processors,
                                      dvfs_error *error)
{
    if (conditions->platform->processors != processors)
        return dvfs_fail(error, DVFS_INVALID, "the real machine has %zu processors, not %zu",
                         conditions->platform->processors, processors);
    dvfs_status status = validate_platform(conditions->platform, processors, error);
    const dvfs_platform *const *each = conditions->processor_platforms;
    for (size_t p = 0; each && p < processors && status == DVFS_OK; p++)
        if (p == 0 || each[p] != each[p - 1])
            status = validate_platform(each[p], processors, error);
    return status;
}

static const char *disruption_fault(const dvfs_disruption *disruption, size_t processors)
{
    if (!isfinite(disruption->at) || !(disruption->until >= disruption->at))
        return "it must begin at a finite time, and end after that";
    if (!(disruption->max_speed >= 0))
        return "its max_speed must not be negative";
    if (!dvfs_processor_set_is_valid(disruption->processors, processors))
        return "its processors must be the machine's, in rising order";
    return NULL;
}

dvfs_status dvfs_conditions_validate(const dvfs_problem *problem, const dvfs_conditions *conditions,
                                     dvfs_error *error)
{
    const size_t processors = problem->platform.processors;
    const dvfs_status status = dvfs_problem_validate(problem, error);
    if (status != DVFS_OK)
        return status;
    for (size_t j = 0; conditions->actual_works && j < problem->job_count; j++)
        if (!(conditions->actual_works[j] >= 0))
            return dvfs_fail(error, DVFS_INVALID,
                             "the job at index %zu: its actual work must not be negative", j);
    if (conditions->has_bill_until && !isfinite(conditions->bill_until))
        return dvfs_fail(error, DVFS_INVALID, "bill_until must be finite");
    if (conditions->disruption_count > 0 && !conditions->disruptions)
        return dvfs_fail(error, DVFS_INVALID, "disruptions is NULL, but disruption_count is not 0");
    for (size_t i = 0; i < conditions->disruption_count; i++) {
        const char *fault = disruption_fault(&conditions->disruptions[i], processors);
        if (fault)
            return dvfs_fail(error, DVFS_INVALID, "the disruption at index %zu: %s", i, fault);
    }
    return validate_platforms(conditions, processors, error);
}
