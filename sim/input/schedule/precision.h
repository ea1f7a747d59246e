/* How finely the numbers of a column were written, as the numbers themselves show it. */
#ifndef DVFSIM_INPUT_SCHEDULE_PRECISION_H
#define DVFSIM_INPUT_SCHEDULE_PRECISION_H

#include <stdbool.h>

typedef struct {
    double unit; /* the value that is written as 1 */
    int fewest_decimals;
    int most_decimals;
    int most_digits; /* significant ones */
    /* The decimals of one number with that many digits, and whether another such has other
     * decimals, as happens where digits are limited and decimals are not. */
    int decimals_at_most_digits;
    bool decimals_vary;
} Precision;

Precision precision_start(void);

void precision_note(Precision *precision, const char *number);

/* People write numbers such as 2, 0.5 and 0.25 to mean just that, so rounding is assumed only from
 * three decimals on, where every number has two, or where they stop at six or more digits. */
bool precision_is_rounded(const Precision *precision);

/* How far a number that was read as `value` may be from the true one. */
double precision_error(const Precision *precision, double value);

#endif
