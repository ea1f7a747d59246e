/* Times as files write them: units, durations and dates. */
#ifndef DVFSIM_INPUT_TEXT_TIME_TEXT_H
#define DVFSIM_INPUT_TEXT_TIME_TEXT_H

#include <stdbool.h>

#include "model/workload_spec.h"

/* Such as "min" for a UnitOfTime; NULL for UNIT_COUNT. */
const char *time_unit_symbol(int unit);

/* Such as "minutes". */
const char *time_unit_name(UnitOfTime unit);

/* Whether `word`, in small letters, spells a unit. */
bool time_unit_parse(const char *word, UnitOfTime *unit);

double time_in_seconds(double value, UnitOfTime unit);

/* Read [D-]H:MM:SS with any decimals, "2 days 03:00:00", or a number and a unit such as "90 min".
 * H:MM and MM:SS cannot be told apart, so neither is read. */
bool duration_parse(const char *text, double *seconds);

typedef enum {
    DATE_NONE,
    DATE_AMBIGUOUS, /* such as 01/02/2024, where either number may be the month */
    DATE_WITHOUT_ZONE,
    DATE_WITH_ZONE,
} DateForm;

/* Read a date and any time of day as seconds since 1970. One without a zone is taken as UTC. */
DateForm date_parse(const char *text, double *seconds);

#endif
