/* Numbers, processor sets and sums, against the C library and plain models. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>

#include "common/number.h"
#include "common/processor_set.h"
#include "common/random.h"
#include "common/spelling.h"
#include "common/sum.h"

static void numbers_read_back(void **state G_GNUC_UNUSED)
{
    dvfs_random random = random_stream(1, "numbers");
    for (int i = 0; i < 100000; i++) {
        const double scale = pow(10, floor(60 * random_uniform(&random)) - 30);
        const double digits = i % 2 ? random_normal(&random) : round(1e6 * random_normal(&random));
        const double value = i % 4 < 2 ? digits * scale : digits / scale;
        assert_true(strtod(number_format(value).text, NULL) == value);
    }
}

static void numbers_beside_powers_of_ten_read_back(void **state G_GNUC_UNUSED)
{
    for (int exponent = -6; exponent <= 17; exponent++) {
        double value = pow(10, exponent) * (1 - 1e-14);
        for (int step = 0; step < 200; step++) {
            assert_true(strtod(number_format(value).text, NULL) == value);
            value = nextafter(value, INFINITY);
        }
    }
}

static void short_numbers_stay_short(void **state G_GNUC_UNUSED)
{
    static const char *const texts[] = {"0",      "0.1",   "-12.5", "1700000000.25",
                                        "0.0003", "1e-09", "1e+20", "100000"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_string_equal(number_format(strtod(texts[i], NULL)).text, texts[i]);
    assert_string_equal(number_format(NAN).text, "");
}

static void only_finite_decimals_parse(void **state G_GNUC_UNUSED)
{
    static const char *const texts[] = {"",   "nan", "inf",   "1e999", "0x10",
                                        "1 ", "1e",  "1.2.3", "-"};
    double value = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_false(number_parse(texts[i], &value));
    assert_true(number_parse("+2.5E1", &value) && value == 25);
}

static void whole_numbers_read_as_strtod_reads_them(void **state G_GNUC_UNUSED)
{
    static const char digits[] = "-9007199254740993123456";
    for (size_t length = 2; length < sizeof digits; length++)
        for (size_t from = 0; from < length - 1; from++) {
            g_autofree char *text = g_strndup(digits + from, length - from);
            double value = 0;
            assert_true(number_parse(text, &value) && value == g_ascii_strtod(text, NULL));
        }
    double zero = 1;
    assert_true(number_parse("-0", &zero) && zero == 0 && !signbit(zero));
}

static void processor_sets(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"0-3 7", "0-3 7"}, {" 7,2, 0-1 ", "0-2 7"},
        {"1 1", "1 1"},     {"", ""},
        {"3-1", NULL},      {"1-", NULL},
        {"-1", NULL},       {"1-2-3", NULL},
        {"1.5", NULL},      {"99999999999", NULL},
    };
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(dvfs_range));
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_int_equal(processor_set_parse(cases[i][0], ranges), cases[i][1] != NULL);
        g_autoptr(GString) text = g_string_new(NULL);
        processor_set_append(text, (const dvfs_range *)ranges->data, ranges->len);
        if (cases[i][1])
            assert_string_equal(text->str, cases[i][1]);
    }
}

static void a_sum_outlives_a_huge_term(void **state G_GNUC_UNUSED)
{
    Sum sum = {0, 0};
    sum_add(&sum, 0.1);
    sum_add(&sum, 1e20);
    sum_add(&sum, -1e20);
    assert_true(sum_value(sum) == 0.1);
}

/* SplitMix64's first output for the seed 0 is 0xe220a8397b1dcdaf. */
static void the_random_sequence_is_splitmix(void **state G_GNUC_UNUSED)
{
    dvfs_random random = random_stream(0, "");
    assert_true(random_uniform(&random) == (double)(0xe220a8397b1dcdafU >> 11) * 0x1p-53);
}

static void spelling(void **state G_GNUC_UNUSED)
{
    static const char *const known[] = {"alpha", "processors", "from", NULL};
    assert_int_equal(spelling_distance("kitten", "Sitting"), 3);
    assert_string_equal(spelling_nearest("proc", known), "processors");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_read_back),
        cmocka_unit_test(numbers_beside_powers_of_ten_read_back),
        cmocka_unit_test(short_numbers_stay_short),
        cmocka_unit_test(only_finite_decimals_parse),
        cmocka_unit_test(whole_numbers_read_as_strtod_reads_them),
        cmocka_unit_test(processor_sets),
        cmocka_unit_test(a_sum_outlives_a_huge_term),
        cmocka_unit_test(the_random_sequence_is_splitmix),
        cmocka_unit_test(spelling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
