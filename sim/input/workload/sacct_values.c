#include "input/workload/sacct_values.h"

#include <math.h>
#include <string.h>

#include "common/number.h"
#include "input/text/time_text.h"

/* Large counts are shortened to 1K or 1.50K, which sacct does only where that is exact. */
static bool parse_count(const char *text, size_t length, double *count)
{
    char number[32] = "";
    if (length == 0 || length >= sizeof number)
        return false;
    const char *prefix = strchr("KM", text[length - 1]);
    memcpy(number, text, prefix ? length - 1 : length);
    if (!number_parse(number, count))
        return false;
    if (prefix)
        *count = round(*count * (*prefix == 'K' ? 1024 : 1024 * 1024));
    return true;
}

bool sacct_parse_size(const char *text, double *size)
{
    if (!strchr(text, '='))
        return parse_count(text, strlen(text), size);
    const char *cpu = g_str_has_prefix(text, "cpu=") ? text : strstr(text, ",cpu=");
    if (!cpu)
        return false;
    const char *count = strchr(cpu, '=') + 1;
    return parse_count(count, strcspn(count, ","), size);
}

/* A time limit is whole minutes, so one that lost its seconds to a narrow column,
 * as "14-00:00:+" or "100-00:00+", is still known. */
bool sacct_parse_duration(const char *text, double *seconds)
{
    const char *colon = strchr(text, ':');
    const size_t length = strlen(text);
    char whole[40] = "";
    if (!colon || length + strlen(":00") >= sizeof whole || strlen(colon) < strlen(":MM"))
        return false;
    if (text[length - 1] == '+')
        g_snprintf(whole, sizeof whole, "%.*s:00", (int)(colon - text + 3), text);
    else if (!strchr(colon + 1, ':'))
        g_snprintf(whole, sizeof whole, "0:%s", text);
    return duration_parse(*whole ? whole : text, seconds);
}

bool sacct_is_no_time(const char *text)
{
    static const char *const words[] = {"UNLIMITED", "Partition_Limit", "INVALID"};
    if (!g_ascii_isupper(*text))
        return false;
    const size_t kept = strcspn(text, "+"); /* the default layout cuts a word short with this */
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (strncmp(text, words[i], text[kept] ? kept : kept + 1) == 0)
            return true;
    return false;
}

double sacct_seconds(const char *text)
{
    double seconds = NAN;
    return sacct_parse_duration(text, &seconds) || number_parse(text, &seconds) ? seconds : NAN;
}
