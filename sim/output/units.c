#include "output/units.h"

#include <glib.h>
#include <math.h>
#include <string.h>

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

static NumberText with_prefix(double value, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    const double size = fabs(value);
    const int thousands = size >= 1 && size < 1e18 ? MIN((int)(log10(size) / 3), 5) : 0;
    return with_unit(value / pow(1000, thousands), prefixes[thousands], unit);
}

NumberText number_amount(double value, const char *unit)
{
    return fabs(value) >= 1e4 ? with_prefix(value, unit) : with_unit(value, "", unit);
}

NumberText number_energy(double joules)
{
    NumberText energy = number_amount(joules, "J");
    if (!(fabs(joules) >= JOULES_PER_KWH && fabs(joules) < 1e18))
        return energy;
    const NumberText billed = with_prefix(round_to_digits(joules / 3600, 3), "Wh");
    const size_t length = strlen(energy.text);
    g_snprintf(energy.text + length, sizeof energy.text - length, " (%s)", billed.text);
    return energy;
}

NumberText number_duration(double seconds)
{
    static const struct {
        double seconds;
        const char *name;
    } units[] = {{86400, "days"}, {3600, "h"}, {60, "min"}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        const double count = seconds / units[i].seconds;
        if (fabs(count) >= 2)
            return with_unit(round_to_digits(count, fabs(count) < 10 ? 2 : 3), "", units[i].name);
    }
    return with_unit(seconds, "", "s");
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

double round_wait(double seconds)
{
    return seconds < 1e-6 ? 0 : seconds;
}

double round_to_digits(double value, int digits)
{
    if (!isnormal(value))
        return value;
    return round_to_power(value, (int)floor(log10(fabs(value))) + 1 - digits);
}
