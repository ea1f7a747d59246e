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

/* When a processor is next needed, as far as is known now. Both are INFINITY for never. */
typedef struct {
    double likely; /* if the other processors are as far ahead as this one */
    double latest; /* if they are not ahead at all */
} need;

static need next_need(const dvfs_gaps *gaps, const dvfs_execution *run, uint32_t processor)
{
    const dvfs_gang *gang = run->processors[processor].gang;
    if (gang) {
        const double start = gang->phase == DVFS_GANG_WAITING
                                 ? dvfs_time_queue_due(&run->starts, dvfs_gang_number(run, gang))
                                 : run->now;
        return (need){start, start};
    }
    const dvfs_turns *turns = gaps->turns;
    if (turns->head[processor] == turns->end[processor])
        return (need){INFINITY, INFINITY};
    const uint32_t segment = turns->entries[turns->head[processor]];
    const double release = run->problem->jobs[turns->plan->segments[segment].job].release;
    const double start = gaps->expected[segment].start;
    return (need){dvfs_max(release, start - gaps->leads[processor]), dvfs_max(release, start)};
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
    const need next = next_need(gaps, run, processor);
    const bool is_awake = run->processors[processor].state == DVFS_AWAKE;
    const bool pays = isinf(next.likely)
                          ? last_gap_pays(gaps, run, platform)
                          : dvfs_sleep_pays(platform, next.likely - run->now, DVFS_GAP_BEFORE_JOB);
    /* If the likely start does not come, it waits as an online scheduler would. */
    const double timeout = dvfs_max(next.likely, run->now) + dvfs_sleep_break_even(platform);
    if (is_awake && pays)
        dvfs_power_intend(run, processor, run->now, next.likely);
    else if (is_awake && isfinite(timeout) &&
             dvfs_sleep_pays(platform, next.latest - timeout, DVFS_GAP_BEFORE_JOB))
        dvfs_power_intend(run, processor, timeout, next.latest);
    else
        dvfs_power_intend(run, processor, INFINITY, next.likely);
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
