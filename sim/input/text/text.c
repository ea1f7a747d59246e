#include "input/text/text.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

#include "common/error.h"
#include "common/limits.h"

#define CHUNK_BYTES (1U << 15)

G_DEFINE_AUTO_CLEANUP_FREE_FUNC(gzFile, gzclose, NULL)

static Location whole_file(const Text *text)
{
    return (Location){text->path, 0};
}

static Location location_at(const Text *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text->bytes[i] == '\n';
    return (Location){text->path, line};
}

/* No encoding of text has eight zero bytes in a row, so /dev/zero and its like end here. */
static bool check_growth(const Text *text, gzFile file, size_t limit, GError **error)
{
    static const char zeros[8] = {0};
    if (text->length >= sizeof zeros &&
        memcmp(text->bytes + text->length - sizeof zeros, zeros, sizeof zeros) == 0)
        return fail_at(error, whole_file(text), "not a text file: it holds NUL bytes");
    if (text->length > limit)
        return fail_at(error, whole_file(text), "larger than the limit of %zu MiB", limit >> 20);
    if (text->length > FREE_GZIP_BYTES && !gzdirect(file) &&
        text->length / MAX_GZIP_RATIO > (size_t)gzoffset(file))
        return fail_at(error, whole_file(text),
                       "expands to more than %zu times its size, which is past the limit for gzip "
                       "files; unpack it first if it is sound",
                       MAX_GZIP_RATIO);
    return true;
}

static bool check_end(const Text *text, gzFile file, GError **error)
{
    int code = Z_OK;
    gzerror(file, &code);
    if (code == Z_ERRNO)
        return fail_at(error, whole_file(text), "cannot read it: %s", g_strerror(errno));
    if (code != Z_OK)
        return fail_at(error, whole_file(text), "the gzip data is damaged or cut short");
    return true;
}

static bool read_bytes(Text *text, size_t limit, GError **error)
{
    g_auto(gzFile) file = gzopen(text->path, "rbe");
    if (!file)
        return fail_at(error, whole_file(text), "cannot open it: %s", g_strerror(errno));
    gzbuffer(file, CHUNK_BYTES / 2);
    for (size_t capacity = 0;;) {
        if (text->length + CHUNK_BYTES >= capacity) {
            capacity += capacity / 2 + CHUNK_BYTES + 1;
            text->bytes = g_realloc(text->bytes, capacity);
        }
        const int count = gzread(file, text->bytes + text->length, CHUNK_BYTES);
        if (count <= 0) {
            text->bytes[text->length] = '\0';
            return check_end(text, file, error);
        }
        text->length += (size_t)count;
        if (!check_growth(text, file, limit, error))
            return false;
    }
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

static bool check_is_text(const Text *text, GError **error)
{
    if (starts_with(text, "PK\3\4", 4) || starts_with(text, "\xd0\xcf\x11\xe0", 4))
        return fail_at(error, whole_file(text),
                       "a workbook or a zip archive, not text; save or unpack it as CSV");
    const size_t length = strlen(text->bytes);
    if (length < text->length)
        return fail_at(error, location_at(text, length), "not a text file: it holds NUL bytes");
    return true;
}

static bool decode(Text *text, GError **error)
{
    const char *wide = wide_encoding(text);
    if ((wide && !convert(text, wide, error)) || !check_is_text(text, error))
        return false;
    const char *invalid = NULL;
    if (g_utf8_validate_len(text->bytes, text->length, &invalid))
        return true;
    if (starts_with(text, "\xef\xbb\xbf", 3))
        return fail_at(error, location_at(text, (size_t)(invalid - text->bytes)),
                       "marked as UTF-8, but this line is not; save the file as UTF-8 text");
    text->guessed_encoding = true;
    return convert(text, "WINDOWS-1252", error);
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
    Text *text = g_new0(Text, 1);
    text->path = g_intern_string(path);
    if (!read_bytes(text, limit, error) || !decode(text, error)) {
        text_destroy(text);
        return NULL;
    }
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

bool path_has_extension(const char *path, const char *extension)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    if (g_str_has_suffix(lower, ".gz"))
        lower[strlen(lower) - strlen(".gz")] = '\0';
    return g_str_has_suffix(lower, extension);
}
