#include "input/text/time_text.h"

#include <string.h>
#include <time.h>

#include "common/number.h"
#include "input/text/words.h"

#define DIGITS "0123456789"
#define MOST_DIGITS 15
#define JULIAN_DAY_OF_1970 719163 /* as GLib counts */
#define FIRST_YEAR 1900           /* from which struct tm counts */

/* A time is multiplied by `seconds` and divided by `parts`: 1e-3 is not exact, but 1000 is. */
static const struct {
    const char *symbol;
    const char *name;
    const char *spellings;
    double seconds;
    double parts;
} units[UNIT_COUNT] = {
    [UNIT_SECONDS] = {"s", "seconds", "s sec secs second seconds", 1, 1},
    [UNIT_MILLISECONDS] = {"ms", "milliseconds", "ms msec msecs millis millisecond milliseconds", 1,
                           1e3},
    [UNIT_MINUTES] = {"min", "minutes", "min mins minute minutes", 60, 1},
    [UNIT_HOURS] = {"h", "hours", "h hr hrs hour hours", 3600, 1},
    [UNIT_DAYS] = {"d", "days", "d day days", 86400, 1},
    [UNIT_MICROSECONDS] = {"us", "microseconds", "us usec usecs micros microsecond microseconds", 1,
                           1e6},
    [UNIT_NANOSECONDS] = {"ns", "nanoseconds", "ns nsec nsecs nanos nanosecond nanoseconds", 1,
                          1e9},
};

const char *time_unit_symbol(int unit)
{
    return unit < UNIT_COUNT ? units[unit].symbol : NULL;
}

const char *time_unit_name(UnitOfTime unit)
{
    return units[unit].name;
}

bool time_unit_parse(const char *word, UnitOfTime *unit)
{
    for (size_t i = 0; i < UNIT_COUNT; i++) {
        if (words_contain(units[i].spellings, word)) {
            *unit = (UnitOfTime)i;
            return true;
        }
    }
    return false;
}

double time_in_seconds(double value, UnitOfTime unit)
{
    return value * units[unit].seconds / units[unit].parts;
}

/* These readers return the text after what they read, or NULL. They pass a NULL on. */
static const char *read_digits(const char *text, double *value)
{
    if (!text || !g_ascii_isdigit(*text))
        return NULL;
    size_t length = 0;
    for (*value = 0; g_ascii_isdigit(text[length]); length++)
        *value = 10 * *value + (text[length] - '0');
    return length <= MOST_DIGITS ? text + length : NULL;
}

static const char *read_sixtieths(const char *text, double *value)
{
    const char *rest = text && *text == ':' ? read_digits(text + 1, value) : NULL;
    return rest && rest == text + 3 && *value < 60 ? rest : NULL;
}

static const char *read_fraction(const char *text, double *fraction)
{
    *fraction = 0;
    if (!text || (*text != '.' && *text != ',') || !g_ascii_isdigit(text[1]))
        return text;
    const size_t length = strspn(text + 1, DIGITS);
    char number[MOST_DIGITS + 2] = ".";
    memcpy(number + 1, text + 1, MIN(length, MOST_DIGITS));
    *fraction = g_ascii_strtod(number, NULL);
    return text + 1 + length;
}

/* As Slurm, Python and pandas write them. No days are no failure. */
static const char *read_days(const char *text, double *days)
{
    static const char *const marks[] = {"-", " days, ", " day, ", " days ", " day "};
    const char *rest = read_digits(text, days);
    for (size_t i = 0; rest && *rest != ':' && i < G_N_ELEMENTS(marks); i++)
        if (g_str_has_prefix(rest, marks[i]))
            return rest + strlen(marks[i]);
    *days = 0;
    return text;
}

static bool parse_amount(const char *text, double *seconds)
{
    const size_t length = strspn(text, DIGITS ".");
    g_autofree char *number = g_strndup(text, length);
    UnitOfTime unit = UNIT_SECONDS;
    if (!number_parse(number, seconds) ||
        !time_unit_parse(text + length + strspn(text + length, " "), &unit))
        return false;
    *seconds = time_in_seconds(*seconds, unit);
    return true;
}

bool duration_parse(const char *text, double *seconds)
{
    if (!strchr(text, ':'))
        return parse_amount(text, seconds);
    double days = 0;
    double hours = 0;
    double minutes = 0;
    double whole = 0;
    double fraction = 0;
    const char *rest = read_digits(read_days(text, &days), &hours);
    rest = read_sixtieths(read_sixtieths(rest, &minutes), &whole);
    rest = read_fraction(rest, &fraction);
    *seconds = ((24 * days + hours) * 60 + minutes) * 60 + whole + fraction;
    return rest && !*rest;
}

/* Of the second, strptime() reads only the whole. */
static const char *read_calendar(const char *text, struct tm *date)
{
    static const char *const formats[] = {
        "%Y-%m-%dT%T", "%Y-%m-%d %T",    "%Y-%m-%dT%R", "%Y-%m-%d %R", "%Y-%m-%d",
        "%Y/%m/%d %T", "%Y/%m/%d %R",    "%Y/%m/%d",    "%d.%m.%Y %T", "%d.%m.%Y %R",
        "%d.%m.%Y",    "%a %b %d %T %Y", "%d %b %Y %T", "%d-%b-%Y %T",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        *date = (struct tm){0};
        const char *rest = strptime(text, formats[i], date);
        if (rest && date->tm_year >= 0)
            return rest;
    }
    return NULL;
}

static const char *read_zone(const char *text, double *offset)
{
    text += strspn(text, " ");
    if (g_str_has_prefix(text, "UTC") || g_str_has_prefix(text, "GMT"))
        text += strlen("UTC");
    struct tm zone = {0};
    const char *rest = *text ? strptime(text, "%z", &zone) : text;
    *offset = (double)zone.tm_gmtoff;
    return rest;
}

static bool is_day_or_month_first(const char *text)
{
    double number = 0;
    const char *rest = read_digits(text, &number);
    if (!rest || number >= FIRST_YEAR || (*rest != '/' && *rest != '-'))
        return false;
    const char *after = read_digits(rest + 1, &number);
    return after && *after == *rest;
}

/* Logs hold millions of dates such as 2024-03-01T08:00:00, for which strptime() and timegm() are
 * slow. */
static bool parse_plain_date(const char *text, double *seconds)
{
    static const char form[] = "0000-00-00T00:00:00";
    enum {
        YEAR,
        MONTH,
        DAY,
        HOUR,
        MINUTE,
        SECOND,
        PARTS
    };
    int parts[PARTS] = {0};
    for (size_t i = 0, part = 0; i < sizeof form; i++) {
        if (form[i] == '0' && g_ascii_isdigit(text[i]))
            parts[part] = 10 * parts[part] + (text[i] - '0');
        else if (text[i] == form[i] || (form[i] == 'T' && text[i] == ' '))
            part++;
        else
            return false;
    }
    const GDateDay day = (GDateDay)parts[DAY];
    const GDateYear year = (GDateYear)parts[YEAR];
    if (year < FIRST_YEAR || parts[HOUR] > 23 || parts[MINUTE] > 59 || parts[SECOND] > 59 ||
        !g_date_valid_dmy(day, (GDateMonth)parts[MONTH], year))
        return false;
    GDate date = {0};
    g_date_set_dmy(&date, day, (GDateMonth)parts[MONTH], year);
    const double days = (double)g_date_get_julian(&date) - JULIAN_DAY_OF_1970;
    *seconds = ((24 * days + parts[HOUR]) * 60 + parts[MINUTE]) * 60 + parts[SECOND];
    return true;
}

DateForm date_parse(const char *text, double *seconds)
{
    if (parse_plain_date(text, seconds))
        return DATE_WITHOUT_ZONE;
    struct tm date;
    double fraction = 0;
    const char *rest = read_fraction(read_calendar(text, &date), &fraction);
    if (!rest)
        return is_day_or_month_first(text) ? DATE_AMBIGUOUS : DATE_NONE;
    double offset = 0;
    const char *end = read_zone(rest, &offset);
    if (!end || *end || (*rest && !memchr(text, ':', (size_t)(rest - text))) ||
        !g_date_valid_dmy((GDateDay)date.tm_mday, (GDateMonth)(date.tm_mon + 1),
                          (GDateYear)(date.tm_year + FIRST_YEAR)))
        return DATE_NONE;
    *seconds = (double)timegm(&date) - offset + fraction;
    return *rest ? DATE_WITH_ZONE : DATE_WITHOUT_ZONE;
}
