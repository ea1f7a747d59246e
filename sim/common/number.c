#include "common/number.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#define EXACT_DIGITS 15
#define MOST_DECIMALS 18
#define SMALLEST_PLAIN 1e-4

static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                       1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                       1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20};

static void write_decimal(char *text, bool negative, uint64_t digits, size_t decimals)
{
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char reversed[sizeof(NumberText)];
    size_t length = 0;
    for (size_t place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
        if (place == decimals && decimals > 0)
            reversed[length++] = '.';
        reversed[length++] = (char)('0' + digits % 10);
    }
    if (negative)
        *text++ = '-';
    while (length > 0)
        *text++ = reversed[--length];
    *text = '\0';
}

/* Whole-log results hold millions of numbers, and printf takes ten times as long as this. Both
 * operands of the division are exact, so it rounds just as a reader of the 15 digits will. Failing
 * that, fma() recovers what the product rounds away, which makes the 17 digits exact. */
static void write_plain(char *text, double value)
{
    const double size = fabs(value);
    size_t decimals = MOST_DECIMALS;
    while (decimals > 0 && size * powers_of_ten[decimals] >= powers_of_ten[EXACT_DIGITS])
        decimals--;
    const double digits = nearbyint(size * powers_of_ten[decimals]);
    if (digits / powers_of_ten[decimals] == size) {
        write_decimal(text, value < 0, (uint64_t)digits, decimals);
        return;
    }
    const double scale = powers_of_ten[decimals + 2];
    const double product = size * scale;
    const long long all_digits = (long long)product + llrint(fma(size, scale, -product));
    write_decimal(text, value < 0, (uint64_t)all_digits, decimals + 2);
}

NumberText number_format(double value)
{
    NumberText number = {""};
    if (value == 0 ||
        (fabs(value) >= SMALLEST_PLAIN && fabs(value) < powers_of_ten[EXACT_DIGITS])) {
        write_plain(number.text, value);
    } else if (!isnan(value)) {
        g_ascii_formatd(number.text, sizeof number.text, "%.15g", value);
        if (g_ascii_strtod(number.text, NULL) != value)
            g_ascii_formatd(number.text, sizeof number.text, "%.17g", value);
    }
    return number;
}

/* Most numbers in a log are short and whole, and need none of strtod's care. */
static bool parse_whole(const char *text, double *value)
{
    const char *digits = text + (*text == '-');
    int64_t whole = 0;
    size_t length = 0;
    for (; length < EXACT_DIGITS && digits[length] >= '0' && digits[length] <= '9'; length++)
        whole = 10 * whole + (digits[length] - '0');
    if (length == 0 || digits[length] != '\0')
        return false;
    *value = (double)(digits == text ? whole : -whole);
    return true;
}

bool number_parse(const char *text, double *value)
{
    if (parse_whole(text, value))
        return true;
    if (text[0] == '\0' || text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    char *end = NULL;
    *value = g_ascii_strtod(text, &end) + 0.0; /* adding zero turns -0 into 0 */
    return *end == '\0' && isfinite(*value);
}
