#include "input/text/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "common/limits.h"
#include "input/text/words.h"

#define CHUNK_BYTES (1U << 15)
#define MOST_LAYERS 3 /* as in a .tar.gz that holds a .swf.gz */
#define GZIP_WINDOW_BITS (16 + MAX_WBITS)

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(z_stream, inflateEnd)

typedef enum {
    PACKING_GZIP, /* libarchive would pass over a wrong checksum, and over text after the data */
    PACKING_STREAM,
    PACKING_ARCHIVE,
    PACKING_NOT_READ,
} PackingKind;

typedef struct {
    const char *name;
    PackingKind kind;
    const char *magic;
    size_t length;
    size_t offset;
    int (*enable)(Archive *archive);
} Packing;

#define MAGIC(bytes) .magic = (bytes), .length = sizeof(bytes) - 1

static const Packing packings[] = {
    {"gzip", PACKING_GZIP, MAGIC("\x1f\x8b")},
    {"xz", PACKING_STREAM, MAGIC("\3757zXZ\0"), .enable = archive_read_support_filter_xz},
    {"bzip2", PACKING_STREAM, MAGIC("1AY&SY"), .offset = 4,
     .enable = archive_read_support_filter_bzip2},
    {"zstd", PACKING_STREAM, MAGIC("\x28\xb5\x2f\xfd"), .enable = archive_read_support_filter_zstd},
    {"zstd", PACKING_STREAM, MAGIC("\x50\x2a\x4d\x18"), .enable = archive_read_support_filter_zstd},
    {"lzma", PACKING_STREAM, MAGIC("\x5d\0\0"), .enable = archive_read_support_filter_lzma},
    {"lzip", PACKING_STREAM, MAGIC("LZIP\1"), .enable = archive_read_support_filter_lzip},
    {"lz4", PACKING_STREAM, MAGIC("\x04\x22\x4d\x18"), .enable = archive_read_support_filter_lz4},
    {"compress", PACKING_STREAM, MAGIC("\x1f\x9d"), .enable = archive_read_support_filter_compress},
    {"zip", PACKING_ARCHIVE, MAGIC("PK\3\4"), .enable = archive_read_support_format_zip},
    {"zip", PACKING_ARCHIVE, MAGIC("PK\5\6"), .enable = archive_read_support_format_zip},
    {"7z", PACKING_ARCHIVE, MAGIC("7z\xbc\xaf\x27\x1c"),
     .enable = archive_read_support_format_7zip},
    {"tar", PACKING_ARCHIVE, MAGIC("ustar\0"), .offset = 257,
     .enable = archive_read_support_format_tar},
    {"tar", PACKING_ARCHIVE, MAGIC("ustar  \0"), .offset = 257,
     .enable = archive_read_support_format_tar},
    {"an Excel workbook", PACKING_NOT_READ, MAGIC("\xd0\xcf\x11\xe0")},
    {"a Parquet file", PACKING_NOT_READ, MAGIC("PAR1\x15")},
    {"an Arrow (Feather) file", PACKING_NOT_READ, MAGIC("ARROW1\0")},
    {"an SQLite database", PACKING_NOT_READ, MAGIC("SQLite format 3\0")},
    {"an HDF5 file", PACKING_NOT_READ, MAGIC("\x89HDF")},
    {"an Avro file", PACKING_NOT_READ, MAGIC("Obj\1")},
    {"a NumPy array", PACKING_NOT_READ, MAGIC("\x93NUMPY")},
    {"a Python pickle", PACKING_NOT_READ, MAGIC("\x80\4\x95")},
    {"a Python pickle", PACKING_NOT_READ, MAGIC("\x80\5\x95")},
    {"a PDF document", PACKING_NOT_READ, MAGIC("%PDF-")},
    {"a RAR archive", PACKING_NOT_READ, MAGIC("Rar!\x1a")},
    {"an lzop file", PACKING_NOT_READ, MAGIC("\x89LZO")},
};

/* One step of unpacking: from `packed` into `bytes`. */
typedef struct {
    Location file;
    size_t limit;
    size_t file_bytes;
    const GString *packed; /* NULL while the file itself is read */
    const Packing *packing;
    GString *bytes;
} Layer;

static const Packing *find_packing(const GString *bytes)
{
    for (const Packing *packing = packings; packing < packings + G_N_ELEMENTS(packings); packing++)
        if (bytes->len >= packing->offset + packing->length &&
            memcmp(bytes->str + packing->offset, packing->magic, packing->length) == 0)
            return packing;
    return NULL;
}

/* No encoding of text has eight zero bytes in a row, so /dev/zero and its like end here. */
static bool check_content(const Layer *layer, GError **error)
{
    static const char zeros[8] = {0};
    const GString *bytes = layer->bytes;
    const Packing *packing = find_packing(bytes);
    if (packing && packing->kind == PACKING_NOT_READ)
        return fail_at(error, layer->file,
                       "this is %s, which is not read; save its content as CSV or other text",
                       packing->name);
    return packing || bytes->len < CHUNK_BYTES ||
           memcmp(bytes->str + bytes->len - sizeof zeros, zeros, sizeof zeros) != 0 ||
           fail_at(error, layer->file, "not a text file: it holds NUL bytes");
}

/* `used` counts the packed bytes that gave all the layer's bytes so far. */
static bool append(Layer *layer, const char *chunk, size_t length, size_t used, GError **error)
{
    if (layer->bytes->len + length > layer->limit)
        return fail_at(error, layer->file, "larger than the limit of %zu MiB", layer->limit >> 20);
    g_string_append_len(layer->bytes, chunk, (gssize)length);
    if (layer->packed && layer->bytes->len > FREE_UNPACKED_BYTES &&
        (double)layer->bytes->len / MAX_PACKING_RATIO >
            (double)used / (double)layer->packed->len * (double)layer->file_bytes)
        return fail_at(error, layer->file,
                       "expands to more than %d times its size, which is past the limit for packed "
                       "files; unpack it first if it is sound",
                       MAX_PACKING_RATIO);
    return check_content(layer, error);
}

static bool read_file(Layer *layer, GError **error)
{
    g_autoptr(FILE) file = fopen(layer->file.source, "rbe");
    if (!file)
        return fail_at(error, layer->file, "cannot open it: %s", g_strerror(errno));
    char chunk[CHUNK_BYTES];
    for (size_t length = 0; (length = fread(chunk, 1, sizeof chunk, file)) > 0;)
        if (!append(layer, chunk, length, 0, error))
            return false;
    return !ferror(file) || fail_at(error, layer->file, "cannot read it: %s", g_strerror(errno));
}

static bool fail_damaged(const Layer *layer, const char *cause, GError **error)
{
    return fail_at(error, layer->file, "the %s data is damaged or cut short%s%s",
                   layer->packing->name, cause ? ": " : "", cause ? cause : "");
}

/* Tapes and some copying tools pad a file with zeros. */
static bool check_nothing_follows(const Layer *layer, size_t used, GError **error)
{
    for (size_t i = used; i < layer->packed->len; i++)
        if (layer->packed->str[i])
            return fail_at(error, layer->file,
                           "%zu bytes of something else follow the %s data; unpack the file, and "
                           "append to that",
                           layer->packed->len - used, layer->packing->name);
    return true;
}

/* Files that were joined are several gzip members in a row. */
static bool read_gzip(Layer *layer, GError **error)
{
    const GString *packed = layer->packed;
    g_auto(z_stream) stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW_BITS) != Z_OK)
        return fail_as(error, SIM_ERROR_INTERNAL, "out of memory");
    for (size_t used = 0;;) {
        char chunk[CHUNK_BYTES];
        stream.next_in = (const Bytef *)packed->str + used;
        stream.avail_in = (uInt)MIN(packed->len - used, G_MAXINT);
        stream.next_out = (Bytef *)chunk;
        stream.avail_out = sizeof chunk;
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            return fail_damaged(layer, NULL, error);
        used = (size_t)((const char *)stream.next_in - packed->str);
        if (!append(layer, chunk, sizeof chunk - stream.avail_out, used, error))
            return false;
        if (status == Z_STREAM_END && !g_str_has_prefix(packed->str + used, layer->packing->magic))
            return check_nothing_follows(layer, used, error);
        if (status == Z_STREAM_END)
            inflateReset(&stream);
    }
}

static size_t bytes_used(Archive *archive)
{
    return (size_t)archive_filter_bytes(archive, -1);
}

/* Only the one packing is enabled. Where libarchive was built without it, it would start a program
 * in its place, and says so by a warning. */
static Archive *open_archive(const Layer *layer, GError **error)
{
    g_autoptr(Archive) archive = archive_read_new();
    if (layer->packing->kind == PACKING_STREAM) {
        archive_read_support_format_raw(archive);
        archive_read_support_format_empty(archive);
    }
    if (layer->packing->enable(archive) != ARCHIVE_OK)
        fail_at(error, layer->file, "this libarchive cannot read %s; unpack the file first",
                layer->packing->name);
    else if (archive_read_open_memory(archive, layer->packed->str, layer->packed->len) !=
             ARCHIVE_OK)
        fail_damaged(layer, archive_error_string(archive), error);
    else
        return g_steal_pointer(&archive);
    return NULL;
}

static bool read_entry(Layer *layer, Archive *archive, GError **error)
{
    char chunk[CHUNK_BYTES];
    for (la_ssize_t length = 0; (length = archive_read_data(archive, chunk, sizeof chunk)) != 0;) {
        if (length < 0)
            return fail_damaged(layer, archive_error_string(archive), error);
        if (!append(layer, chunk, (size_t)length, bytes_used(archive), error))
            return false;
    }
    return true;
}

/* Folders, hidden files such as those that macOS adds, and notes are no input. */
static bool may_be_input(struct archive_entry *entry, const char *name)
{
    g_autofree char *base = g_path_get_basename(name);
    g_autofree char *stem = g_ascii_strdown(base, (gssize)strcspn(base, "."));
    return archive_entry_filetype(entry) == AE_IFREG && *stem &&
           !words_contain("readme license licence copying", stem);
}

static bool read_entries(Layer *layer, Archive *archive, char **found, GError **error)
{
    struct archive_entry *entry = NULL;
    for (int status = 0; (status = archive_read_next_header(archive, &entry)) != ARCHIVE_EOF;) {
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
            return fail_damaged(layer, archive_error_string(archive), error);
        const char *name = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "?";
        if (words_contain("[Content_Types].xml mimetype", name) || g_str_has_prefix(name, "xl/") ||
            g_str_has_prefix(name, "docProps/"))
            return fail_at(error, layer->file,
                           "this is a workbook, which is not read; save it as CSV");
        if (!may_be_input(entry, name))
            continue;
        if (archive_entry_is_encrypted(entry))
            return fail_at(error, layer->file, "'%.80s' in it is encrypted; unpack it first", name);
        if (*found)
            return fail_at(
                error, layer->file,
                "the %s archive holds several files, such as '%.80s' and '%.80s'; unpack "
                "it, and choose one or join them",
                layer->packing->name, *found, name);
        *found = g_strdup(name);
        if (!read_entry(layer, archive, error))
            return false;
    }
    return true;
}

static bool read_with_libarchive(Layer *layer, char **member, GError **error)
{
    g_autoptr(Archive) archive = open_archive(layer, error);
    g_autofree char *found = NULL;
    if (!archive || !read_entries(layer, archive, &found, error))
        return false;
    if (layer->packing->kind == PACKING_STREAM)
        return archive_filter_count(archive) > 1
                   ? check_nothing_follows(layer, bytes_used(archive), error)
                   : fail_damaged(layer, NULL, error);
    if (!found)
        return fail_at(error, layer->file, "the %s archive holds no file to read",
                       layer->packing->name);
    g_free(*member);
    *member = g_steal_pointer(&found);
    return true;
}

GString *unpack_file(const char *path, size_t limit, char **member, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    Layer layer = {.file = {path, 0}, .limit = limit, .bytes = bytes};
    if (!read_file(&layer, error))
        return NULL;
    layer.file_bytes = bytes->len;
    for (size_t depth = 0; (layer.packing = find_packing(bytes)); depth++) {
        if (depth == MOST_LAYERS) {
            fail_at(error, layer.file, "packed more often than the limit of %d times", MOST_LAYERS);
            return NULL;
        }
        g_autoptr(GString) packed = bytes;
        layer.packed = packed;
        layer.bytes = bytes = g_string_new(NULL);
        if (!(layer.packing->kind == PACKING_GZIP ? read_gzip(&layer, error)
                                                  : read_with_libarchive(&layer, member, error)))
            return NULL;
    }
    return g_steal_pointer(&bytes);
}
