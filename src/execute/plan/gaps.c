#include "execute/plan/gaps.h"

#include "dvfsched/sleep.h"
#include "execute/power_states.h"
#include "support/numeric.h"

dvfs_expected_times *dvfs_expected_times_create(const dvfs_schedule *plan, dvfs_arena *arena)
{
    dvfs_expected_times *times = DVFS_NEW(arena, dvfs_expected_times, plan->segment_count);
    for (size_t s = 0; times && s < plan->segment_count; s++)
        times[s] = (dvfs_expected_times){plan->segments[s].start, plan->segments[s].end};
    return times;
}

void dvfs_gaps_note_end(const dvfs_gaps *gaps, const dvfs_execution *run, const dvfs_gang *gang,
                        uint32_t segment)
{
    if (!gaps->expected)
        return;
    if (!run->may_sleep) {
        gaps->expected[segment] = (dvfs_expected_times){gang->began, run->now};
    } else if (gaps->policy != DVFS_TIMETABLE) {
        const dvfs_processor_set set = dvfs_gang_members(run, gang);
        DVFS_FOR_EACH_PROCESSOR (p, set)
            gaps->leads[p] = dvfs_max(gaps->expected[segment].end - run->now, 0);
    }
}

/* When the processor is next needed, as far as is known now; INFINITY for never. */
static double next_need(const dvfs_gaps *gaps, const dvfs_execution *run, uint32_t processor)
{
    const dvfs_gang *gang = run->processors[processor].gang;
    if (gang && gang->phase == DVFS_GANG_WAITING)
        return dvfs_time_queue_due(&run->starts, dvfs_gang_number(run, gang));
    if (gang)
        return run->now;
    const dvfs_turns *turns = gaps->turns;
    if (turns->head[processor] == turns->end[processor])
        return INFINITY;
    const uint32_t segment = turns->entries[turns->head[processor]];
    const double release = run->problem->jobs[turns->plan->segments[segment].job].release;
    return dvfs_max(release, gaps->expected[segment].start - gaps->leads[processor]);
}

/* Past the expected end of the horizon, nobody knows how long the last gap will be. */
static bool last_gap_pays(const dvfs_gaps *gaps, const dvfs_execution *run,
                          const dvfs_platform *platform)
{
    if (run->now > gaps->horizon_end)
        return isfinite(dvfs_sleep_break_even(platform));
    return dvfs_sleep_pays(platform, gaps->horizon_end - run->now, DVFS_GAP_FINAL);
}

void dvfs_gaps_reconsider(const dvfs_gaps *gaps, dvfs_execution *run, uint32_t processor)
{
    if (!run->may_sleep)
        return;
    const dvfs_platform *platform = dvfs_platform_of(run, processor);
    const double need = next_need(gaps, run, processor);
    const bool pays = isinf(need) ? last_gap_pays(gaps, run, platform)
                                  : dvfs_sleep_pays(platform, need - run->now, DVFS_GAP_BEFORE_JOB);
    const bool goes_down = pays && run->processors[processor].state == DVFS_AWAKE;
    dvfs_power_intend(run, processor, goes_down ? run->now : INFINITY, need);
}

void dvfs_gaps_reconsider_segment(const dvfs_gaps *gaps, dvfs_execution *run, uint32_t segment)
{
    if (!run->may_sleep)
        return;
    const dvfs_schedule *plan = gaps->turns->plan;
    const dvfs_processor_set set = dvfs_segment_processors(plan, &plan->segments[segment]);
    DVFS_FOR_EACH_PROCESSOR (p, set)
        dvfs_gaps_reconsider(gaps, run, p);
}
