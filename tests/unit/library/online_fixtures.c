#include "online_fixtures.h"

dvfs_online_settings online_settings_for(dvfs_online_algorithm algorithm)
{
    return (dvfs_online_settings){.algorithm = algorithm,
                                  .planning = settings_for(DVFS_BEST, false)};
}

static void draw_works(online_case *c, dvfs_random *random)
{
    const bool is_noisy = dvfs_random_chance(random, 0.6);
    const bool waits_for_memory = dvfs_random_chance(random, 0.3);
    for (size_t j = 0; j < c->sample.problem.job_count; j++) {
        dvfs_job *job = &c->sample.jobs[j];
        c->actual_works[j] = job->work * (is_noisy ? 0.2 + 1.3 * dvfs_random_unit(random) : 1);
        if (waits_for_memory)
            job->memory_bound = (double)dvfs_random_below(random, 4) / 5;
    }
    c->conditions.actual_works = c->actual_works;
    if (dvfs_random_chance(random, 0.3))
        c->conditions.on_overrun = DVFS_OVERRUN_KILL;
}

static void draw_disruptions(online_case *c, dvfs_random *random)
{
    const dvfs_span span = dvfs_problem_span(&c->sample.problem);
    const double length = span.deadline - span.release;
    const size_t processors = c->sample.problem.platform.processors;
    c->conditions.disruptions = c->disruptions;
    c->conditions.disruption_count = 1 + dvfs_random_below(random, MOST_ONLINE_EVENTS);
    for (size_t i = 0; i < c->conditions.disruption_count; i++) {
        const size_t first = dvfs_random_below(random, processors);
        const size_t count = 1 + dvfs_random_below(random, processors - first);
        const double at = span.release + length * dvfs_random_unit(random);
        const bool down = dvfs_random_chance(random, 0.6);
        c->ranges[i] = (dvfs_range){(uint32_t)first, (uint32_t)count};
        c->disruptions[i] =
            (dvfs_disruption){.at = at,
                              .until = at + length * dvfs_random_unit(random) / 3,
                              .down = down,
                              .max_speed = down ? 0 : 0.3 + 3 * dvfs_random_unit(random),
                              .processors = {&c->ranges[i], 1}};
    }
    if (dvfs_random_chance(random, 0.3))
        c->conditions.on_failure = DVFS_FAILURE_RESTART;
}

static void draw_sleep(online_case *c, dvfs_random *random)
{
    dvfs_platform *platform = &c->sample.problem.platform;
    const double work = c->sample.jobs[0].work;
    platform->idle_power += 0.5;
    c->sleep = (dvfs_sleep){.power = 0.1,
                            .down_time = work * dvfs_random_unit(random) / 10,
                            .down_power = 1,
                            .up_time = work * dvfs_random_unit(random) / 2,
                            .up_power = 2};
    platform->sleep = &c->sleep;
    if (dvfs_random_chance(random, 0.5))
        c->options.sleep_after = work * (double)dvfs_random_below(random, 3) / 4;
}

void draw_online_case(online_case *c, uint64_t seed, dvfs_online_algorithm algorithm)
{
    dvfs_random random = {seed * 977 + 5};
    *c = (online_case){.options.sleep_after = NAN, .settings = online_settings_for(algorithm)};
    const window_kind kinds[] = {ANY_WINDOWS, LOG_LIKE, ANY_WINDOWS, LOG_LIKE, COMMON_DEADLINE};
    draw_sample(&c->sample, seed, MOST_JOBS, kinds[seed % COUNT(kinds)]);
    if (dvfs_random_chance(&random, 0.7))
        draw_platform(&c->sample, seed);
    draw_works(c, &random);
    if (dvfs_random_chance(&random, 0.5))
        draw_disruptions(c, &random);
    if (dvfs_random_chance(&random, 0.3))
        draw_sleep(c, &random);
    if (dvfs_random_chance(&random, 0.2))
        c->conditions.rounding = DVFS_ROUNDING_UP;
    c->options.rules.preemption = dvfs_random_chance(&random, 0.5);
    c->options.rules.migration = c->options.rules.preemption && dvfs_random_chance(&random, 0.4);
    c->settings.speed_rule = (dvfs_speed_rule)dvfs_random_below(&random, 3);
    c->settings.speed = 0.5 + 4 * dvfs_random_unit(&random);
}

dvfs_record run_online(const dvfs_problem *problem, const dvfs_conditions *conditions,
                       const dvfs_policy_options *options, dvfs_online_settings settings)
{
    const dvfs_policy policy = dvfs_online_policy(&settings);
    dvfs_record record;
    dvfs_error error;
    if (dvfs_execute_policy(problem, conditions, &policy, options, &record, &error) != DVFS_OK)
        fail_msg("%s: %s", dvfs_online_algorithm_name(settings.algorithm), error.message);
    return record;
}

dvfs_record run_online_case(const online_case *c)
{
    return run_online(&c->sample.problem, &c->conditions, &c->options, c->settings);
}

double first_start_of(const dvfs_record *record, size_t job)
{
    for (size_t s = 0; s < record->schedule.segment_count; s++)
        if (record->schedule.segments[s].job == job)
            return record->schedule.segments[s].start;
    return NAN;
}

size_t misses_of(const dvfs_problem *problem, const dvfs_record *record)
{
    size_t misses = 0;
    for (size_t j = 0; j < problem->job_count; j++)
        misses += record->jobs[j].cause != DVFS_MISS_NONE;
    return misses;
}
