#include "output/report/markup.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MESSAGE_LIMIT 600

static void put_character(GString *out, gunichar character)
{
    if (character == '<' || character == '>' || character == '&' || character == '"' ||
        character == '\'')
        put(out, "&#%u;", character);
    else if (character < ' ')
        g_string_append_c(out, ' ');
    else if (character < 0x7f)
        g_string_append_c(out, (char)character);
    else if (character < 0xa0 || character == 0xfffe || character == 0xffff)
        g_string_append_c(out, '?'); /* XML or HTML has no place for these */
    else
        g_string_append_unichar(out, character);
}

void put_text(GString *out, const char *text, size_t limit)
{
    g_autofree char *mended = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    const char *next = mended ? mended : text;
    for (size_t count = 0; *next && count < limit; count++, next = g_utf8_next_char(next))
        put_character(out, g_utf8_get_char(next));
    if (*next)
        g_string_append(out, "…");
}

void put_element(GString *out, const char *tag, const char *text)
{
    put(out, "<%s>", tag);
    put_text(out, text, MESSAGE_LIMIT);
    put(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

static NumberText with_separators(double whole)
{
    const NumberText plain = number_format(whole);
    NumberText grouped = {""};
    char *next = grouped.text;
    for (const char *digit = plain.text; *digit; digit++) {
        *next++ = *digit;
        if (*digit != '-' && digit[1] && strlen(digit + 1) % 3 == 0)
            *next++ = ',';
    }
    return grouped;
}

NumberText number_brief(double value)
{
    NumberText number = {"–"};
    if (fabs(value) >= 1000 && fabs(value) < 1e9)
        return with_separators(nearbyint(value));
    if (!isnan(value))
        g_ascii_formatd(number.text, sizeof number.text, "%.4g", value + 0.0);
    return number;
}

static NumberText with_unit(double value, const char *prefix, const char *unit)
{
    NumberText amount = number_brief(value);
    const size_t length = strlen(amount.text);
    if (!isnan(value))
        g_snprintf(amount.text + length, sizeof amount.text - length, " %s%s", prefix, unit);
    return amount;
}

NumberText number_amount(double value, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    const int thousands = value >= 1e4 && value < 1e18 ? MIN((int)(log10(value) / 3), 5) : 0;
    return with_unit(value / pow(1000, thousands), prefixes[thousands], unit);
}

NumberText number_duration(double seconds)
{
    if (seconds >= 2 * 86400)
        return with_unit(round_to_digits(seconds / 86400, 3), "", "days");
    return seconds >= 2 * 3600 ? number_amount(round_to_digits(seconds / 3600, 3), "h")
                               : number_amount(seconds, "s");
}

/* To a whole multiple of 10^exponent, so that it prints short. */
static double round_to_power(double value, int exponent)
{
    /* Only positive powers of ten are exact. */
    const double power = pow(10, MIN(ABS(exponent), 300));
    const double rounded =
        exponent < 0 ? nearbyint(value * power) / power : nearbyint(value / power) * power;
    return isfinite(rounded) ? rounded + 0.0 : value;
}

NumberText number_time(double value)
{
    if (!(fabs(value) >= 1000 && fabs(value) < 1e13))
        return number_brief(value);
    return number_format(round_to_power(value, -1));
}

double round_to_digits(double value, int digits)
{
    if (!isnormal(value))
        return value;
    return round_to_power(value, (int)floor(log10(fabs(value))) + 1 - digits);
}
