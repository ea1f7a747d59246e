#include "sweep/storage/records.h"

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

json_t *manifest_create(const Manifest *manifest)
{
    const Space *space = manifest->space;
    json_t *axes = json_array();
    for (size_t i = 0; i < space->axis_count; i++) {
        const GPtrArray *labels = space->axes[i].labels;
        json_array_append_new(axes, json_pack("{ss so}", "key", space->axes[i].key, "values",
                                              texts_to_json((char **)labels->pdata, labels->len)));
    }
    return json_pack("{ss si ss ss so so so*}", "format", FORMAT_NAME, "version", FORMAT_VERSION,
                     "dvfsim", DVFSIM_VERSION, "study", manifest->identity, "name",
                     text_to_json(manifest->name), "axes", axes, "scheduler",
                     manifest->scheduler ? text_to_json(manifest->scheduler) : NULL);
}

static bool read_axes(Space *space, const json_t *axes)
{
    for (size_t i = 0; i < json_array_size(axes); i++) {
        const char *key = NULL;
        json_t *values = NULL;
        if (json_unpack(json_array_get(axes, i), "{ss so}", "key", &key, "values", &values) != 0 ||
            !space_add_axis(space, key, texts_from_json(values), NULL))
            return false;
    }
    return json_is_array(axes);
}

Findings *manifest_read(json_t *manifest, Location location, char **identity, GError **error)
{
    const char *format = "";
    const char *digest = NULL;
    const char *name = NULL;
    const char *release = NULL;
    json_int_t version = 0;
    json_t *axes = NULL;
    json_unpack(manifest, "{ss sI}", "format", &format, "version", &version);
    const bool ours = strcmp(format, FORMAT_NAME) == 0;
    if (ours && version > FORMAT_VERSION) {
        fail_at(error, location, "its format, version %lld, needs a later dvfsim", version);
        return NULL;
    }
    Space space = SPACE_EMPTY;
    if (!ours || version != FORMAT_VERSION ||
        json_unpack(manifest, "{ss ss ss so}", "study", &digest, "name", &name, "dvfsim", &release,
                    "axes", &axes) != 0 ||
        !read_axes(&space, axes)) {
        space_clear(&space);
        fail_at(error, location, "it is damaged, or not from dvfsim sweep");
        return NULL;
    }
    Findings *findings = g_new(Findings, 1);
    *findings = (Findings){.name = g_strdup(name), .release = printable(release), .space = space};
    findings->scheduler = g_strdup(json_string_value(json_object_get(manifest, "scheduler")));
    *identity = g_strdup(digest);
    return findings;
}

json_t *cell_record_create(const char *identity, size_t cell, const SweepRow *row)
{
    json_t *figures = json_object();
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++)
        if (isfinite(row->metrics[figure]))
            json_object_set_new(figures, metric_key(figure), json_real(row->metrics[figure]));
    return json_pack("{ss sI ss ss? so so sb sf sf}", "study", identity, "cell", (json_int_t)cell,
                     "status", cell_status_name(row->status), "message", row->message, "warnings",
                     texts_to_json(row->warnings, row->warnings ? g_strv_length(row->warnings) : 0),
                     "figures", figures, "in_watts", row->in_watts, "final_saving",
                     row->final_draw.saving, "final_delay", row->final_draw.delay);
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
    const char *digest = NULL;
    const char *status = NULL;
    json_int_t number = 0;
    json_t *figures = NULL;
    if (json_unpack(record, "{ss sI ss so}", "study", &digest, "cell", &number, "status", &status,
                    "figures", &figures) != 0 ||
        strcmp(digest, identity) != 0 || number != (json_int_t)cell)
        return sweep_row(CELL_MISSING, NULL);
    SweepRow row =
        sweep_row(status_named(status), json_string_value(json_object_get(record, "message")));
    for (size_t figure = 0; figure < FIGURE_COUNT; figure++) {
        const json_t *value = json_object_get(figures, metric_key(figure));
        row.metrics[figure] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    row.in_watts = json_is_true(json_object_get(record, "in_watts"));
    row.final_draw = (FinalDraw){json_number_value(json_object_get(record, "final_saving")),
                                 json_number_value(json_object_get(record, "final_delay"))};
    GPtrArray *warnings = texts_from_json(json_object_get(record, "warnings"));
    g_ptr_array_add(warnings, NULL);
    row.warnings = (char **)g_ptr_array_free(warnings, FALSE);
    return row;
}
