#include "bound/knapsack.h"
#include "bound/tight/ascent.h"
#include "bound/tight/slot_choice.h"
#include "exhaustive.h"
#include "exhaustive_real.h"
#include "fixtures.h"
#include "reference_lp.h"

static double tight_bound(const dvfs_problem *problem, dvfs_settings settings)
{
    double bound;
    assert_int_equal(dvfs_tight_bound_compute(problem, &settings, &bound, NULL), DVFS_OK);
    return bound;
}

static double unbroken_bound(const dvfs_problem *problem)
{
    return tight_bound(problem, settings_for(DVFS_BEST, false));
}

static double pausing_bound(const dvfs_problem *problem)
{
    return tight_bound(problem, settings_for(DVFS_BEST, true));
}

static double best_subset(const dvfs_knapsack_item *items, size_t count, size_t room)
{
    if (!count)
        return 0;
    const double without = best_subset(items + 1, count - 1, room);
    return items->size > room ? without
                              : fmax(without, items->value + best_subset(items + 1, count - 1,
                                                                         room - items->size));
}

static void the_knapsack_is_exact_when_small_and_never_too_low(void **state)
{
    (void)state;
    static const size_t rooms[] = {7, 100, 9000, 20000, 100000};
    for (uint64_t seed = 0; seed < rounds_of(500); seed++) {
        dvfs_random random = {seed};
        const size_t room = rooms[seed % COUNT(rooms)];
        dvfs_arena arena = {0};
        dvfs_knapsack knapsack;
        assert_true(dvfs_knapsack_init(&knapsack, 12, room, &arena));
        knapsack.count = 12;
        for (size_t i = 0; i < knapsack.count; i++) {
            const size_t size = 1 + dvfs_random_below(&random, room / (1 + i % 4));
            const double value = (double)(size * dvfs_random_below(&random, 9));
            knapsack.items[i] = (dvfs_knapsack_item){.size = size, .value = value};
        }
        const double value = dvfs_knapsack_solve(&knapsack, room);
        const double exact = best_subset(knapsack.items, knapsack.count, room);
        double used = 0;
        for (size_t i = 0; i < knapsack.count; i++)
            used += knapsack.items[i].taken * (double)knapsack.items[i].size;
        assert_at_most(used, (double)room, 1e-12);
        assert_at_most(exact, value, 1e-12);
        assert_true(room > 100 || value == exact);
        dvfs_arena_clear(&arena);
    }
}

/* What the job pays for a slot, term by term, at power coefficient * speed^alpha. */
static double slot_cost(const dvfs_priced_job *job, const double *times, double start, double end)
{
    const double power =
        job->curve->coefficient * pow(job->job->work / (end - start), job->curve->alpha);
    double cost = (double)job->job->size * power * (end - start);
    for (size_t k = 0; k < job->interval_count; k++)
        cost +=
            job->multipliers[k].price * fmax(fmin(end, times[k + 1]) - fmax(start, times[k]), 0);
    for (size_t i = 0; i < job->span_count; i++)
        if (start < times[job->spans[i].first] && end > times[job->spans[i].end])
            cost += job->multipliers[job->interval_count + i].price;
    return cost;
}

static double cheapest_tried_slot(const dvfs_priced_job *job, const double *times)
{
    double points[4 * 8 * MOST_JOBS];
    size_t count = 0;
    for (size_t k = 0; k < job->interval_count; k++) {
        points[count++] = times[k];
        points[count++] = (times[k] + times[k + 1]) / 2;
    }
    points[count++] = times[job->interval_count];
    double least = INFINITY;
    for (size_t first = 0; first < count; first++)
        for (size_t last = first + 1; last < count; last++)
            least = fmin(least, slot_cost(job, times, points[first], points[last]));
    return least;
}

/* The jobs must be in order of release. */
static dvfs_relaxation relaxation_of(const dvfs_problem *problem, dvfs_curves *curves,
                                     dvfs_arena *arena)
{
    const dvfs_settings settings = dvfs_settings_default();
    dvfs_fluid_bound fluid;
    dvfs_relaxation relaxation;
    assert_true(dvfs_curves_init(curves, problem, arena));
    assert_true(
        dvfs_fluid_bound_solve(problem, curves, &settings, DVFS_FLUID_DURATIONS, &fluid, arena));
    const dvfs_relaxation_source source = {problem, curves, &fluid, 1000000};
    assert_true(dvfs_relaxation_init(&relaxation, &source, arena));
    return relaxation;
}

static void no_slot_is_cheaper_than_the_one_chosen(void **state)
{
    (void)state;
    size_t spans = 0;
    for (uint64_t seed = 0; seed < rounds_of(60); seed++) {
        sample s;
        draw_sample(&s, seed, 16, ANY_WINDOWS);
        dvfs_random random = {seed};
        for (size_t j = 0; j < s.problem.job_count; j++) {
            s.jobs[j].deadline += (double)j / 2 - s.jobs[j].release;
            s.jobs[j].release = (double)j / 2;
        }
        dvfs_arena arena = {0};
        dvfs_curves curves;
        const dvfs_relaxation r = relaxation_of(&s.problem, &curves, &arena);
        dvfs_slot_choice choice;
        assert_true(dvfs_slot_choice_init(&choice, &r, &arena));
        for (dvfs_priced_job *job = r.jobs; job < r.jobs + r.job_count; job++) {
            for (size_t i = 0; i < job->interval_count + job->span_count; i++)
                job->multipliers[i].price =
                    30 * job->price_unit * pow(dvfs_random_unit(&random), 3);
            dvfs_slot_choose(&choice, r.times, job);
            assert_at_most(job->value, cheapest_tried_slot(job, r.times + job->first), 1e-11);
            spans += job->span_count;
        }
        dvfs_arena_clear(&arena);
    }
    assert_true(spans > 100);
}

static void it_sees_jobs_that_do_not_fit_together(void **state)
{
    (void)state;
    /* On three processors only one runs at a time: 3 each at speed 2, against 4.5 when fluid. */
    const dvfs_job jobs[] = {{2, 6, 0, 6, 0}, {2, 6, 0, 6, 0}};
    dvfs_problem problem = problem_of(jobs, 2, 3);
    assert_close(bounds_of(&problem).lower, 128.0 / 3, 1e-13);
    assert_close(pausing_bound(&problem), 96, 1e-5);
    problem.platform.max_speed = 1.9;
    assert_false(bounds_of(&problem).infeasible);
    assert_true(isnan(pausing_bound(&problem)));
}

static void it_sees_that_a_slot_cannot_run_through_another(void **state)
{
    (void)state;
    /* With pauses the long job has 8 or more. Without, it ends at x <= 6, and 512 / x^2 + 8 / (6 -
     * x)^2 is least at x = 4.8, where it is 250 / 9. */
    const dvfs_job jobs[] = {{1, 8, 0, 10, 0}, {1, 2, 4, 6, 0}};
    const dvfs_problem problem = problem_of(jobs, 2, 1);
    assert_close(pausing_bound(&problem), 10, 1e-12);
    const double bound = tight_bound(&problem, dvfs_settings_default());
    assert_at_most(bound, 250.0 / 9, 0);
    assert_close(bound, 250.0 / 9, 1e-2);
}

static void it_never_exceeds_the_optimum_on_the_ideal_machine(void **state)
{
    (void)state;
    double fluid_gap = 0;
    double tight_gap = 0;
    for (uint64_t seed = 0; seed < rounds_of(100); seed++) {
        sample s;
        draw_sample(&s, seed, 5, seed % 2 ? ANY_WINDOWS : (window_kind)(seed / 2 % WINDOW_KINDS));
        const double optimum = exhaustive_optimum(&s.problem, INFINITY);
        const double bound = seed % 21 ? unbroken_bound(&s.problem)
                                       : tight_bound(&s.problem, dvfs_settings_default());
        assert_at_most(bound, optimum, 1e-9);
        assert_at_most(bounds_of(&s.problem).lower, bound, 1e-12);
        fluid_gap += 1 - bounds_of(&s.problem).lower / optimum;
        tight_gap += 1 - bound / optimum;
    }
    assert_true(tight_gap < fluid_gap / 100);
}

static void it_never_exceeds_the_optimum_on_real_machines(void **state)
{
    (void)state;
    size_t stronger = 0;
    for (uint64_t seed = 0; seed < rounds_of(120); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, EXHAUSTIVE_REAL_JOBS, EXHAUSTIVE_REAL_PROCESSORS);
        s.problem.platform.sleep = seed % 3 ? NULL : &s.sleep;
        s.problem.horizon = seed % 5 ? DVFS_HORIZON_DEADLINE : DVFS_HORIZON_LAST_FINISH;
        const double optimum = exhaustive_real_optimum(&s.problem);
        if (isinf(optimum))
            continue;
        const double bound = unbroken_bound(&s.problem);
        assert_at_most(bound, optimum, 1e-9);
        stronger += bound > 1.001 * bounds_of(&s.problem).lower;
    }
    assert_true(stronger > 10);
}

static void with_migration_it_nears_the_optimum_over_all_sets(void **state)
{
    (void)state;
    double fluid_gap = 0;
    double tight_gap = 0;
    for (uint64_t seed = 0; seed < rounds_of(150); seed++) {
        real_sample s;
        draw_real_sample(&s, seed, 8, 9);
        s.problem.platform.sleep = NULL;
        const double optimum = reference_migrating_optimum(&s.problem);
        if (isinf(optimum))
            continue;
        const double bound = pausing_bound(&s.problem);
        assert_at_most(bound, optimum, 1e-9);
        fluid_gap += 1 - bounds_of(&s.problem).lower / optimum;
        tight_gap += 1 - bound / optimum;
    }
    assert_true(tight_gap < fluid_gap / 50);
}

static void it_stays_below_the_plans_of_best(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < rounds_of(25); seed++) {
        sample s;
        draw_sample(&s, seed, 16, (window_kind)(seed % WINDOW_KINDS));
        draw_platform(&s, seed);
        if (seed % 4 == 0)
            transform_times(&s, 1e-3, 1e5);
        const dvfs_settings settings = settings_for(DVFS_BEST, seed % 3 == 0);
        dvfs_plan plan = verified_plan(&s.problem, settings);
        const double bound = tight_bound(&s.problem, settings);
        if (!plan.late_jobs)
            assert_at_most(bound, plan.energy, 1e-6);
        dvfs_plan_clear(&plan);
    }
}

/* Job j is released at `spacing` times j / `together`, rounded down. */
static dvfs_problem spaced_jobs(dvfs_job *jobs, size_t count, size_t together, double spacing)
{
    dvfs_random random = {1};
    for (size_t j = 0; j < count; j++) {
        const size_t turn = j / together;
        const double release = spacing * (double)turn;
        const double work = 1 + 5 * dvfs_random_unit(&random);
        jobs[j] =
            (dvfs_job){1 + dvfs_random_below(&random, 8), work, release, release + 4 * work, 0};
    }
    return problem_of(jobs, count, 8);
}

static double ascent_on_threads(const dvfs_problem *problem, size_t threads)
{
    static size_t indices[8192];
    for (size_t i = 0; i < COUNT(indices); i++)
        indices[i] = i;
    dvfs_arena arena = {0};
    dvfs_curves curves;
    dvfs_relaxation r = relaxation_of(problem, &curves, &arena);
    dvfs_ascent ascent;
    assert_true(dvfs_ascent_init(&ascent, &r, threads, &arena));
    assert_int_equal(ascent.worker_count, threads);
    const dvfs_scope all = {indices, r.job_count, indices, r.constraint_count};
    const dvfs_ascent_plan plan = {DVFS_UNBROKEN, 15, 0.4, 0.01, INFINITY};
    const double value = dvfs_ascend(&ascent, &all, plan).last;
    dvfs_arena_clear(&arena);
    return value;
}

static void threads_change_no_bit(void **state)
{
    (void)state;
    static dvfs_job jobs[600];
    const dvfs_problem one_stretch = spaced_jobs(jobs, COUNT(jobs), 1, 1);
    assert_true(ascent_on_threads(&one_stretch, 3) == ascent_on_threads(&one_stretch, 1));
    const dvfs_problem stretches = spaced_jobs(jobs, 30, 5, 100);
    dvfs_settings settings = settings_for(DVFS_BEST, false);
    const double alone = tight_bound(&stretches, settings);
    settings.threads = 3;
    assert_true(tight_bound(&stretches, settings) == alone);
    assert_true(alone > 1.01 * bounds_of(&stretches).lower);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_knapsack_is_exact_when_small_and_never_too_low),
        cmocka_unit_test(no_slot_is_cheaper_than_the_one_chosen),
        cmocka_unit_test(it_sees_jobs_that_do_not_fit_together),
        cmocka_unit_test(it_sees_that_a_slot_cannot_run_through_another),
        cmocka_unit_test(it_never_exceeds_the_optimum_on_the_ideal_machine),
        cmocka_unit_test(it_never_exceeds_the_optimum_on_real_machines),
        cmocka_unit_test(with_migration_it_nears_the_optimum_over_all_sets),
        cmocka_unit_test(it_stays_below_the_plans_of_best),
        cmocka_unit_test(threads_change_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
