/* Signs that the times of a table are not in the unit or the zone that they were read in. The
 * table's columns are the JobFields. */
#ifndef DVFSIM_INPUT_WORKLOAD_TIME_CLUES_H
#define DVFSIM_INPUT_WORKLOAD_TIME_CLUES_H

#include "input/text/table.h"
#include "input/workload/job_record.h"

typedef struct {
    double earliest_release; /* of the positive ones */
    size_t releases;
    size_t day_numbers;  /* releases that could be a spreadsheet's dates */
    size_t digit_dates;  /* releases such as 20240301 or 20240301080000 */
    size_t times_of_day; /* releases such as 23:50:00 */
    double last_release;
    bool jumps_back;   /* some release is over half a day before the one above it */
    bool has_fraction; /* some release has */
    /* Jobs with a start, an end and a run time; of these, those whose run time is an hour off the
     * other two, and those whose run time is many times too short or too long. */
    size_t spans;
    size_t hour_off;
    size_t far_off;
} TimeClues;

TimeClues time_clues_start(void);

/* `suspended` is how long the job is known to have paused between its start and its end. */
void time_clues_note(TimeClues *clues, const Table *table, const JobRecord *record,
                     double suspended);

void time_clues_warn(const TimeClues *clues, const Table *table, GPtrArray *warnings);

#endif
