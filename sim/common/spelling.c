#include "common/spelling.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#define LONGEST_WORD 64

size_t spelling_distance(const char *left, const char *right)
{
    const size_t columns = strnlen(right, LONGEST_WORD);
    size_t row[LONGEST_WORD + 1] = {0};
    for (size_t j = 0; j <= columns; j++)
        row[j] = j;
    for (size_t i = 0; i < LONGEST_WORD && left[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= columns; j++) {
            const bool same = g_ascii_tolower(left[i]) == g_ascii_tolower(right[j - 1]);
            const size_t changed = diagonal + (same ? 0 : 1);
            const size_t shifted = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(changed, shifted);
        }
    }
    return row[columns];
}

/* A word cut short, such as "proc", is nearer to what it begins than the count of edits says. */
static size_t remoteness(const char *word, const char *known)
{
    const size_t distance = spelling_distance(word, known);
    return strlen(word) >= 3 && strstr(known, word) ? MIN(distance, 1) : distance;
}

const char *spelling_nearest(const char *word, const char *const *known)
{
    const char *nearest = known[0];
    for (; *known; known++)
        if (remoteness(word, *known) < remoteness(word, nearest))
            nearest = *known;
    return nearest;
}
