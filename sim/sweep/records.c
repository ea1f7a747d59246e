#include "sweep/records.h"

#include <math.h>
#include <string.h>

#define FORMAT_NAME "dvfsim-sweep"
#define FORMAT_VERSION 1

static json_t *text_to_json(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

static json_t *texts_to_json(char *const *texts, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, text_to_json(texts[i]));
    return array;
}

/* The strings of an array, and no other item. */
static GPtrArray *texts_from_json(const json_t *array)
{
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_is_string(json_array_get(array, i)))
            g_ptr_array_add(texts, g_strdup(json_string_value(json_array_get(array, i))));
    return texts;
}

json_t *manifest_create(const char *identity, const char *name, const Grid *grid)
{
    json_t *axes = json_array();
    for (size_t i = 0; i < grid->axis_count; i++) {
        const GPtrArray *labels = grid->axes[i].labels;
        json_array_append_new(axes, json_pack("{ss so}", "key", grid->axes[i].key, "values",
                                              texts_to_json((char **)labels->pdata, labels->len)));
    }
    return json_pack("{ss si ss ss so so}", "format", FORMAT_NAME, "version", FORMAT_VERSION,
                     "dvfsim", DVFSIM_VERSION, "study", identity, "name", text_to_json(name),
                     "axes", axes);
}

static bool read_axes(Grid *grid, const json_t *axes)
{
    for (size_t i = 0; i < json_array_size(axes); i++) {
        const char *key = NULL;
        json_t *values = NULL;
        if (json_unpack(json_array_get(axes, i), "{ss so}", "key", &key, "values", &values) != 0 ||
            !grid_add_axis(grid, key, texts_from_json(values), NULL))
            return false;
    }
    return json_is_array(axes);
}

SweepTable *manifest_read(json_t *manifest, Location location, char **identity, GError **error)
{
    const char *format = "";
    const char *study = NULL;
    const char *name = NULL;
    json_int_t version = 0;
    json_t *axes = NULL;
    json_unpack(manifest, "{ss sI}", "format", &format, "version", &version);
    const bool ours = strcmp(format, FORMAT_NAME) == 0;
    if (ours && version > FORMAT_VERSION) {
        fail_at(error, location, "its format, version %lld, needs a later dvfsim", version);
        return NULL;
    }
    Grid grid = GRID_EMPTY;
    if (!ours || version != FORMAT_VERSION ||
        json_unpack(manifest, "{ss ss so}", "study", &study, "name", &name, "axes", &axes) != 0 ||
        !read_axes(&grid, axes)) {
        grid_clear(&grid);
        fail_at(error, location, "it is damaged, or not from dvfsim sweep");
        return NULL;
    }
    SweepTable *table = g_new(SweepTable, 1);
    *table = (SweepTable){.name = g_strdup(name), .grid = grid};
    *identity = g_strdup(study);
    return table;
}

json_t *cell_record_create(const char *identity, size_t cell, const SweepRow *row)
{
    json_t *figures = json_object();
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
        if (isfinite(row->metrics[figure]))
            json_object_set_new(figures, metric_key(figure), json_real(row->metrics[figure]));
    return json_pack("{ss sI ss ss? so so}", "study", identity, "cell", (json_int_t)cell, "status",
                     cell_status_name(row->status), "message", row->message, "warnings",
                     texts_to_json(row->warnings, row->warnings ? g_strv_length(row->warnings) : 0),
                     "figures", figures);
}

static CellStatus status_named(const char *name)
{
    for (CellStatus status = CELL_OK; status < CELL_STATUS_COUNT; status++)
        if (strcmp(name, cell_status_name(status)) == 0)
            return status;
    return CELL_MISSING;
}

SweepRow cell_record_read(json_t *record, const char *identity, size_t cell)
{
    const char *study = NULL;
    const char *status = NULL;
    json_int_t number = 0;
    json_t *figures = NULL;
    if (json_unpack(record, "{ss sI ss so}", "study", &study, "cell", &number, "status", &status,
                    "figures", &figures) != 0 ||
        strcmp(study, identity) != 0 || number != (json_int_t)cell)
        return sweep_row(CELL_MISSING, NULL);
    SweepRow row =
        sweep_row(status_named(status), json_string_value(json_object_get(record, "message")));
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++) {
        const json_t *value = json_object_get(figures, metric_key(figure));
        row.metrics[figure] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    GPtrArray *warnings = texts_from_json(json_object_get(record, "warnings"));
    g_ptr_array_add(warnings, NULL);
    row.warnings = (char **)g_ptr_array_free(warnings, FALSE);
    return row;
}
