#include "input/schedule/precision.h"

#include <float.h>
#include <glib.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define FEWEST_ROUNDED_DIGITS 6 /* the default of printf's %g, and of C++'s streams */

Precision precision_start(void)
{
    return (Precision){.unit = 1, .fewest_decimals = INT_MAX};
}

static int count_decimals(const char *number)
{
    const char *mark = NULL;
    for (const char *c = number; *c; c++)
        mark = *c == '.' || *c == ',' ? c : mark;
    const size_t written = mark ? strspn(mark + 1, "0123456789") : 0;
    const char *letter = strpbrk(number, "eE");
    const gint64 exponent = letter ? g_ascii_strtoll(letter + 1, NULL, 10) : 0;
    return (int)MIN(written, DBL_MAX_10_EXP) - (int)CLAMP(exponent, DBL_MIN_10_EXP, DBL_MAX_10_EXP);
}

static int count_digits(const char *number)
{
    int digits = 0;
    for (const char *c = number; *c && *c != 'e' && *c != 'E'; c++)
        digits += g_ascii_isdigit(*c) && (digits > 0 || *c != '0');
    return digits;
}

void precision_note(Precision *precision, const char *number)
{
    const int decimals = count_decimals(number);
    const int digits = count_digits(number);
    precision->fewest_decimals = MIN(precision->fewest_decimals, decimals);
    precision->most_decimals = MAX(precision->most_decimals, decimals);
    if (digits > precision->most_digits) {
        precision->most_digits = digits;
        precision->decimals_at_most_digits = decimals;
        precision->decimals_vary = false;
    } else if (digits == precision->most_digits) {
        precision->decimals_vary |= decimals != precision->decimals_at_most_digits;
    }
}

static bool limits_decimals(const Precision *precision)
{
    return precision->most_decimals >= 3 ||
           (precision->most_decimals == 2 && precision->fewest_decimals == 2);
}

static bool limits_digits(const Precision *precision)
{
    return precision->most_digits >= FEWEST_ROUNDED_DIGITS && precision->decimals_vary;
}

bool precision_is_rounded(const Precision *precision)
{
    return limits_decimals(precision) || limits_digits(precision);
}

double precision_error(const Precision *precision, double value)
{
    double last_digit = limits_decimals(precision) ? pow(10, -precision->most_decimals) : 0;
    if (limits_digits(precision) && value != 0) {
        const double magnitude = floor(log10(fabs(value) / precision->unit));
        last_digit = fmax(last_digit, pow(10, magnitude + 1 - precision->most_digits));
    }
    return 0.5 * last_digit * precision->unit;
}
