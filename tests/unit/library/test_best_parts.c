/* For each part of the search for energy, a case that `best` does much worse on without it. The
 * parts that meet deadlines are in test_best_late.c, and those for sleep in test_best_idle.c. */
#include "fixtures.h"

static double ratio_of(const dvfs_problem *problem, const char *name)
{
    const double ratio =
        verified_energy(problem, settings_for(DVFS_BEST, false)) / bounds_of(problem).lower;
    print_message("%s: %.4f of the bound\n", name, ratio);
    return ratio;
}

/* Cut a machine of 60 by 60 into rectangles, each time the largest across its longer side. */
static void cut_rectangles(dvfs_job *jobs, size_t count, uint64_t seed)
{
    dvfs_random random = {seed};
    jobs[0] = (dvfs_job){60, 60, 0, 60};
    for (size_t made = 1; made < count; made++) {
        dvfs_job *largest = jobs;
        for (dvfs_job *job = jobs; job < jobs + made; job++)
            largest = (double)job->size * job->work > (double)largest->size * largest->work
                          ? job
                          : largest;
        jobs[made] = *largest;
        if ((double)largest->size > largest->work) {
            jobs[made].size = 1 + dvfs_random_below(&random, largest->size - 1);
            largest->size -= jobs[made].size;
        } else {
            jobs[made].work = 1 + (double)dvfs_random_below(&random, (size_t)largest->work - 1);
            largest->work -= jobs[made].work;
        }
    }
}

/* The pieces fill the machine at speed 1, which costs 60 * 60, and nothing costs less. */
static void the_packing_search_puts_a_cut_square_together_again(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 5; seed++) {
        dvfs_job jobs[28];
        cut_rectangles(jobs, COUNT(jobs), seed);
        const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 60);
        assert_close(verified_energy(&problem, dvfs_settings_default()), 3600, 1e-9);
    }
}

static void reordering_packs_jobs_with_long_windows(void **state)
{
    (void)state;
    dvfs_job jobs[100];
    dvfs_random random = {1};
    for (size_t j = 0; j < COUNT(jobs); j++)
        jobs[j] = (dvfs_job){1 + dvfs_random_below(&random, 16), 1 + 9 * dvfs_random_unit(&random),
                             0, 100};
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 32);
    assert_at_most(ratio_of(&problem, "long windows"), 1.02, 0);
}

static void slot_moves_find_room_in_a_log(void **state)
{
    (void)state;
    static dvfs_job jobs[300];
    draw_log(jobs, COUNT(jobs), 64, 0.6, 5, 1);
    const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 64);
    assert_at_most(ratio_of(&problem, "log"), 1.99, 0);
}

/* Forty large jobs hold nearly all the energy, among many tiny ones that get in their way. The mean
 * is above 1.5 if the large ones are not annealed alone first. */
static void the_major_jobs_are_planned_first(void **state)
{
    (void)state;
    double sum = 0;
    for (uint64_t seed = 0; seed < 8; seed++) {
        static dvfs_job jobs[1800];
        dvfs_random random = {seed};
        for (size_t j = 0; j < COUNT(jobs); j++) {
            const size_t size = j < 40 ? 1 + dvfs_random_below(&random, 48) : 1;
            const double work = (j < 40 ? 100 : 3) * (1 + 9 * dvfs_random_unit(&random));
            const double release = 14000 * dvfs_random_unit(&random);
            jobs[j] = (dvfs_job){size, work, release, release + 3 * work};
        }
        const dvfs_problem problem = problem_of(jobs, COUNT(jobs), 64);
        sum += ratio_of(&problem, "few large jobs");
    }
    print_message("mean: %.4f\n", sum / 8);
    assert_at_most(sum / 8, 1.485, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_packing_search_puts_a_cut_square_together_again),
        cmocka_unit_test(reordering_packs_jobs_with_long_windows),
        cmocka_unit_test(slot_moves_find_room_in_a_log),
        cmocka_unit_test(the_major_jobs_are_planned_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
