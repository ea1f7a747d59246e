/* Numbers in a CSV file, whose decimal mark is known only from the file as a whole. */
#ifndef DVFSIM_INPUT_TEXT_TABLE_NUMBERS_H
#define DVFSIM_INPUT_TEXT_TABLE_NUMBERS_H

#include "common/error.h"

/* How one mark, the point or the comma, has served as the decimal mark so far. */
typedef struct {
    Location first; /* line 0 when it has not */
    char example[40];
    bool certain; /* in some number it cannot have separated thousands */
} MarkUse;

/* All zeros before the first number. */
typedef struct {
    MarkUse point;
    MarkUse comma;
} Notation;

/* Read `cell` of the column `name`. Fails too when the file mixes decimal marks. */
bool notation_read(Notation *notation, const char *cell, const char *name, Location location,
                   double *value, GError **error);

/* After the last row: fail if the mark that is unusual with `delimiter` may separate thousands. */
bool notation_check(const Notation *notation, char delimiter, GError **error);

#endif
