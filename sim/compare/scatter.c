#include "compare/scatter.h"

#include "compare/wording.h"
#include "output/report/labels.h"
#include "sweep/present/chart_marks.h"

#define LOG_SPREAD 6
#define INSET 40 /* between the outermost points and the plot's sides */
#define FRONT_STYLE " fill='none' stroke='#9aa5b1' stroke-width='1.5'"

static const Box plot = {76, 66, 860, 420};

typedef struct {
    GString *svg;
    const Comparison *comparison;
    GPtrArray *rows; /* those that have both figures, by rising slowdown */
    Scale x;
    Scale y;
    Labels *labels;
} Scatter;

static double slowdown_of(const Row *row)
{
    return row->result.metrics[FIGURE_MEAN_BOUNDED_SLOWDOWN];
}

static gint by_slowdown(gconstpointer left, gconstpointer right)
{
    const double a = slowdown_of(*(Row *const *)left);
    const double b = slowdown_of(*(Row *const *)right);
    return (a > b) - (a < b);
}

static double x_of(const Scatter *scatter, const Row *row)
{
    return scale_at(&scatter->x, slowdown_of(row));
}

static double y_of(const Scatter *scatter, double joules)
{
    return scale_at(&scatter->y, wording_energy(scatter->comparison, joules));
}

static double row_y(const Scatter *scatter, const Row *row)
{
    return y_of(scatter, row->result.metrics[FIGURE_ENERGY]);
}

static void choose_scales(Scatter *scatter)
{
    const Comparison *comparison = scatter->comparison;
    Extent slowdowns = EXTENT_EMPTY;
    Extent energies = EXTENT_EMPTY;
    for (guint i = 0; i < scatter->rows->len; i++) {
        const Row *row = scatter->rows->pdata[i];
        extent_add(&slowdowns, slowdown_of(row));
        extent_add(&energies, wording_energy(comparison, row->result.metrics[FIGURE_ENERGY]));
    }
    extent_add(&energies, wording_energy(comparison, comparison->bound));
    extent_add(&energies, wording_energy(comparison, comparison->deadline_bound));
    scatter->x = scale_over(slowdowns, extent_is_wider(slowdowns, LOG_SPREAD));
    scatter->x.from = plot.x + INSET;
    scatter->x.to = plot.x + plot.width - INSET;
    scatter->y = scale_over(energies, extent_wants_log(energies));
    scale_round_out(&scatter->y);
    scatter->y.from = plot.y + plot.height;
    scatter->y.to = plot.y;
}

static void draw_axes(const Scatter *scatter)
{
    g_autofree char *x_title =
        g_strconcat("Mean bounded slowdown", scatter->x.log ? ", log scale" : "", NULL);
    const char *unit = wording_energy_unit(scatter->comparison);
    g_autofree char *energy = unit ? g_strdup_printf("Energy (%s)", unit) : g_strdup("Energy");
    g_autofree char *y_title = g_strconcat(energy, scatter->y.log ? ", log scale" : "", NULL);
    svg_y_ticks(scatter->svg, plot, &scatter->y, true);
    svg_y_title(scatter->svg, plot, y_title);
    svg_x_ticks(scatter->svg, plot, &scatter->x);
    svg_x_title(scatter->svg, plot, x_title);
    svg_frame(scatter->svg, plot);
}

static void draw_bound(const Scatter *scatter, double bound, const char *label)
{
    if (isnan(bound))
        return;
    const double y = y_of(scatter, bound);
    put(scatter->svg,
        "<path class='reference' d='M%.1f %.1fh%.0f' stroke='" COLOUR_INK "'" DASHED "/>\n", plot.x,
        y, plot.width);
    labels_reserve(scatter->labels, (Box){plot.x, y, plot.width, 0});
    labels_place(scatter->labels, plot.x + plot.width - 8, y, label, TEXT_MUTED);
}

/* Steps through the unbeaten online rows: all that lies above or to the right of them is beaten. */
static void draw_front(const Scatter *scatter)
{
    double x = NAN;
    double y = NAN;
    put(scatter->svg, "<path class='front'" FRONT_STYLE " d='");
    for (guint i = 0; i < scatter->rows->len; i++) {
        const Row *row = scatter->rows->pdata[i];
        if (!row->unbeaten_online)
            continue;
        const double next_x = x_of(scatter, row);
        const double next_y = row_y(scatter, row);
        if (!isnan(x)) {
            put(scatter->svg, "M%.1f %.1fH%.1fV%.1f", x, y, next_x, next_y);
            labels_reserve(scatter->labels, (Box){x, y, next_x - x, 0});
            labels_reserve(scatter->labels, (Box){next_x, y, 0, next_y - y});
        }
        x = next_x;
        y = next_y;
    }
    put(scatter->svg, "'/>\n");
}

static void draw_marker(GString *svg, const Row *row, double x, double y)
{
    chart_draw_marker(svg, row->sleeps, x, y, colour_of_series(row->sleeps).text,
                      row->has_hindsight);
}

static void draw_points(const Scatter *scatter)
{
    put(scatter->svg, "<g class='points'>\n");
    for (guint i = 0; i < scatter->rows->len; i++) {
        const Row *row = scatter->rows->pdata[i];
        draw_marker(scatter->svg, row, x_of(scatter, row), row_y(scatter, row));
        labels_reserve(scatter->labels,
                       (Box){x_of(scatter, row) - 5, row_y(scatter, row) - 5, 10, 10});
    }
    put(scatter->svg, "</g>\n");
}

static void label_points(const Scatter *scatter)
{
    for (guint i = 0; i < scatter->rows->len; i++) {
        const Row *row = scatter->rows->pdata[i];
        labels_place(scatter->labels, x_of(scatter, row), row_y(scatter, row), row->name,
                     row->unbeaten || row->unbeaten_online ? " font-weight='bold'" : TEXT_MUTED);
    }
}

static void draw_legend(GString *svg)
{
    static const struct {
        Row like;
        const char *label;
    } keys[] = {{{.sleeps = false}, "always awake"},
                {{.sleeps = true}, "with sleep"},
                {{.has_hindsight = true}, "hollow: with hindsight"}};
    double x = plot.x;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        draw_marker(svg, &keys[i].like, x + 4, 46);
        svg_text(svg, x + 14, 50, TEXT_MUTED, keys[i].label);
        x += svg_text_width(keys[i].label) + 24;
    }
    put(svg, "<path d='M%.0f 46h22'" FRONT_STYLE "/>\n", x);
    svg_text(svg, x + 28, 50, TEXT_MUTED,
             "the online options that no other online one beats in both");
}

GString *scatter_draw(const Comparison *comparison)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    for (guint i = 0; i < comparison->rows->len; i++)
        if (!isnan(slowdown_of(comparison_row(comparison, i))))
            g_ptr_array_add(rows, comparison_row(comparison, i));
    g_ptr_array_sort(rows, by_slowdown);
    GString *svg = svg_create(plot.y + plot.height + 50, "Energy against slowdown");
    g_auto(Labels) labels = labels_begin(svg, plot);
    Scatter scatter = {.svg = svg, .comparison = comparison, .rows = rows, .labels = &labels};
    choose_scales(&scatter);
    draw_axes(&scatter);
    draw_front(&scatter);
    draw_points(&scatter);
    draw_bound(&scatter, wording_deadline_bound(comparison), "bound if every deadline is met");
    draw_bound(&scatter, comparison->bound, "bound for any scheduler");
    label_points(&scatter);
    draw_legend(svg);
    return svg;
}
