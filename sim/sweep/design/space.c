#include "sweep/design/space.h"

#include <math.h>
#include <string.h>

#include "common/error.h"
#include "common/limits.h"
#include "common/number.h"

static bool check_room(const Space *space, const char *key, size_t values, GError **error)
{
    if (space->axis_count == MAX_SWEEP_AXES)
        return fail(error, "a sweep varies at most %d keys", MAX_SWEEP_AXES);
    if (values == 0)
        return fail(error, "%s is varied over no values", key);
    if (values > MAX_SWEEP_CELLS / space->cell_count)
        return fail(error, "with %s the sweep has %zu cells, and the limit is %zu", key,
                    values * space->cell_count, MAX_SWEEP_CELLS);
    return true;
}

bool space_add_axis(Space *space, const char *key, GPtrArray *labels, GError **error)
{
    if (!check_room(space, key, labels->len, error)) {
        g_ptr_array_unref(labels);
        return false;
    }
    for (size_t i = 0; i < space->axis_count; i++)
        space->axes[i].stride *= labels->len;
    space->axes[space->axis_count++] = (Axis){g_strdup(key), labels, 1};
    space->cell_count *= labels->len;
    return true;
}

void space_clear(Space *space)
{
    for (size_t i = 0; i < space->axis_count; i++) {
        g_free(space->axes[i].key);
        g_ptr_array_unref(space->axes[i].labels);
    }
    *space = SPACE_EMPTY;
}

AxisSet space_axes_in(const Space *space, const char *section)
{
    const size_t length = strlen(section);
    AxisSet axes = 0;
    for (size_t i = 0; i < space->axis_count; i++) {
        const char *key = space->axes[i].key;
        if (strncmp(key, section, length) == 0 && (key[length] == '\0' || key[length] == '.'))
            axes |= AXIS_BIT(i);
    }
    return axes;
}

AxisSet space_seed_axes(const Space *space)
{
    AxisSet axes = 0;
    for (size_t i = 0; i < space->axis_count; i++)
        if (g_str_has_suffix(space->axes[i].key, ".seed"))
            axes |= AXIS_BIT(i);
    return axes;
}

size_t space_count(const Space *space, AxisSet axes)
{
    size_t count = 1;
    for (size_t i = 0; i < space->axis_count; i++)
        if (axes & AXIS_BIT(i))
            count *= space->axes[i].labels->len;
    return count;
}

size_t space_cell(const Space *space, AxisSet axes, size_t combination)
{
    size_t cell = 0;
    for (size_t i = space->axis_count; i-- > 0;)
        if (axes & AXIS_BIT(i)) {
            cell += combination % space->axes[i].labels->len * space->axes[i].stride;
            combination /= space->axes[i].labels->len;
        }
    return cell;
}

char *space_describe(const Space *space, AxisSet axes, size_t cell)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < space->axis_count; i++)
        if (axes & AXIS_BIT(i))
            g_string_append_printf(text, "%s%s=%s", text->len ? ", " : "", space->axes[i].key,
                                   axis_label(&space->axes[i], cell));
    return g_string_free(text, FALSE);
}

size_t axis_index(const Axis *axis, size_t cell)
{
    return cell / axis->stride % axis->labels->len;
}

const char *axis_label(const Axis *axis, size_t cell)
{
    return axis->labels->pdata[axis_index(axis, cell)];
}

double axis_number(const Axis *axis, size_t cell)
{
    double value = NAN;
    return number_parse(axis_label(axis, cell), &value) ? value : NAN;
}

bool axis_is_numeric(const Axis *axis)
{
    for (size_t i = 0; i < axis->labels->len; i++)
        if (isnan(axis_number(axis, i * axis->stride)))
            return false;
    return true;
}
