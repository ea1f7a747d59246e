#include "input/text/table_numbers.h"

#include <string.h>

#include "common/number.h"

#define DIGITS "0123456789"
#define LONGEST_NUMBER 400

/* Bytes of the thousands separator at `text`: the other mark, an apostrophe or some space. */
static size_t separator_length(const char *text, char decimal_mark)
{
    static const char *const others[] = {" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
    if ((*text == '.' || *text == ',') && *text != decimal_mark)
        return 1;
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (g_str_has_prefix(text, others[i]))
            return strlen(others[i]);
    return 0;
}

/* The last mark is the decimal one, unless it occurs twice: then the other is. */
static char decimal_mark_of(const char *cell)
{
    const char *point = strrchr(cell, '.');
    const char *comma = strrchr(cell, ',');
    const char *last = !point || (comma && comma > point) ? comma : point;
    if (!last)
        return '\0';
    if (strchr(cell, *last) == last)
        return *last;
    return *last == '.' ? ',' : '.';
}

/* Write the number as C reads it. Returns whether thousands were separated. */
static bool normalise(const char *cell, char mark, char *out)
{
    if (g_str_has_prefix(cell, "\u2212")) {
        *out++ = '-';
        cell += strlen("\u2212");
    } else if (*cell == '-' || *cell == '+') {
        *out++ = *cell++;
    }
    const size_t lead = strspn(cell, DIGITS);
    const bool may_group = lead >= 1 && lead <= 3 && *cell != '0';
    out = mempcpy(out, cell, lead);
    cell += lead;
    bool grouped = false;
    for (size_t skip = 0; may_group && *cell && (skip = separator_length(cell, mark)) > 0 &&
                          strspn(cell + skip, DIGITS) == 3;
         cell += skip + 3) {
        out = mempcpy(out, cell + skip, 3);
        grouped = true;
    }
    g_stpcpy(out, cell);
    if (mark && *out == mark)
        *out = '.';
    return grouped;
}

/* As in 1.234, which a spreadsheet in Berlin writes for 1234. */
static bool may_be_thousands(const char *number)
{
    number += strspn(number, "+-");
    const size_t lead = strspn(number, DIGITS);
    return lead >= 1 && lead <= 3 && *number != '0' && number[lead] == '.' &&
           strspn(number + lead + 1, DIGITS) == 3 && number[lead + 4] == '\0';
}

static bool note_mark(Notation *notation, char mark, bool certain, const char *cell,
                      Location location, GError **error)
{
    MarkUse *use = mark == '.' ? &notation->point : &notation->comma;
    const MarkUse *other = mark == '.' ? &notation->comma : &notation->point;
    if (other->first.line)
        return fail_at(
            error, location,
            "'%.40s' and '%s' on line %zu are ambiguous together: write all numbers with "
            "one decimal mark, and no thousands separator",
            cell, other->example, other->first.line);
    if (!use->first.line) {
        use->first = location;
        g_strlcpy(use->example, cell, sizeof use->example);
    }
    use->certain |= certain;
    return true;
}

bool notation_read(Notation *notation, const char *cell, const char *name, Location location,
                   double *value, GError **error)
{
    const char mark = decimal_mark_of(cell);
    if (!mark && strnlen(cell, LONGEST_NUMBER) < LONGEST_NUMBER && number_parse(cell, value))
        return true;
    char number[LONGEST_NUMBER + 1] = "";
    const bool grouped = strlen(cell) <= LONGEST_NUMBER && normalise(cell, mark, number);
    if (!number_parse(number, value))
        return fail_at(error, location, "%s is '%.40s', not a finite number", name, cell);
    return !mark ||
           note_mark(notation, mark, grouped || !may_be_thousands(number), cell, location, error);
}

bool notation_check(const Notation *notation, char delimiter, GError **error)
{
    const MarkUse *unusual = delimiter == ';' ? &notation->point : &notation->comma;
    return !unusual->first.line || unusual->certain ||
           fail_at(error, unusual->first,
                   "'%s' is ambiguous: its mark may be a decimal one or separate thousands; drop "
                   "the separator, or add a fourth decimal",
                   unusual->example);
}
