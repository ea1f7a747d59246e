#include <string.h>

#include "exhaustive.h"
#include "fixtures.h"

static void it_is_within_a_thousandth_of_the_optimum_on_tiny_problems(void **state)
{
    (void)state;
    dvfs_settings settings = dvfs_settings_default();
    size_t tried = 0;
    size_t near = 0;
    for (uint64_t seed = 0; tried < rounds_of(150); seed++) {
        sample s;
        draw_sample(&s, seed, EXHAUSTIVE_JOBS, (window_kind)(seed % WINDOW_KINDS));
        if (s.problem.job_count < 4)
            continue;
        const double energy = verified_energy(&s.problem, settings);
        const double optimum = exhaustive_optimum(&s.problem, energy * (1 + 1e-6));
        assert_at_most(optimum, energy, 1e-6);
        assert_at_most(bounds_of(&s.problem).lower, optimum, 1e-12);
        near += energy <= optimum * 1.001;
        tried++;
    }
    print_message("within 0.1%% of the optimum on %zu of %zu\n", near, tried);
    assert_true(100 * near >= 95 * tried);
}

/* Yao, Demers and Shenker: run the densest interval at its density, and cut it out of time. */
static double yds_step(dvfs_job *jobs, size_t *count, const dvfs_platform *platform)
{
    double densest = 0;
    double from = 0;
    double length = 0;
    for (size_t pair = 0; pair < *count * *count; pair++) {
        const double start = jobs[pair / *count].release;
        const double end = jobs[pair % *count].deadline;
        double work = 0;
        for (size_t j = 0; j < *count; j++)
            work += jobs[j].release >= start && jobs[j].deadline <= end ? jobs[j].work : 0;
        if (end > start && work / (end - start) > densest) {
            densest = work / (end - start);
            from = start;
            length = end - start;
        }
    }
    for (size_t j = *count; j-- > 0;) {
        jobs[j].release -= fmin(fmax(jobs[j].release - from, 0), length);
        jobs[j].deadline -= fmin(fmax(jobs[j].deadline - from, 0), length);
        if (jobs[j].deadline - jobs[j].release < 1e-9)
            jobs[j] = jobs[--*count];
    }
    return length * dvfs_platform_power(platform, densest);
}

static void one_processor_with_preemption_gives_the_yds_optimum(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        sample s;
        draw_sample(&s, seed, 12, seed % 2 ? ANY_WINDOWS : LOG_LIKE);
        s.problem.platform.processors = 1;
        for (size_t j = 0; j < s.problem.job_count; j++)
            s.jobs[j].size = 1;
        const double energy = verified_energy(&s.problem, settings_for(DVFS_BEST, true));
        double optimum = 0;
        for (size_t left = s.problem.job_count; left > 0;)
            optimum += yds_step(s.jobs, &left, &s.problem.platform);
        assert_close(energy, optimum, 1e-9);
    }
}

static void a_long_job_pauses_for_a_short_one_only_when_allowed(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{3, 9, 0, 10}, {2, 1, 4.5, 5.5}};
    const dvfs_problem problem = problem_of(jobs, 2, 4);
    assert_close(verified_energy(&problem, settings_for(DVFS_BEST, true)),
                 27 * pow(9 / (10 - 10 / (1 + 9 * cbrt(1.5))), 2) +
                     2 * pow((1 + 9 * cbrt(1.5)) / 10, 2),
                 1e-9);
    /* Otherwise the two share [0, 5.5), or its mirror image. */
    assert_close(verified_energy(&problem, settings_for(DVFS_BEST, false)),
                 pow(9 * cbrt(3) + cbrt(2), 3) / (5.5 * 5.5), 1e-9);
}

static void it_is_feasible_and_never_worse_than_two_stage_fit(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(200); seed++) {
        sample s;
        draw_sample(&s, seed, 24, (window_kind)(seed % WINDOW_KINDS));
        const bool preemption = seed % 2;
        dvfs_plan plan = verified_plan(&s.problem, settings_for(DVFS_BEST, preemption));
        assert_int_equal(plan.late_jobs, 0);
        assert_at_most(plan.bounds.lower, plan.energy, 1e-11);
        assert_close(plan.bounds.lower, bounds_of(&s.problem).lower, 0);
        const dvfs_settings published = settings_for(DVFS_TWO_STAGE_FIT, preemption);
        dvfs_plan rival;
        if (dvfs_plan_compute(&s.problem, &published, &rival, NULL) == DVFS_OK) {
            assert_at_most(plan.energy, rival.energy, 1e-12);
            assert_close(plan.guarantee, rival.guarantee, 0);
        } else {
            assert_true(isnan(plan.guarantee));
        }
        dvfs_plan_clear(&rival);
        dvfs_plan_clear(&plan);
    }
}

static void allowing_preemption_never_costs(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        sample s;
        draw_sample(&s, seed, 14, (window_kind)(seed % WINDOW_KINDS));
        assert_at_most(verified_energy(&s.problem, settings_for(DVFS_BEST, true)),
                       verified_energy(&s.problem, settings_for(DVFS_BEST, false)), 1e-12);
    }
}

static void the_same_seed_gives_the_same_plan(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < WINDOW_KINDS; seed++) {
        sample s;
        draw_sample(&s, seed, 30, (window_kind)seed);
        dvfs_plan first = verified_plan(&s.problem, settings_for(DVFS_BEST, seed % 2));
        dvfs_plan second = verified_plan(&s.problem, settings_for(DVFS_BEST, seed % 2));
        assert_int_equal(first.schedule.segment_count, second.schedule.segment_count);
        assert_memory_equal(first.schedule.segments, second.schedule.segments,
                            first.schedule.segment_count * sizeof(dvfs_segment));
        dvfs_plan_clear(&first);
        dvfs_plan_clear(&second);
    }
}

/* With no time to spare anywhere, only the recorded order meets every deadline at speed 1. */
static void it_does_at_least_as_well_as_a_recorded_schedule(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(600); seed++) {
        sample s;
        draw_sample(&s, seed, 30, seed % 2 ? ANY_WINDOWS : LOG_LIKE);
        dvfs_plan record = verified_plan(&s.problem, settings_for(DVFS_RACE, false));
        double starts[MOST_JOBS];
        for (size_t i = 0; i < record.schedule.segment_count; i++) {
            const dvfs_segment *segment = &record.schedule.segments[i];
            starts[segment->job] = segment->start;
            s.jobs[segment->job].deadline = segment->end;
        }
        dvfs_settings settings = settings_for(DVFS_BEST, false);
        settings.known_starts = starts;
        s.problem.platform.max_speed = seed % 3 ? 1 : INFINITY;
        assert_at_most(verified_energy(&s.problem, settings), record.energy, 1e-9);
        dvfs_plan_clear(&record);
    }
}

static void a_record_that_overfills_the_machine_is_mended(void **state)
{
    (void)state;
    const dvfs_job jobs[] = {{2, 4, 0, 4}, {2, 4, 0, 4}};
    const dvfs_problem problem = problem_of(jobs, 2, 3);
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    settings.known_starts = (const double[]){0, 0};
    assert_close(verified_energy(&problem, settings), 16 * 4, 1e-9);
}

static void note_progress(void *context, const char *phase, double fraction)
{
    assert_true(strlen(phase) > 0 && fraction >= 0 && fraction <= 1);
    *(double *)context = fraction;
}

/* Long enough to be retimed and reordered in several stretches. */
static void a_long_problem_is_planned_in_stretches_with_progress(void **state)
{
    (void)state;
    static dvfs_job jobs[2500];
    dvfs_random random = {1};
    for (size_t j = 0; j < COUNT(jobs); j++)
        jobs[j] = (dvfs_job){1 + dvfs_random_below(&random, 16), 1 + 9 * dvfs_random_unit(&random),
                             (double)j, (double)j + 60};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 32);
    double fraction = 0;
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    settings.progress = note_progress;
    settings.progress_context = &fraction;
    assert_at_most(verified_energy(&problem, settings), 1.2 * bounds_of(&problem).lower, 0);
    assert_true(fraction > 0.9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_within_a_thousandth_of_the_optimum_on_tiny_problems),
        cmocka_unit_test(one_processor_with_preemption_gives_the_yds_optimum),
        cmocka_unit_test(a_long_job_pauses_for_a_short_one_only_when_allowed),
        cmocka_unit_test(it_is_feasible_and_never_worse_than_two_stage_fit),
        cmocka_unit_test(allowing_preemption_never_costs),
        cmocka_unit_test(the_same_seed_gives_the_same_plan),
        cmocka_unit_test(it_does_at_least_as_well_as_a_recorded_schedule),
        cmocka_unit_test(a_record_that_overfills_the_machine_is_mended),
        cmocka_unit_test(a_long_problem_is_planned_in_stretches_with_progress),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
