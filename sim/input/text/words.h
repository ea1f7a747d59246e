/* Lists of words, written as one string with spaces between them. */
#ifndef DVFSIM_INPUT_TEXT_WORDS_H
#define DVFSIM_INPUT_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Where `word` stands in the list, or NULL. */
const char *words_find(const char *words, const char *word);

static inline bool words_contain(const char *words, const char *word)
{
    return words_find(words, word) != NULL;
}

/* Whether any of the words occurs within `text`. */
bool words_occur_in(const char *words, const char *text);

#endif
