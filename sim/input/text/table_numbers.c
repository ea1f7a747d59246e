#include "input/text/table_numbers.h"

#include <string.h>

#include "common/number.h"
#include "input/text/time_text.h"

#define DIGITS "0123456789"
#define LONGEST_NUMBER 400
#define EARLIEST_EPOCH 1e8 /* 1973: a smaller number is no time since 1970 */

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

static void keep_example(Example *example, Cell cell)
{
    if (example->location.line)
        return;
    example->location = cell.location;
    g_strlcpy(example->text, cell.text, sizeof example->text);
}

static bool check_unlike(const Example *other, Cell cell, const char *remedy, GError **error)
{
    return !other->location.line ||
           fail_at(error, cell.location, "'%.40s' and '%s' on line %zu are ambiguous together: %s",
                   cell.text, other->text, other->location.line, remedy);
}

bool notation_is_number(const char *text)
{
    const char *rest = text + strspn(text, DIGITS);
    if (!*rest)
        return true;
    /* Only the year of 1.3.2024 tells it from separated thousands. */
    const char *last_point = strrchr(text, '.');
    const bool dotted_date =
        *rest == '.' && last_point > rest && strspn(last_point + 1, DIGITS) == 4;
    return !dotted_date && !strpbrk(text, ":/") && (rest == text || *rest != '-') &&
           !g_ascii_isalpha(text[strlen(text) - 1]);
}

bool notation_read(Notation *notation, Cell cell, double *value, GError **error)
{
    const char mark = decimal_mark_of(cell.text);
    if (!mark && strnlen(cell.text, LONGEST_NUMBER) < LONGEST_NUMBER &&
        number_parse(cell.text, value))
        return true;
    char number[LONGEST_NUMBER + 1] = "";
    const bool grouped = strlen(cell.text) <= LONGEST_NUMBER && normalise(cell.text, mark, number);
    if (!number_parse(number, value))
        return fail_at(error, cell.location, "%s is '%.40s', not a finite number", cell.column,
                       cell.text);
    if (!mark)
        return true;
    MarkUse *use = mark == '.' ? &notation->point : &notation->comma;
    const MarkUse *other = mark == '.' ? &notation->comma : &notation->point;
    keep_example(&use->first, cell);
    use->certain |= grouped || !may_be_thousands(number);
    return check_unlike(&other->first, cell,
                        "write all numbers with one decimal mark, and no thousands separator",
                        error);
}

bool notation_read_duration(Cell cell, double *seconds, GError **error)
{
    return duration_parse(cell.text, seconds) ||
           fail_at(
               error, cell.location,
               "%s is '%.40s', not a finite number or a duration such as 01:30:00 or 2-01:30:00",
               cell.column, cell.text);
}

#define ALL_DATES "write all times as dates, or none"

bool notation_note_number(Notation *notation, Cell cell, double seconds, GError **error)
{
    if (seconds < 0 || seconds >= EARLIEST_EPOCH)
        return true;
    keep_example(&notation->offset, cell);
    return check_unlike(&notation->zoned_date, cell, ALL_DATES, error) &&
           check_unlike(&notation->local_date, cell, ALL_DATES, error);
}

bool notation_read_moment(Notation *notation, Cell cell, double *seconds, GError **error)
{
    const DateForm form = date_parse(cell.text, seconds);
    if (form == DATE_NONE && duration_parse(cell.text, seconds))
        return notation_note_number(notation, cell, *seconds, error);
    if (form == DATE_NONE || form == DATE_AMBIGUOUS)
        return fail_at(error, cell.location, "%s is '%.40s', %s a date such as 2024-03-01 08:00:00",
                       cell.column, cell.text,
                       form == DATE_NONE ? "not a finite number or"
                                         : "where the day and the month are ambiguous; write");
    const bool zoned = form == DATE_WITH_ZONE;
    keep_example(zoned ? &notation->zoned_date : &notation->local_date, cell);
    return check_unlike(zoned ? &notation->local_date : &notation->zoned_date, cell,
                        "give all dates a time zone, or none", error) &&
           check_unlike(&notation->offset, cell, ALL_DATES, error);
}

bool notation_check(const Notation *notation, char delimiter, GError **error)
{
    const MarkUse *unusual = delimiter == ';' ? &notation->point : &notation->comma;
    return !unusual->first.location.line || unusual->certain ||
           fail_at(error, unusual->first.location,
                   "'%s' is ambiguous: its mark may be a decimal one or separate thousands; drop "
                   "the separator, or add a fourth decimal",
                   unusual->first.text);
}
