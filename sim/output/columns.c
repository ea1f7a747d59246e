#include "output/columns.h"

#include "common/error.h"

typedef struct {
    GPtrArray *texts;
    glong width;
    Alignment alignment;
} Column;

static void column_destroy(gpointer column)
{
    g_ptr_array_unref(((Column *)column)->texts);
    g_free(column);
}

GPtrArray *columns_create(void)
{
    return g_ptr_array_new_with_free_func(column_destroy);
}

void columns_begin(GPtrArray *columns, const char *head, Alignment alignment)
{
    Column *column = g_new(Column, 1);
    *column = (Column){g_ptr_array_new_with_free_func(g_free), 0, alignment};
    g_ptr_array_add(columns, column);
    if (head)
        columns_append(columns, head);
}

void columns_append(GPtrArray *columns, const char *text)
{
    Column *column = columns->pdata[columns->len - 1];
    char *safe = printable(text);
    column->width = MAX(column->width, g_utf8_strlen(safe, -1));
    g_ptr_array_add(column->texts, safe);
}

void columns_print(FILE *file, const GPtrArray *columns)
{
    const Column *first = columns->pdata[0];
    for (guint row = 0; row < first->texts->len; row++) {
        g_autoptr(GString) line = g_string_new(NULL);
        for (guint i = 0; i < columns->len; i++) {
            const Column *column = columns->pdata[i];
            const char *text = column->texts->pdata[row];
            const int padding = (int)(column->width - g_utf8_strlen(text, -1));
            const int before = column->alignment == ALIGN_RIGHT ? padding : 0;
            g_string_append_printf(line, "%*s%s%*s  ", before, "", text, padding - before, "");
        }
        fprintf(file, "%s\n", g_strchomp(line->str));
    }
}
