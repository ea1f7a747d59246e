/* Aligned columns of text, for a terminal. */
#ifndef DVFSIM_OUTPUT_COLUMNS_H
#define DVFSIM_OUTPUT_COLUMNS_H

#include <glib.h>
#include <stdio.h>

typedef enum {
    ALIGN_LEFT,
    ALIGN_RIGHT,
} Alignment;

/* An empty array of columns. Unreferencing it frees them. */
GPtrArray *columns_create(void);

/* Begin the next column with its head, or with none if `head` is NULL. */
void columns_begin(GPtrArray *columns, const char *head, Alignment alignment);

/* Add any text below the last column. All columns must end up equally long. */
void columns_append(GPtrArray *columns, const char *text);

void columns_print(FILE *file, const GPtrArray *columns);

#endif
