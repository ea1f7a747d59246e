#include "output/csv_cell.h"

#include <csv.h>
#include <glib.h>

#include "common/formula_guard.h"
#include "common/number.h"

void csv_put_number(FILE *file, double value, char after)
{
    const NumberText number = number_format(value);
    fputs(number.text, file);
    fputc(after, file);
}

void csv_put_text(FILE *file, const char *text, char after)
{
    g_autofree char *guarded = formula_needs_guard(text) ? g_strconcat("'", text, NULL) : NULL;
    const char *cell = guarded ? guarded : text;
    const size_t length = strlen(cell);
    const bool padded = length > 0 && (cell[0] == ' ' || cell[length - 1] == ' ');
    if (padded || cell[0] == '#' || strpbrk(cell, ",;\t\"\r\n"))
        csv_fwrite(file, cell, length);
    else
        fputs(cell, file);
    fputc(after, file);
}
