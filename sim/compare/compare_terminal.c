#include "compare/compare_terminal.h"

#include "compare/recipe.h"
#include "compare/wording.h"
#include "output/columns.h"

static void put_line(FILE *file, const char *indent, const char *text)
{
    g_autofree char *safe = printable(text);
    fprintf(file, "%s%s\n", indent, safe);
}

static void put_lines(FILE *file, const GPtrArray *lines)
{
    for (guint i = 0; i < lines->len; i++)
        put_line(file, "", lines->pdata[i]);
}

static void put_table(FILE *file, const Comparison *comparison)
{
    g_autoptr(GPtrArray) columns = columns_create();
    columns_begin(columns, "  option", ALIGN_LEFT);
    for (guint i = 0; i < comparison->rows->len; i++) {
        const Row *row = comparison_row(comparison, i);
        g_autofree char *name = g_strconcat(wording_mark(row), " ", row->name, NULL);
        columns_append(columns, name);
    }
    for (TableColumn column = COLUMN_ENERGY; column < wording_columns_end(comparison); column++) {
        columns_begin(columns, wording_head(comparison, column), ALIGN_RIGHT);
        for (guint i = 0; i < comparison->rows->len; i++)
            columns_append(columns,
                           wording_cell(comparison, comparison_row(comparison, i), column).text);
    }
    columns_print(file, columns);
}

static void put_recipes(FILE *file, const Comparison *comparison)
{
    g_autofree char *common = recipe_common_command(comparison);
    fputs("To repeat a row, add the options for each part of its name to\n", file);
    put_line(file, "  ", common);
    g_autoptr(GPtrArray) columns = columns_create();
    columns_begin(columns, NULL, ALIGN_LEFT);
    for (guint i = 0; i < comparison->changes->len; i++) {
        const Change *change = comparison->changes->pdata[i];
        g_autofree char *name = g_strconcat("  ", change->name, NULL);
        columns_append(columns, name);
    }
    columns_begin(columns, NULL, ALIGN_LEFT);
    for (guint i = 0; i < comparison->changes->len; i++) {
        g_autofree char *words = recipe_change_words(comparison->changes->pdata[i]);
        columns_append(columns, words);
    }
    columns_print(file, columns);
}

void comparison_print(FILE *file, const Comparison *comparison)
{
    g_autofree char *subject = wording_subject(comparison);
    g_autoptr(GPtrArray) bounds = wording_bounds(comparison);
    put_line(file, "", subject);
    put_table(file, comparison);
    put_line(file, "", wording_marks_key(comparison));
    put_lines(file, bounds);
    if (comparison->caution)
        put_line(file, "", comparison->caution);
    fputc('\n', file);
    put_lines(file, comparison->notes);
    fputc('\n', file);
    put_recipes(file, comparison);
}
