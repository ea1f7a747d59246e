/* The bounds against figures from a general convex solver, in the folder named by DVFSIM_SHARED. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fixtures.h"

enum {
    LINE = 512,
    FIELDS = 5,
    MOST_ROWS = 400
};

static FILE *open_case(const char *name)
{
    const char *folder = getenv("DVFSIM_SHARED");
    char path[4096];
    snprintf(path, sizeof path, "%s/cases/%s", folder ? folder : "", name);
    return folder ? fopen(path, "r") : NULL;
}

static bool has_shared_data(void)
{
    FILE *file = open_case("expected.csv");
    return file && fclose(file) == 0;
}

/* Leaves the first field in `line`. Another that is no number becomes NAN. */
static bool read_row(FILE *file, char *line, double *numbers)
{
    if (!file || !fgets(line, LINE, file))
        return false;
    char *comma = strchr(line, ',');
    for (size_t i = 1; i < FIELDS; i++) {
        char *end = NULL;
        const double value = comma ? strtod(comma + 1, &end) : NAN;
        numbers[i] = comma && end > comma + 1 ? value : NAN;
        comma = comma ? strchr(comma + 1, ',') : NULL;
    }
    line[strcspn(line, ",")] = '\0';
    return true;
}

static size_t read_jobs(const char *name, dvfs_job *jobs)
{
    FILE *file = open_case(name);
    char line[LINE];
    double numbers[FIELDS];
    size_t count = 0;
    assert_true(read_row(file, line, numbers));
    while (count < MOST_ROWS && read_row(file, line, numbers))
        jobs[count++] = (dvfs_job){(size_t)numbers[1], numbers[2], numbers[3], numbers[4]};
    assert_true(file && fclose(file) == 0);
    return count;
}

static void both_bounds_match(void **state)
{
    (void)state;
    FILE *file = open_case("expected.csv");
    char name[LINE];
    double expected[FIELDS];
    size_t cases = 0;
    assert_true(read_row(file, name, expected));
    for (; read_row(file, name, expected); cases++) {
        dvfs_job jobs[MOST_ROWS];
        const dvfs_problem problem = problem_of(jobs, read_jobs(name, jobs), (size_t)expected[1]);
        const dvfs_bounds bounds = bounds_of(&problem);
        assert_int_equal(isnan(bounds.prefix), isnan(expected[2]));
        if (!isnan(expected[2]))
            assert_close(bounds.prefix, expected[2], 1e-9);
        assert_close(bounds.lower, expected[3], 1e-7);
    }
    assert_true(file && fclose(file) == 0 && cases > 0);
}

int main(void)
{
    if (!has_shared_data())
        return 77;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_bounds_match),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
