/* The one place where files are read: whatever their packing, encoding and line ends, readers
 * get UTF-8 with '\n'. */
#ifndef DVFSIM_INPUT_TEXT_TEXT_H
#define DVFSIM_INPUT_TEXT_TEXT_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *bytes; /* NUL-terminated, with no other NUL; readers may write to it */
    size_t length;
    const char *path;      /* interned */
    const char *name;      /* interned: its path within an archive, or else `path` */
    bool guessed_encoding; /* it was no Unicode, and was read as Windows-1252 */
} Text;

/* Fails when the file cannot be read, is not text, or holds more than `limit` bytes. */
Text *text_load(const char *path, size_t limit, GError **error);
void text_destroy(Text *text);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Text, text_destroy)

/* The path less any ".gz", ".tar.xz" and the like. The caller frees it. */
char *path_without_packing(const char *path);

/* Whether that path ends in `extension`, in any letter case. */
bool path_has_extension(const char *path, const char *extension);

#endif
