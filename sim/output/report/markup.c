#include "output/report/markup.h"

#include <string.h>

#define MESSAGE_LIMIT 600

static void put_character(GString *out, gunichar character)
{
    if (character == '<' || character == '>' || character == '&' || character == '"' ||
        character == '\'')
        put(out, "&#%u;", character);
    else if (character < ' ')
        g_string_append_c(out, ' ');
    else if (character < 0x7f)
        g_string_append_c(out, (char)character);
    else if (character < 0xa0 || character == 0xfffe || character == 0xffff)
        g_string_append_c(out, '?'); /* XML or HTML has no place for these */
    else
        g_string_append_unichar(out, character);
}

void put_text(GString *out, const char *text, size_t limit)
{
    g_autofree char *mended = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    const char *next = mended ? mended : text;
    for (size_t count = 0; *next && count < limit; count++, next = g_utf8_next_char(next))
        put_character(out, g_utf8_get_char(next));
    if (*next)
        g_string_append(out, "…");
}

void put_element(GString *out, const char *tag, const char *text)
{
    put(out, "<%s>", tag);
    put_text(out, text, MESSAGE_LIMIT);
    put(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}
