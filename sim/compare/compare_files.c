#include "compare/compare_files.h"

#include <math.h>

#include "compare/compare_report.h"
#include "compare/recipe.h"
#include "input/keys/keys.h"
#include "output/csv_cell.h"
#include "output/result_folder.h"

#define FORMAT_VERSION 1
#define CSV_FILE "compare.csv"
#define JSON_FILE "compare.json"

/* The columns after `option`, `energy` and `saving`. Scripts may count them, so a new one goes last
 * in row_to_json(). */
static const SummaryFigure figures[] = {
    FIGURE_MEAN_WAIT,     FIGURE_MEAN_BOUNDED_SLOWDOWN, FIGURE_DEADLINE_MISSES, FIGURE_PEAK_POWER,
    FIGURE_MAX_WAIT,      FIGURE_MAX_LATENESS,          FIGURE_UNFINISHED_JOBS, FIGURE_KILLED_JOBS,
    FIGURE_WAKEUPS,       FIGURE_ENERGY_ABOVE_IDLE,     FIGURE_UTILIZATION,     FIGURE_MAKESPAN,
    FIGURE_HORIZON_START, FIGURE_HORIZON_END,
};

static json_t *row_to_json(const Comparison *comparison, const Row *row)
{
    const double *metrics = row->result.metrics;
    g_autofree char *command = recipe_row_command(comparison, row);
    json_t *object = json_pack(
        "{ss so so}", "option", row->name, "energy", json_number_or_null(metrics[FIGURE_ENERGY]),
        "saving", json_number_or_null(comparison_saving(comparison, metrics[FIGURE_ENERGY])));
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        json_object_set_new(object, summary_figure_key(figures[i]),
                            summary_figure_to_json(figures[i], metrics[figures[i]]));
    json_object_update_new(object, json_pack("{sb sb sb ss so}", "unbeaten", row->unbeaten,
                                             "unbeaten_online", row->unbeaten_online, "hindsight",
                                             row->has_hindsight, "status",
                                             cell_status_name(row->result.status), "command",
                                             json_text_or_null(command)));
    return object;
}

static json_t *texts_to_json(const GPtrArray *texts)
{
    json_t *list = json_array();
    for (guint i = 0; i < texts->len; i++)
        json_array_append_new(list, json_text_or_null(texts->pdata[i]));
    return list;
}

static json_t *bounds_to_json(const Comparison *comparison)
{
    return json_pack(
        "{so so so so}", "lower_bound", json_number_or_null(comparison->bound), "max_saving",
        json_number_or_null(comparison_saving(comparison, comparison->bound)),
        "lower_bound_on_time", json_number_or_null(comparison->deadline_bound),
        "max_saving_on_time",
        json_number_or_null(comparison_saving(comparison, comparison->deadline_bound)));
}

void comparison_write_json(FILE *file, const Comparison *comparison)
{
    json_t *rows = json_array();
    for (guint i = 0; i < comparison->rows->len; i++)
        json_array_append_new(rows, row_to_json(comparison, comparison_row(comparison, i)));
    json_t *object = json_pack("{si ss sI sI sf sf}", "format", FORMAT_VERSION, "version",
                               DVFSIM_VERSION, "jobs", (json_int_t)comparison->job_count,
                               "processors", (json_int_t)comparison->processors, "horizon_start",
                               comparison->horizon_start, "horizon_end", comparison->horizon_end);
    json_object_update_new(object, bounds_to_json(comparison));
    json_object_set_new(object, "caution", json_text_or_null(comparison->caution));
    json_object_update_new(object, json_pack("{so so so}", "notes",
                                             texts_to_json(comparison->notes), "warnings",
                                             texts_to_json(comparison->warnings), "options", rows));
    json_write(file, object);
}

static void put_cell(FILE *file, const json_t *value, char after)
{
    if (json_is_string(value))
        csv_put_text(file, json_string_value(value), after);
    else if (json_is_boolean(value))
        csv_put_number(file, json_is_true(value), after);
    else
        csv_put_number(file, json_is_number(value) ? json_number_value(value) : NAN, after);
}

/* The columns are the keys of a row's JSON, in their order. */
static void write_csv(FILE *file, const Comparison *comparison)
{
    for (guint i = 0; i < comparison->rows->len; i++) {
        json_t *row = row_to_json(comparison, comparison_row(comparison, i));
        const char *key = NULL;
        json_t *value = NULL;
        size_t left = json_object_size(row);
        if (i == 0) {
            json_object_foreach(row, key, value)
            {
                csv_put_text(file, key, --left > 0 ? ',' : '\n');
            }
        }
        left = json_object_size(row);
        json_object_foreach(row, key, value)
        {
            put_cell(file, value, --left > 0 ? ',' : '\n');
        }
        json_decref(row);
    }
}

bool comparison_check_folder(const Comparison *comparison, const char *path, GError **error)
{
    static const char *const names[] = {CSV_FILE, JSON_FILE, "report.html", COMPARE_FIGURE, NULL};
    const ResultFolder folder = {path, JSON_FILE, "comparison", comparison->input_files};
    return result_folder_check(&folder, names, error);
}

bool comparison_write(const Comparison *comparison, const char *path, GError **error)
{
    g_autoptr(Folder) folder = folder_open(path, error);
    FILE *csv = folder ? folder_add(folder, CSV_FILE, error) : NULL;
    FILE *json = csv ? folder_add(folder, JSON_FILE, error) : NULL;
    if (!json)
        return false;
    write_csv(csv, comparison);
    comparison_write_json(json, comparison);
    return report_comparison(folder, comparison, error) && folder_commit(folder, error);
}
