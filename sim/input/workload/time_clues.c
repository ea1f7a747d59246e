#include "input/workload/time_clues.h"

#include <math.h>
#include <string.h>

#include "common/plural.h"
#include "input/text/time_text.h"
#include "input/text/words.h"

#define HOUR 3600.0
#define DAY (24 * HOUR)
#define FAR_OFF 20 /* less than the 24 or more between any two units */

/* The years 1973 to 2286, in seconds since 1970. */
#define FIRST_EPOCH 1e8
#define LAST_EPOCH 1e10

/* The years 1990 to 2050, as spreadsheets count days. */
#define FIRST_DAY_NUMBER 32874
#define LAST_DAY_NUMBER 54789

TimeClues time_clues_start(void)
{
    return (TimeClues){.earliest_release = INFINITY};
}

static bool is_digit_date(const char *text)
{
    const size_t length = strspn(text, "0123456789");
    if (text[length] || (length != strlen("YYYYMMDD") && length != strlen("YYYYMMDDhhmmss")))
        return false;
    g_autofree char *written = g_strdup_printf("%.4s-%.2s-%.2s", text, text + 4, text + 6);
    double seconds = 0;
    return date_parse(written, &seconds) != DATE_NONE && seconds >= FIRST_EPOCH &&
           seconds <= LAST_EPOCH;
}

static void note_release(TimeClues *clues, double release, const char *text)
{
    if (release > 0)
        clues->earliest_release = fmin(clues->earliest_release, release);
    /* The first release that is no such date spares the others the test. */
    clues->digit_dates += clues->digit_dates == clues->releases && is_digit_date(text);
    clues->releases++;
    clues->day_numbers += release >= FIRST_DAY_NUMBER && release <= LAST_DAY_NUMBER;
    clues->times_of_day += release < DAY && strchr(text, ':');
    clues->has_fraction |= release != floor(release);
    clues->jumps_back |= release < clues->last_release - DAY / 2;
    clues->last_release = release;
}

void time_clues_note(TimeClues *clues, const Table *table, const JobRecord *record,
                     double suspended)
{
    if (!isnan(record->release))
        note_release(
            clues, record->release,
            table_text(table, table_has(table, FIELD_RELEASE) ? FIELD_RELEASE : FIELD_START));
    const double span = record->end - record->start - suspended;
    clues->hour_off += fabs(span - record->work) == HOUR;
    if (span > 0 && record->work > 0) {
        clues->spans++;
        clues->far_off += span > FAR_OFF * record->work || record->work > FAR_OFF * span;
    }
}

static const char *release_title(const Table *table)
{
    return *table_title(table, FIELD_RELEASE) ? table_title(table, FIELD_RELEASE) : "NUMBER";
}

static void warn_of_large_releases(const TimeClues *clues, const Table *table, GPtrArray *warnings)
{
    static const UnitOfTime suspects[] = {UNIT_SECONDS, UNIT_MILLISECONDS, UNIT_MICROSECONDS,
                                          UNIT_NANOSECONDS};
    const UnitOfTime unit = table_binding(table, FIELD_RELEASE)->unit;
    const double written = clues->earliest_release / time_in_seconds(1, unit);
    for (size_t i = 0; clues->earliest_release > LAST_EPOCH && i < G_N_ELEMENTS(suspects); i++) {
        const char *symbol = time_unit_symbol((int)suspects[i]);
        const double seconds = time_in_seconds(written, suspects[i]);
        if (seconds >= FIRST_EPOCH && seconds <= LAST_EPOCH)
            warn(warnings,
                 "the releases look like %s since 1970, but are read as %s; --set "
                 "workload.time_unit=%s gives that unit to all times, and --set "
                 "'workload.columns.release=%.80s (%s)' only to these",
                 time_unit_name(suspects[i]), time_unit_name(unit), symbol, release_title(table),
                 symbol);
    }
}

static bool has_dates(const Table *table)
{
    const GPtrArray *header = table_header(table);
    for (guint i = 0; i < header->len; i++)
        if (i != table_binding(table, FIELD_DEADLINE)->cell &&
            words_occur_in("date day", label_of(header->pdata[i]).name))
            return true;
    return false;
}

void time_clues_warn(const TimeClues *clues, const Table *table, GPtrArray *warnings)
{
    if (clues->releases > 0 && clues->digit_dates == clues->releases &&
        !table_binding(table, FIELD_RELEASE)->has_unit)
        warn(warnings, "the releases look like dates without separators, but are read as numbers; "
                       "write them as 2024-03-01 08:00:00");
    else
        warn_of_large_releases(clues, table, warnings);
    if (clues->releases > 0 && clues->times_of_day == clues->releases &&
        (clues->jumps_back || has_dates(table)))
        warn(warnings, "the releases look like times of day, but are all read as of one day; write "
                       "the date and the time in one column");
    if (clues->day_numbers == clues->releases && clues->has_fraction &&
        !table_binding(table, FIELD_RELEASE)->has_unit)
        warn(warnings,
             "the releases look like a spreadsheet's day numbers, but are not read as days; save "
             "them as dates, or --set 'workload.columns.release=%.80s (d)'",
             release_title(table));
    if (2 * clues->far_off > clues->spans)
        warn(warnings,
             "for most jobs, '%.80s' is far from the time between the start and the end; if they "
             "are in different units, state those in workload.columns, as in 'work=NAME (min)'",
             table_title(table, FIELD_WORK));
    if (clues->hour_off && table_has_local_dates(table))
        warn(warnings,
             "the clocks seem to have changed during %zu job%s, so dates on either side of that "
             "are an hour off; write the dates in UTC or with their zones",
             clues->hour_off, plural(clues->hour_off));
}
