#include "input/text/words.h"

#include <string.h>

static const char *next_word(const char *words, size_t length)
{
    return words + length + strspn(words + length, " ");
}

const char *words_find(const char *words, const char *word)
{
    const size_t wanted = strlen(word);
    for (size_t length = 0; (length = strcspn(words, " ")) > 0; words = next_word(words, length))
        if (length == wanted && memcmp(words, word, length) == 0)
            return words;
    return NULL;
}

bool words_occur_in(const char *words, const char *text)
{
    for (size_t length = 0; (length = strcspn(words, " ")) > 0; words = next_word(words, length))
        if (memmem(text, strlen(text), words, length))
            return true;
    return false;
}
