/* Finding the word that a user most likely meant. */
#ifndef DVFSIM_COMMON_SPELLING_H
#define DVFSIM_COMMON_SPELLING_H

#include <stddef.h>

/* Insertions, deletions and changes that turn one word into the other, letter case aside. Only the
 * first 64 bytes of each count. */
size_t spelling_distance(const char *left, const char *right);

/* The word of the NULL-terminated, non-empty list that is nearest to `word`. */
const char *spelling_nearest(const char *word, const char *const *known);

#endif
