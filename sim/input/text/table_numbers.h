/* Numbers and times in a table, whose notation is known only from the file as a whole. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_NUMBERS_H
#define DVFSIM_INPUT_TEXT_TABLE_NUMBERS_H

#include "common/error.h"

typedef struct {
    const char *text;
    const char *column; /* its name, for messages */
    Location location;
} Cell;

/* The first cell that was written in some way. */
typedef struct {
    Location location; /* line 0 when there was none */
    char text[40];
} Example;

/* How one mark, the point or the comma, has served as the decimal mark so far. */
typedef struct {
    Example first;
    bool certain; /* in some number it cannot have separated thousands */
} MarkUse;

/* All zeros before the first number. */
typedef struct {
    MarkUse point;
    MarkUse comma;
    Example zoned_date;
    Example local_date;
    Example offset; /* a moment that counts from the workload's beginning, not from 1970 */
} Notation;

/* Whether the text is meant as a plain number, not as a date or a duration with its unit. */
bool notation_is_number(const char *text);

/* Read a plain number. Fails too when the file mixes decimal marks. */
bool notation_read(Notation *notation, Cell cell, double *value, GError **error);

/* Read what is no plain number, in seconds. Moments fail too when they do not compare with the
 * file's others, as when only some dates have a zone. */
bool notation_read_duration(Cell cell, double *seconds, GError **error);
bool notation_read_moment(Notation *notation, Cell cell, double *seconds, GError **error);

/* Make that check of a moment that was a plain number. */
bool notation_note_number(Notation *notation, Cell cell, double seconds, GError **error);

/* After the last row: fail if the mark that is unusual with `delimiter` may separate thousands. */
bool notation_check(const Notation *notation, char delimiter, GError **error);

#endif
