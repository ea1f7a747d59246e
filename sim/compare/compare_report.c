#include "compare/compare_report.h"

#include "compare/recipe.h"
#include "compare/scatter.h"
#include "compare/wording.h"
#include "output/report/page.h"

#define COMMAND_LIMIT 100000

/* The least energy that a real scheduler could have had, with no more jobs left undone. */
static const Row *thriftiest_online_row(const Comparison *comparison)
{
    const Row *least = comparison_row(comparison, 0);
    for (guint i = 1; i < comparison->rows->len; i++) {
        const Row *row = comparison_row(comparison, i);
        const double *ours = row->result.metrics;
        const double *theirs = least->result.metrics;
        if (!row->has_hindsight && ours[FIGURE_ENERGY] < theirs[FIGURE_ENERGY] &&
            ours[FIGURE_UNFINISHED_JOBS] <= theirs[FIGURE_UNFINISHED_JOBS])
            least = row;
    }
    return least;
}

static void add_bound_card(Page *page, const Comparison *comparison, double bound, const char *note)
{
    if (!isnan(bound))
        page_add_card(page, "Bound on the saving", wording_greatest_saving(comparison, bound).text,
                      note, false);
}

static void add_cards(Page *page, const Comparison *comparison)
{
    const double energy = comparison_row(comparison, 0)->result.metrics[FIGURE_ENERGY];
    const NumberText baseline = comparison->in_watts ? number_energy(energy) : number_brief(energy);
    const Row *least = thriftiest_online_row(comparison);
    put(page->html, "<div class='cards'>\n");
    page_add_card(page, "Baseline", baseline.text, "easy at the top speed", false);
    page_add_card(page, "Largest saving online",
                  wording_cell(comparison, least, COLUMN_SAVING).text, least->name, false);
    add_bound_card(page, comparison, comparison->bound, "for any scheduler");
    add_bound_card(page, comparison, wording_deadline_bound(comparison),
                   "if every deadline is met");
    put(page->html, "</div>\n");
}

static void add_row(Page *page, const Comparison *comparison, const Row *row)
{
    g_autofree char *name = g_strconcat(row->name, " ", wording_mark(row), NULL);
    put(page->html, "<tr class='%s'>",
        row->unbeaten || row->unbeaten_online ? "unbeaten" : cell_status_name(row->result.status));
    put_element(page->html, "td", name);
    for (TableColumn column = COLUMN_ENERGY; column < wording_columns_end(comparison); column++)
        put_element(page->html, "td class='n'", wording_cell(comparison, row, column).text);
    put_element(page->html, "td class='n'",
                number_amount(row->result.metrics[FIGURE_PEAK_POWER], "W").text);
    put(page->html, "</tr>\n");
}

static void add_table(Page *page, const Comparison *comparison)
{
    g_autoptr(GPtrArray) heads = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(heads, g_strdup("option"));
    for (TableColumn column = COLUMN_ENERGY; column < wording_columns_end(comparison); column++)
        g_ptr_array_add(heads, g_strconcat("#", wording_head(comparison, column), NULL));
    g_ptr_array_add(heads, g_strdup("#peak power"));
    g_ptr_array_add(heads, NULL);
    page_begin_table(page, (const char *const *)heads->pdata);
    for (guint i = 0; i < comparison->rows->len; i++)
        add_row(page, comparison, comparison_row(comparison, i));
    page_end_table(page, comparison->rows->len, comparison->rows->len, "compare.csv");
    put_element(page->html, "p class='note'", wording_marks_key(comparison));
}

static void add_sentences(Page *page, const GPtrArray *sentences)
{
    for (guint i = 0; i < sentences->len; i++)
        put_element(page->html, "li", sentences->pdata[i]);
}

static void add_notes(Page *page, const Comparison *comparison)
{
    g_autoptr(GPtrArray) bounds = wording_bounds(comparison);
    put(page->html, "<ul>\n");
    add_sentences(page, bounds);
    add_sentences(page, comparison->notes);
    put(page->html, "</ul>\n");
}

static void add_commands(Page *page, const Comparison *comparison)
{
    put_element(page->html, "h2", "To repeat a row");
    page_begin_table(page, (const char *const[]){"option", "command", NULL});
    for (guint i = 0; i < comparison->rows->len; i++) {
        const Row *row = comparison_row(comparison, i);
        g_autofree char *command = recipe_row_command(comparison, row);
        put(page->html, "<tr>");
        put_element(page->html, "td", row->name);
        put(page->html, "<td class='words'><code>");
        put_text(page->html, command, COMMAND_LIMIT);
        put(page->html, "</code></td></tr>\n");
    }
    page_end_table(page, comparison->rows->len, comparison->rows->len, "compare.csv");
}

bool report_comparison(Folder *folder, const Comparison *comparison, GError **error)
{
    g_autofree char *title = g_strconcat(comparison->workload_name, ": ways to save energy", NULL);
    g_autofree char *subject = wording_subject(comparison);
    Page page = page_begin(folder, title, subject);
    add_cards(&page, comparison);
    if (comparison->caution)
        put_element(page.html, "p class='messages'", comparison->caution);
    page_add_messages(&page, "Warnings", comparison->warnings);
    page_add_figure(&page, COMPARE_FIGURE, scatter_draw(comparison),
                    "Lower and further left is better.");
    add_table(&page, comparison);
    add_notes(&page, comparison);
    add_commands(&page, comparison);
    return page_finish(&page, error);
}
