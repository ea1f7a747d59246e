#include "fixtures.h"

#include <stdlib.h>

void compare_at(double found, double expected, double tolerance, bool both_ways, const char *file,
                int line)
{
    const double excess = both_ways ? fabs(found - expected) : found - expected;
    if (excess <= tolerance * fabs(expected))
        return;
    print_error("found %.17g, expected %s%.17g\n", found, both_ways ? "" : "at most ", expected);
    _fail(file, line);
}

uint64_t rounds_of(uint64_t usual)
{
    const char *repeat = getenv("DVFSIM_TEST_REPEAT");
    return usual * (repeat ? strtoull(repeat, NULL, 10) : 1);
}

static double draw(dvfs_random *random, double low, double high, bool whole)
{
    const double value = low + (high - low) * dvfs_random_unit(random);
    return whole ? ceil(value) : value;
}

static dvfs_job draw_job(dvfs_random *random, size_t size, window_kind windows, bool whole)
{
    dvfs_job job = {size, draw(random, 0.1, 10, whole), draw(random, 0, 12, whole), 0};
    const double window = draw(random, 0.5, 12, whole);
    if (windows == LOG_LIKE) {
        job.work = ceil(exp(draw(random, 0, 9, false)));
        job.release = draw(random, 0, 5000, true);
    }
    job.release = windows == COMMON_WINDOW || windows == COMMON_RELEASE ? 0 : job.release;
    job.deadline = job.release + (windows == LOG_LIKE ? 2 * job.work : window);
    job.deadline = windows == COMMON_WINDOW || windows == COMMON_DEADLINE ? 13 : job.deadline;
    return job;
}

void draw_sample(sample *s, uint64_t seed, size_t most_jobs, window_kind windows)
{
    static const size_t machines[] = {1, 2, 3, 4, 5, 8, 9, 16, 33, 130};
    static const double alphas[] = {3, 3, 2, 1.4, 2.7};
    dvfs_random random = {seed * WINDOW_KINDS + windows};
    const size_t m = machines[dvfs_random_below(&random, COUNT(machines))];
    const size_t widest = m > 1 && dvfs_random_chance(&random, 0.4) ? m / 2 : m;
    const bool whole = dvfs_random_chance(&random, 0.5);
    const size_t count = 1 + dvfs_random_below(&random, most_jobs);
    for (size_t j = 0; j < count; j++) {
        const size_t size =
            dvfs_random_chance(&random, 0.2) ? widest : 1 + dvfs_random_below(&random, widest);
        s->jobs[j] = draw_job(&random, size, windows, whole);
    }
    s->problem = problem_of(s->jobs, count, m);
    s->problem.platform.alpha = alphas[dvfs_random_below(&random, COUNT(alphas))];
    s->problem.platform.coefficient = whole ? 1 : 2.5;
}

void draw_platform(sample *s, uint64_t seed)
{
    dvfs_random random = {~seed};
    dvfs_platform *platform = &s->problem.platform;
    const bool whole = dvfs_random_chance(&random, 0.5);
    double *amounts[] = {&platform->static_power, &platform->idle_power, &platform->switch_energy};
    for (size_t i = 0; i < COUNT(amounts); i++)
        *amounts[i] = dvfs_random_chance(&random, 0.4) ? draw(&random, 0, 3, whole) : 0;
    platform->switch_time = dvfs_random_chance(&random, 0.3) ? exp(draw(&random, -5, 1, false)) : 0;
    if (dvfs_random_chance(&random, 0.5)) {
        platform->min_speed = dvfs_random_chance(&random, 0.5) ? draw(&random, 0, 1, whole) : 0;
        platform->max_speed =
            dvfs_random_chance(&random, 0.7) ? draw(&random, 1, 12, whole) : INFINITY;
        return;
    }
    platform->pstates = s->pstates;
    platform->pstate_count = 1 + dvfs_random_below(&random, COUNT(s->pstates));
    double speed = 0;
    for (size_t i = 0; i < platform->pstate_count; i++) {
        speed += draw(&random, 0.5, 8, whole) / 2;
        const double bump = whole ? 1 : draw(&random, 0.6, 1.4, false);
        s->pstates[i] =
            (dvfs_pstate){speed, platform->static_power + bump * pow(speed, platform->alpha)};
    }
}

dvfs_platform taurus_platform(size_t processors)
{
    static const dvfs_pstate pstates[] = {
        {0.45, 125.88}, {0.586, 135.368}, {0.89, 171.02}, {1, 190.738}};
    dvfs_platform platform = dvfs_platform_default(processors);
    platform.pstates = pstates;
    platform.pstate_count = COUNT(pstates);
    platform.idle_power = 95;
    return platform;
}

void draw_log(dvfs_job *jobs, size_t count, size_t processors, double load, double slack,
              uint64_t seed)
{
    dvfs_random random = {seed};
    double volume = 0;
    for (size_t j = 0; j < count; j++) {
        jobs[j] = (dvfs_job){.size = (size_t)pow((double)processors + 1, dvfs_random_unit(&random)),
                             .work = ceil(10 * pow(1000, dvfs_random_unit(&random)))};
        volume += (double)jobs[j].size * jobs[j].work;
    }
    for (size_t j = 0; j < count; j++) {
        jobs[j].release = draw(&random, 0, volume / (load * (double)processors), true);
        jobs[j].deadline = jobs[j].release + slack * jobs[j].work;
    }
}

void transform_times(sample *s, double scale, double shift)
{
    for (dvfs_job *job = s->jobs; job < s->jobs + s->problem.job_count; job++)
        *job = (dvfs_job){job->size, job->work * scale, job->release * scale + shift,
                          job->deadline * scale + shift};
}

dvfs_problem problem_of(const dvfs_job *jobs, size_t count, size_t processors)
{
    return (dvfs_problem){jobs, count, dvfs_platform_default(processors), 0};
}

dvfs_settings settings_for(dvfs_algorithm algorithm, bool preemption)
{
    dvfs_settings settings = dvfs_settings_default();
    settings.algorithm = algorithm;
    settings.preemption = preemption;
    settings.effort = DVFS_QUICK;
    return settings;
}

dvfs_bounds bounds_of(const dvfs_problem *problem)
{
    const dvfs_settings settings = dvfs_settings_default();
    dvfs_bounds bounds;
    assert_int_equal(dvfs_bounds_compute(problem, &settings, &bounds, NULL), DVFS_OK);
    return bounds;
}
