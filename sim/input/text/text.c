#include "input/text/text.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

#include "common/error.h"
#include "input/text/unpack.h"
#include "input/text/words.h"

static Location location_at(const Text *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text->bytes[i] == '\n';
    return (Location){text->path, line};
}

static bool starts_with(const Text *text, const char *mark, size_t length)
{
    return text->length >= length && memcmp(text->bytes, mark, length) == 0;
}

/* By the byte-order mark, or by where the zero bytes of a first ASCII letter fall. */
static const char *wide_encoding(const Text *text)
{
    if (text->length < 4)
        return starts_with(text, "\xff\xfe", 2) ? "UTF-16LE" : NULL;
    const char *b = text->bytes;
    if (!b[0] && !b[1])
        return "UTF-32BE";
    if (!b[2] && !b[3])
        return "UTF-32LE";
    if (starts_with(text, "\xff\xfe", 2) || (!b[1] && !b[3]))
        return "UTF-16LE";
    if (starts_with(text, "\xfe\xff", 2) || (!b[0] && !b[2]))
        return "UTF-16BE";
    return NULL;
}

static bool convert(Text *text, const char *encoding, GError **error)
{
    gsize used = 0;
    gsize length = 0;
    char *converted =
        g_convert(text->bytes, (gssize)text->length, "UTF-8", encoding, &used, &length, NULL);
    if (!converted || used != text->length) {
        g_free(converted);
        return fail_at(error, location_at(text, used),
                       "neither UTF-8 nor valid %s; save the file as UTF-8 text", encoding);
    }
    g_free(text->bytes);
    text->bytes = converted;
    text->length = length;
    return true;
}

/* Five bytes mean nothing in Windows-1252. One in a job's name must not cost a whole log, so they
 * are read as ISO 8859-1 has them. */
static gunichar from_windows_1252(unsigned char byte)
{
    if (byte < 0x80 || byte >= 0xa0) /* the two differ only in between */
        return byte;
    g_autofree char *letter =
        g_convert((const char *)&byte, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return letter ? g_utf8_get_char(letter) : byte;
}

/* In place and from the end, since a large log needs this for one stray byte. */
static void convert_windows_1252(Text *text)
{
    gunichar letters[UCHAR_MAX + 1];
    size_t widths[UCHAR_MAX + 1];
    for (size_t byte = 0; byte <= UCHAR_MAX; byte++) {
        letters[byte] = from_windows_1252((unsigned char)byte);
        widths[byte] = (size_t)g_unichar_to_utf8(letters[byte], NULL);
    }
    size_t from = text->length;
    size_t to = 0;
    for (size_t i = 0; i < from; i++)
        to += widths[(unsigned char)text->bytes[i]];
    text->bytes = g_realloc(text->bytes, to + 1);
    text->length = to;
    text->bytes[to] = '\0';
    while (from < to) {
        const unsigned char byte = (unsigned char)text->bytes[--from];
        to -= widths[byte];
        g_unichar_to_utf8(letters[byte], text->bytes + to);
    }
}

static bool check_is_text(const Text *text, GError **error)
{
    const size_t length = strlen(text->bytes);
    if (length < text->length)
        return fail_at(error, location_at(text, length), "not a text file: it holds NUL bytes");
    return true;
}

/* Many times faster than validating UTF-8, and true of most logs. */
static bool is_ascii(const Text *text)
{
    uint64_t all = 0;
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= text->length; at += sizeof word) {
        memcpy(&word, text->bytes + at, sizeof word);
        all |= word;
    }
    return (all & UINT64_C(0x8080808080808080)) == 0 && g_str_is_ascii(text->bytes + at);
}

static bool decode(Text *text, GError **error)
{
    const char *wide = wide_encoding(text);
    if ((wide && !convert(text, wide, error)) || !check_is_text(text, error))
        return false;
    const char *invalid = NULL;
    if (is_ascii(text) || g_utf8_validate_len(text->bytes, text->length, &invalid))
        return true;
    if (starts_with(text, "\xef\xbb\xbf", 3))
        return fail_at(error, location_at(text, (size_t)(invalid - text->bytes)),
                       "marked as UTF-8, but this line is not; save the file as UTF-8 text");
    text->guessed_encoding = true;
    convert_windows_1252(text);
    return true;
}

/* Byte-order marks also begin later lines, where files were joined. */
static void tidy_lines(Text *text)
{
    const char *from = text->bytes;
    char *to = text->bytes;
    while (*from) {
        while (strncmp(from, "\xef\xbb\xbf", 3) == 0)
            from += 3;
        const size_t length = strcspn(from, "\r\n");
        memmove(to, from, length);
        to += length;
        from += length;
        if (*from) {
            const size_t returns = strspn(from, "\r");
            from += from[returns] == '\n' ? returns + 1 : 1;
            *to++ = '\n';
        }
    }
    if (to > text->bytes && to[-1] == '\x1a') /* the end-of-file mark of DOS */
        to--;
    *to = '\0';
    text->length = (size_t)(to - text->bytes);
}

Text *text_load(const char *path, size_t limit, GError **error)
{
    g_autofree char *member = NULL;
    GString *bytes = unpack_file(path, limit, &member, error);
    if (!bytes)
        return NULL;
    Text *text = g_new(Text, 1);
    *text = (Text){.length = bytes->len,
                   .path = g_intern_string(path),
                   .name = g_intern_string(member ? member : path)};
    text->bytes = g_string_free(bytes, FALSE);
    if (!decode(text, error)) {
        text_destroy(text);
        return NULL;
    }
    if (strchr(text->bytes, '\r') || strchr(text->bytes, '\xef') || strchr(text->bytes, '\x1a'))
        tidy_lines(text);
    return text;
}

void text_destroy(Text *text)
{
    if (!text)
        return;
    g_free(text->bytes);
    g_free(text);
}

char *path_without_packing(const char *path)
{
    char *plain = g_strdup(path);
    for (char *dot = NULL; (dot = strrchr(plain, '.')) && dot > plain; *dot = '\0') {
        g_autofree char *extension = g_ascii_strdown(dot, -1);
        if (!words_contain(PACKING_EXTENSIONS, extension))
            break;
    }
    return plain;
}

bool path_has_extension(const char *path, const char *extension)
{
    g_autofree char *plain = path_without_packing(path);
    g_autofree char *lower = g_ascii_strdown(plain, -1);
    return g_str_has_suffix(lower, extension);
}
