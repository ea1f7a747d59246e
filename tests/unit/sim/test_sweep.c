#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#undef fail /* the program has a macro of that name */

#include "output/report/scale.h"
#include "sweep/design/shard.h"
#include "sweep/findings/means.h"

/* The quantiles are those of any printed table of Student's t. */
static void t_quantiles_match_the_tables(void **state)
{
    (void)state;
    static const struct {
        size_t degrees;
        double quantile;
    } findings[] = {{1, 12.706}, {2, 4.303},  {3, 3.182},   {4, 2.776},
                    {9, 2.262},  {30, 2.042}, {120, 1.980}, {99999, 1.960}};
    for (size_t i = 0; i < G_N_ELEMENTS(findings); i++)
        assert_true(fabs(student_t95(findings[i].degrees) - findings[i].quantile) < 0.0005);
}

static Space random_space(GRand *random)
{
    Space space = SPACE_EMPTY;
    for (int axis = g_rand_int_range(random, 0, 5); axis > 0; axis--) {
        GPtrArray *labels = g_ptr_array_new();
        g_ptr_array_set_size(labels, g_rand_int_range(random, 1, 7));
        assert_true(space_add_axis(&space, "key", labels, NULL));
    }
    return space;
}

static void shards_are_even_and_hold_each_cell_once(void **state)
{
    (void)state;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 500; round++) {
        Space space = random_space(random);
        const AxisSet execution = g_rand_int(random);
        g_autofree size_t *seen = g_new0(size_t, space.cell_count);
        for (Shard shard = {0, (size_t)g_rand_int_range(random, 1, 12)}; shard.index < shard.count;
             shard.index++) {
            g_autoptr(GArray) cells = shard_cells(shard, &space, execution);
            assert_in_range(cells->len - space.cell_count / shard.count, 0, 1);
            for (guint i = 0; i < cells->len; i++)
                seen[g_array_index(cells, size_t, i)]++;
        }
        for (size_t cell = 0; cell < space.cell_count; cell++)
            assert_int_equal(seen[cell], 1);
        space_clear(&space);
    }
}

static void ticks_are_distinct_and_on_the_axis_at_any_magnitude(void **state)
{
    (void)state;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 5000; round++) {
        const double low = pow(10, g_rand_double_range(random, -40, 40));
        const Extent extent = {low, low * (1 + pow(10, g_rand_double_range(random, -12, 12)))};
        Scale scale = scale_over(extent, extent_wants_log(extent));
        scale_round_out(&scale);
        scale.to = 300;
        const Ticks ticks = scale_ticks(&scale, 45);
        assert_in_range(ticks.count, 2, 13);
        for (size_t i = 1; i < ticks.count; i++) {
            assert_true(scale_at(&scale, ticks.values[i]) - scale_at(&scale, ticks.values[i - 1]) >
                        14);
            assert_string_not_equal(ticks.labels[i].text, ticks.labels[i - 1].text);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(t_quantiles_match_the_tables),
        cmocka_unit_test(shards_are_even_and_hold_each_cell_once),
        cmocka_unit_test(ticks_are_distinct_and_on_the_axis_at_any_magnitude),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
