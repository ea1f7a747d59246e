#include "sweep/findings/remarks.h"

#include <math.h>

#include "common/error.h"
#include "common/number.h"
#include "sweep/findings/means.h"

typedef struct {
    const char *text;
    size_t first_cell;
    size_t cells;
} Remark;

typedef struct {
    GPtrArray *in_order;
    GHashTable *by_text;
} Remarks;

static Remarks remarks_begin(void)
{
    return (Remarks){g_ptr_array_new_with_free_func(g_free),
                     g_hash_table_new(g_str_hash, g_str_equal)};
}

static void remarks_add(Remarks *remarks, char *text, size_t cell)
{
    Remark *remark = g_hash_table_lookup(remarks->by_text, text);
    if (!remark) {
        remark = g_new(Remark, 1);
        *remark = (Remark){text, cell, 0};
        g_ptr_array_add(remarks->in_order, remark);
        g_hash_table_insert(remarks->by_text, text, remark);
    }
    remark->cells++;
}

static GPtrArray *remarks_finish(Remarks *remarks, const Space *space)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < remarks->in_order->len; i++) {
        const Remark *remark = remarks->in_order->pdata[i];
        g_autofree char *first = space_describe(space, ALL_AXES, remark->first_cell);
        if (remark->cells == space->cell_count)
            warn(lines, "%s (every cell)", remark->text);
        else if (remark->cells == 1)
            warn(lines, "%s (%s)", remark->text, first);
        else
            warn(lines, "%s (%zu cells, first %s)", remark->text, remark->cells, first);
    }
    g_hash_table_unref(remarks->by_text);
    g_ptr_array_unref(remarks->in_order);
    return lines;
}

static size_t varied_seed_keys(const Space *space)
{
    size_t count = 0;
    for (size_t i = 0; i < space->axis_count; i++)
        count += space_count(space, space_seed_axes(space) & AXIS_BIT(i)) > 1;
    return count;
}

static bool has_partial_replications(const Findings *findings)
{
    const Space *space = &findings->space;
    const AxisSet seeds = space_seed_axes(space);
    for (size_t point = 0; point < space_count(space, ~seeds); point++) {
        const size_t replications = means_replications(findings, space_cell(space, ~seeds, point));
        if (replications > 0 && replications < space_count(space, seeds))
            return true;
    }
    return false;
}

/* Intervals of no width would then pass for precision. */
static bool has_idle_seeds(const Findings *findings)
{
    const Space *space = &findings->space;
    const AxisSet seeds = space_seed_axes(space);
    bool replicated = false;
    for (size_t point = 0; point < space_count(space, ~seeds); point++) {
        const Estimate energy =
            means_estimate(findings, space_cell(space, ~seeds, point), FIGURE_ENERGY);
        if (energy.margin > 0)
            return false;
        replicated |= energy.margin == 0;
    }
    return replicated;
}

static char *horizon_warning(const Findings *findings)
{
    double earliest_end = INFINITY;
    double latest_end = -INFINITY;
    for (size_t cell = 0; cell < findings->space.cell_count; cell++) {
        earliest_end = fmin(earliest_end, findings->rows[cell].metrics[FIGURE_HORIZON_END]);
        latest_end = fmax(latest_end, findings->rows[cell].metrics[FIGURE_HORIZON_END]);
    }
    GString *text = g_string_new("the cells are billed for horizons of different lengths, so their "
                                 "energies include different amounts of idling; ");
    if (findings->is_incomparable)
        g_string_append(text, "no figure makes up for that, since some cells end before their "
                              "processors have gone to sleep, failed or come back");
    else
        g_string_append_printf(text, "compare %s",
                               metric_key(findings->has_comparable_energy
                                              ? METRIC_COMPARABLE_ENERGY
                                              : FIGURE_ENERGY_ABOVE_IDLE));
    if (earliest_end < latest_end)
        g_string_append_printf(
            text, ", %s bill all until one time with --set execution.bill_until=%s",
            findings->is_incomparable ? "so" : "or", number_format(ceil(latest_end)).text);
    return g_string_free(text, FALSE);
}

GPtrArray *findings_warnings(const Findings *findings)
{
    Remarks remarks = remarks_begin();
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        for (char **warning = findings->rows[cell].warnings; warning && *warning; warning++)
            remarks_add(&remarks, *warning, cell);
    GPtrArray *lines = remarks_finish(&remarks, &findings->space);
    if (findings_horizons_differ(findings))
        g_ptr_array_insert(lines, 0, horizon_warning(findings));
    if (has_partial_replications(findings))
        g_ptr_array_insert(lines, 0,
                           g_strdup("some means leave out seeds whose cells are not ok, and cannot "
                                    "be compared with the others; means.csv has the counts"));
    if (has_idle_seeds(findings))
        g_ptr_array_insert(
            lines, 0,
            g_strdup("every seed gives the same energy, so the intervals say nothing; "
                     "execution.seed needs work_noise, and scheduler.seed affects only best"));
    if (!g_str_equal(findings->release, DVFSIM_VERSION))
        g_ptr_array_insert(
            lines, 0,
            g_strdup_printf("these cells were run by dvfsim %s; this is " DVFSIM_VERSION
                            ", whose results may differ",
                            findings->release));
    if (findings_count(findings, CELL_MISSING) > 0)
        g_ptr_array_insert(
            lines, 0,
            g_strdup_printf("these results are partial: %zu of %zu cells have not run",
                            findings_count(findings, CELL_MISSING), findings->space.cell_count));
    if (varied_seed_keys(&findings->space) > 1)
        g_ptr_array_insert(lines, 0,
                           g_strdup("several seed keys are crossed, so replications are not "
                                    "independent and the intervals may be too narrow"));
    return lines;
}

GPtrArray *findings_messages(const Findings *findings, CellStatus status)
{
    Remarks remarks = remarks_begin();
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        if (findings->rows[cell].status == status && findings->rows[cell].message)
            remarks_add(&remarks, findings->rows[cell].message, cell);
    return remarks_finish(&remarks, &findings->space);
}
