#include "sweep/present/layout.h"

#define MAX_CURVE_POINTS 300
#define MAX_BAR_GROUPS 16
#define MAX_HEAT_STEPS 48
#define PANEL_COLUMNS 2
#define NO_AXIS MAX_SWEEP_AXES

static AxisSet varied_axes(const Space *space)
{
    AxisSet axes = 0;
    for (size_t i = 0; i < space->axis_count; i++)
        if (space->axes[i].labels->len > 1)
            axes |= AXIS_BIT(i);
    return axes & ~space_seed_axes(space);
}

/* Of the numeric axes among `axes`, or else of the others, the first with the most values. */
static size_t longest(const Space *space, AxisSet axes, bool numeric)
{
    size_t best = NO_AXIS;
    for (size_t i = 0; i < space->axis_count; i++)
        if (axes & AXIS_BIT(i) && axis_is_numeric(&space->axes[i]) == numeric &&
            (best == NO_AXIS || space->axes[i].labels->len > space->axes[best].labels->len))
            best = i;
    return best;
}

static gint compare_values(gconstpointer left, gconstpointer right, gpointer axis)
{
    const double a = axis_number(axis, *(const size_t *)left);
    const double b = axis_number(axis, *(const size_t *)right);
    return (a > b) - (a < b);
}

/* At most `limit` combinations, evenly spread; those of one numeric axis by rising value. */
static Dimension dimension_of(const Space *space, AxisSet axes, size_t limit)
{
    const size_t total = space_count(space, axes);
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < total; i++) {
        const size_t cell = space_cell(space, axes, i);
        g_array_append_val(all, cell);
    }
    const size_t numeric = longest(space, axes, true);
    if (numeric != NO_AXIS && axes == AXIS_BIT(numeric))
        g_array_sort_with_data(all, compare_values, (gpointer)&space->axes[numeric]);
    const size_t count = MIN(total, limit);
    Dimension dimension = {axes, count, total, g_new(size_t, count)};
    for (size_t i = 0; i < count; i++)
        dimension.cells[i] = g_array_index(all, size_t, i * (total - 1) / MAX(count - 1, 1));
    return dimension;
}

/* The algorithm if it varies, or else other words, or else numbers. */
static size_t choose_series(const Space *space, AxisSet axes)
{
    const AxisSet algorithm = axes & space_axes_in(space, "scheduler.algorithm");
    const size_t words = longest(space, algorithm ? algorithm : axes, false);
    return words != NO_AXIS ? words : longest(space, axes, true);
}

Layout layout_for_chart(const Findings *findings)
{
    const Space *space = &findings->space;
    const AxisSet varied = varied_axes(space);
    const AxisSet others = varied & ~space_axes_in(space, "scheduler.algorithm");
    const size_t numeric = longest(space, varied, true);
    const size_t x = numeric != NO_AXIS ? numeric : longest(space, others ? others : varied, false);
    const AxisSet rest = varied & ~AXIS_BIT(x);
    const size_t series = choose_series(space, rest);
    return (Layout){.findings = findings,
                    .x_axis = x == NO_AXIS ? NULL : &space->axes[x],
                    .series_axis = series == NO_AXIS ? NULL : &space->axes[series],
                    .numeric_x = numeric != NO_AXIS,
                    .x = dimension_of(space, varied & AXIS_BIT(x),
                                      numeric != NO_AXIS ? MAX_CURVE_POINTS : MAX_BAR_GROUPS),
                    .series = dimension_of(space, rest & AXIS_BIT(series), SERIES_COLOURS),
                    .panels = dimension_of(space, rest & ~AXIS_BIT(series), MAX_PANELS)};
}

bool layout_for_heat_map(const Findings *findings, Layout *layout)
{
    const Space *space = &findings->space;
    const AxisSet varied = varied_axes(space);
    const size_t x = longest(space, varied, true);
    const size_t y = longest(space, varied & ~AXIS_BIT(x), true);
    if (y == NO_AXIS)
        return false;
    *layout = (Layout){
        .findings = findings,
        .x_axis = &space->axes[x],
        .series_axis = &space->axes[y],
        .numeric_x = true,
        .x = dimension_of(space, AXIS_BIT(x), MAX_HEAT_STEPS),
        .series = dimension_of(space, AXIS_BIT(y), MAX_HEAT_STEPS),
        .panels = dimension_of(space, varied & ~AXIS_BIT(x) & ~AXIS_BIT(y), MAX_PANELS / 2)};
    return true;
}

void layout_clear(Layout *layout)
{
    g_free(layout->x.cells);
    g_free(layout->series.cells);
    g_free(layout->panels.cells);
}

Box layout_plot(const Layout *layout, size_t panel, double top, double height)
{
    const size_t columns = MIN(layout->panels.count, PANEL_COLUMNS);
    const size_t row = panel / columns;
    const double width = FIGURE_WIDTH / (double)columns;
    return (Box){width * (double)(panel % columns) + 76, top + height * (double)row + 26,
                 width - 100, height - 80};
}

double layout_bottom(const Layout *layout, double top, double height)
{
    return top + height * ceil((double)layout->panels.count / PANEL_COLUMNS);
}

void layout_draw_panel_title(GString *svg, const Layout *layout, size_t panel, Box plot)
{
    g_autofree char *title =
        space_describe(&layout->findings->space, layout->panels.axes, layout->panels.cells[panel]);
    if (*title)
        svg_text_within(svg, plot.x, plot.y - 9, " font-weight='bold'", title, plot.width);
}
