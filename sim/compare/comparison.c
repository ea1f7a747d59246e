#include "compare/comparison.h"

#include <math.h>

#define SAME_SHARE 1e-9 /* figures this near differ only by rounding */

bool request_gives(const Request *request, const char *key)
{
    const Node *node = node_find(request->tree, key);
    return node && node->kind != NODE_NULL;
}

static Change *change_create(char *name)
{
    Change *change = g_new(Change, 1);
    *change = (Change){.settings = g_ptr_array_new_with_free_func(g_free)};
    change->name = name;
    return change;
}

static void change_destroy(gpointer data)
{
    Change *change = data;
    g_free(change->name);
    g_ptr_array_unref(change->settings);
    g_free(change);
}

static void row_destroy(gpointer data)
{
    Row *row = data;
    g_free(row->name);
    sweep_row_clear(&row->result);
    g_free(row);
}

Comparison *comparison_create(const Request *request)
{
    Comparison *comparison = g_new(Comparison, 1);
    *comparison = (Comparison){.request = request,
                               .input_files = g_ptr_array_new_with_free_func(g_free),
                               .common = change_create(NULL),
                               .changes = g_ptr_array_new_with_free_func(change_destroy),
                               .rows = g_ptr_array_new_with_free_func(row_destroy),
                               .notes = g_ptr_array_new_with_free_func(g_free),
                               .warnings = g_ptr_array_new_with_free_func(g_free),
                               .horizon_start = NAN,
                               .horizon_end = NAN,
                               .bound = NAN,
                               .deadline_bound = NAN};
    return comparison;
}

void comparison_destroy(Comparison *comparison)
{
    if (!comparison)
        return;
    g_free(comparison->workload_name);
    g_free(comparison->machine_name);
    g_free(comparison->caution);
    g_ptr_array_unref(comparison->input_files);
    change_destroy(comparison->common);
    g_ptr_array_unref(comparison->changes);
    g_ptr_array_unref(comparison->rows);
    g_ptr_array_unref(comparison->notes);
    g_ptr_array_unref(comparison->warnings);
    g_free(comparison);
}

Change *comparison_add_change(Comparison *comparison, const char *name_format, ...)
{
    va_list arguments;
    va_start(arguments, name_format);
    Change *change = change_create(g_strdup_vprintf(name_format, arguments));
    va_end(arguments);
    g_ptr_array_add(comparison->changes, change);
    return change;
}

void change_set(Change *change, const char *key, const char *value)
{
    g_ptr_array_add(change->settings, g_strconcat(key, "=", value, NULL));
}

Row *comparison_add_row(Comparison *comparison, const Change *scheduler, const Change *speed,
                        const Change *sleep)
{
    Row *row = g_new(Row, 1);
    *row = (Row){.sleeps = sleep != NULL, .result = sweep_row(CELL_MISSING, NULL)};
    const Change *const given[MAX_ROW_CHANGES] = {scheduler, speed, sleep};
    GString *name = g_string_new(NULL);
    for (size_t i = 0, count = 0; i < MAX_ROW_CHANGES; i++) {
        if (!given[i])
            continue;
        g_string_append_printf(name, "%s%s", count > 0 ? " + " : "", given[i]->name);
        row->changes[count++] = given[i];
    }
    row->name = g_string_free(name, FALSE);
    g_ptr_array_add(comparison->rows, row);
    return row;
}

double comparison_saving(const Comparison *comparison, double energy)
{
    return 1 - energy / comparison_row(comparison, 0)->result.metrics[FIGURE_ENERGY];
}

bool comparison_has_unfinished(const Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++)
        if (comparison_row(comparison, i)->result.metrics[FIGURE_UNFINISHED_JOBS] > 0)
            return true;
    return false;
}

static bool is_less(const Row *row, const Row *other, SummaryFigure figure)
{
    const double theirs = other->result.metrics[figure];
    return row->result.metrics[figure] < theirs - SAME_SHARE * fabs(theirs);
}

/* Energy that is saved by leaving jobs undone is no saving. */
static bool beats(const Row *row, const Row *other)
{
    if (is_less(row, other, FIGURE_UNFINISHED_JOBS) || is_less(other, row, FIGURE_UNFINISHED_JOBS))
        return is_less(row, other, FIGURE_UNFINISHED_JOBS);
    if (is_less(other, row, FIGURE_ENERGY) || is_less(other, row, FIGURE_MEAN_BOUNDED_SLOWDOWN))
        return false;
    return is_less(row, other, FIGURE_ENERGY) || is_less(row, other, FIGURE_MEAN_BOUNDED_SLOWDOWN);
}

void comparison_mark_unbeaten(Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++) {
        Row *row = comparison_row(comparison, i);
        row->unbeaten = row->result.status == CELL_OK;
        row->unbeaten_online = row->unbeaten && !row->has_hindsight;
        for (guint j = 0; j < comparison->rows->len; j++) {
            const Row *other = comparison_row(comparison, j);
            if (!beats(other, row))
                continue;
            row->unbeaten = false;
            row->unbeaten_online = row->unbeaten_online && other->has_hindsight;
        }
    }
}
