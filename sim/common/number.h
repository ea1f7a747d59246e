/* Numbers as text, the same in every locale. */
#ifndef DVFSIM_COMMON_NUMBER_H
#define DVFSIM_COMMON_NUMBER_H

#include <stdbool.h>

typedef struct {
    char text[32];
} NumberText;

/* Text that reads back to the same double: short where 15 digits do, else 17. NAN is empty. */
NumberText number_format(double value);

/* Read all of `text` as a finite decimal number. */
bool number_parse(const char *text, double *value);

#endif
