#include "compare/wording.h"

#include <math.h>

#include "common/plural.h"
#include "output/units.h"

#define UNBEATEN_KEY "* no other option beats it in both energy and slowdown"

NumberText wording_duration(const Comparison *comparison, double seconds)
{
    return comparison->in_watts ? number_duration(seconds) : number_brief(seconds);
}

const char *wording_mark(const Row *row)
{
    if (row->unbeaten)
        return "*";
    return row->unbeaten_online ? "+" : " ";
}

const char *wording_marks_key(const Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++)
        if (g_str_equal(wording_mark(comparison_row(comparison, i)), "+"))
            return UNBEATEN_KEY "; + only hindsight does";
    return UNBEATEN_KEY;
}

char *wording_subject(const Comparison *comparison)
{
    const char *machine = comparison->machine_name;
    return g_strdup_printf(
        "%s job%s on %s processor%s%s%s; every option is billed for the same %s%s",
        number_brief((double)comparison->job_count).text, plural(comparison->job_count),
        number_brief((double)comparison->processors).text, plural(comparison->processors),
        machine ? " of " : "", machine ? machine : "",
        wording_duration(comparison, comparison->horizon_end - comparison->horizon_start).text,
        comparison->in_watts ? "" : " units of time");
}

NumberText wording_percent(double share)
{
    if (!isfinite(share))
        return number_brief(NAN);
    NumberText percent;
    const double rounded = nearbyint(1000 * share) / 10 + 0.0;
    g_ascii_formatd(percent.text, sizeof percent.text, fabs(rounded) < 1e6 ? "%.1f" : "%.3g",
                    rounded);
    g_strlcat(percent.text, "%", sizeof percent.text);
    return percent;
}

NumberText wording_greatest_saving(const Comparison *comparison, double bound)
{
    return wording_percent(ceil(1000 * comparison_saving(comparison, bound) - 1e-6) / 1000);
}

double wording_deadline_bound(const Comparison *comparison)
{
    const NumberText any = wording_greatest_saving(comparison, comparison->bound);
    const NumberText on_time = wording_greatest_saving(comparison, comparison->deadline_bound);
    return g_str_equal(any.text, on_time.text) ? NAN : comparison->deadline_bound;
}

GPtrArray *wording_bounds(const Comparison *comparison)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    if (comparison->why_no_bound) {
        warn(lines, "There is no bound on the saving, since %s.", comparison->why_no_bound);
        return lines;
    }
    if (!isnan(comparison->bound))
        warn(lines, "Bound: no scheduler could save more than %s.",
             wording_greatest_saving(comparison, comparison->bound).text);
    const double on_time = comparison_saving(comparison, wording_deadline_bound(comparison));
    if (on_time <= -0.001)
        warn(lines, "Meeting every deadline takes at least %s more energy than the baseline.",
             wording_percent(floor(-1000 * on_time) / 1000).text);
    else if (!isnan(on_time))
        warn(lines, "None that meets every deadline could save more than %s.",
             wording_greatest_saving(comparison, comparison->deadline_bound).text);
    return lines;
}

static bool is_in_kwh(const Comparison *comparison)
{
    return comparison->in_watts &&
           comparison_row(comparison, 0)->result.metrics[FIGURE_ENERGY] >= JOULES_PER_KWH / 1000;
}

const char *wording_energy_unit(const Comparison *comparison)
{
    if (!comparison->in_watts)
        return NULL;
    return is_in_kwh(comparison) ? "kWh" : "J";
}

double wording_energy(const Comparison *comparison, double joules)
{
    return is_in_kwh(comparison) ? joules / JOULES_PER_KWH : joules;
}

TableColumn wording_columns_end(const Comparison *comparison)
{
    return comparison_has_unfinished(comparison) ? COLUMN_COUNT : COLUMN_UNFINISHED;
}

const char *wording_head(const Comparison *comparison, TableColumn column)
{
    static const char *const heads[COLUMN_COUNT] = {"energy",   "saving", "mean wait",
                                                    "slowdown", "misses", "unfinished"};
    return column == COLUMN_ENERGY && comparison->in_watts ? wording_energy_unit(comparison)
                                                           : heads[column];
}

static NumberText figure_text(const Comparison *comparison, const double *figures,
                              TableColumn column)
{
    switch (column) {
    case COLUMN_ENERGY:
        return number_brief(wording_energy(comparison, figures[FIGURE_ENERGY]));
    case COLUMN_SAVING:
        return wording_percent(comparison_saving(comparison, figures[FIGURE_ENERGY]));
    case COLUMN_MEAN_WAIT:
        return wording_duration(comparison, round_wait(figures[FIGURE_MEAN_WAIT]));
    case COLUMN_SLOWDOWN:
        return number_brief(round_to_digits(figures[FIGURE_MEAN_BOUNDED_SLOWDOWN], 3));
    case COLUMN_MISSES:
        return number_brief(figures[FIGURE_DEADLINE_MISSES]);
    default:
        return number_brief(figures[FIGURE_UNFINISHED_JOBS]);
    }
}

NumberText wording_cell(const Comparison *comparison, const Row *row, TableColumn column)
{
    if (row->result.status == CELL_OK)
        return figure_text(comparison, row->result.metrics, column);
    NumberText status = {""};
    if (column == COLUMN_ENERGY)
        g_strlcpy(status.text, cell_status_name(row->result.status), sizeof status.text);
    return status;
}
