#include "sweep/storage/store.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "common/error.h"
#include "output/folder.h"

#define MANIFEST "study.json"
#define CELLS_PER_FOLDER 1000

static bool write_record(const char *path, const char *name, json_t *record, GError **error)
{
    g_autoptr(Folder) folder = folder_open(path, error);
    FILE *file = folder ? folder_add(folder, name, error) : NULL;
    if (file) {
        json_dumpf(record, file, JSON_COMPACT);
        fputc('\n', file);
    }
    json_decref(record);
    return file && folder_commit(folder, error);
}

/* Another shard may be writing its manifest just now. */
static bool is_unused(const char *path)
{
    g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
    for (const char *name = NULL; listing && (name = g_dir_read_name(listing));)
        if (name[0] != '.' || !g_str_has_prefix(name + strspn(name, "."), MANIFEST))
            return false;
    return true;
}

/* Unlike a rename, a link never replaces: of two experiments that start at once, only one gets the
 * folder. A file system with no links falls back on the rename. */
static bool publish_manifest(const char *path, json_t *manifest, GError **error)
{
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *name = g_strconcat("." MANIFEST ".", unique, NULL);
    g_autofree char *draft = g_build_filename(path, name, NULL);
    g_autofree char *target = g_build_filename(path, MANIFEST, NULL);
    if (!write_record(path, name, manifest, error))
        return false;
    const bool published = link(draft, target) == 0 || errno == EEXIST || !g_rename(draft, target);
    const int cause = errno;
    g_unlink(draft);
    return published || fail(error, "cannot write %s: %s", target, g_strerror(cause));
}

/* Findings with no rows yet. */
static Findings *read_manifest(const char *path, char **identity, GError **error)
{
    g_autofree char *file = g_build_filename(path, MANIFEST, NULL);
    json_error_t fault;
    json_t *manifest = json_load_file(file, 0, &fault);
    if (!manifest) {
        fail(error, "%s is not the folder of a sweep: " MANIFEST ": %s", path, fault.text);
        return NULL;
    }
    Findings *findings = manifest_read(manifest, (Location){file, 0}, identity, error);
    json_decref(manifest);
    return findings;
}

static bool store_exists(const char *path)
{
    g_autofree char *file = g_build_filename(path, MANIFEST, NULL);
    return g_file_test(file, G_FILE_TEST_EXISTS);
}

bool store_check_absent(const char *path, GError **error)
{
    return !store_exists(path) || fail(error, "%s holds a sweep; choose another --out", path);
}

char *store_release(const char *path)
{
    g_autofree char *identity = NULL;
    g_autoptr(Findings) findings = read_manifest(path, &identity, NULL);
    return findings ? g_steal_pointer(&findings->release) : NULL;
}

static bool check_holds(const char *path, const char *identity, GError **error)
{
    if (!store_exists(path))
        return fail(error, "%s is not empty and holds no sweep; choose another --out", path);
    g_autofree char *found = NULL;
    g_autoptr(Findings) findings = read_manifest(path, &found, error);
    return findings &&
           (strcmp(found, identity) == 0 ||
            fail(error,
                 "%s holds a different study: the settings, the varied values, "
                 "--scheduler or an input file differ; choose another --out, or delete it",
                 path));
}

Store *store_claim(const char *path, const Manifest *manifest, GError **error)
{
    if ((is_unused(path) && !publish_manifest(path, manifest_create(manifest), error)) ||
        !check_holds(path, manifest->identity, error))
        return NULL;
    Store *store = g_new(Store, 1);
    *store = (Store){.path = path, .identity = g_strdup(manifest->identity)};
    return store;
}

Store *store_in_memory(size_t cell_count, GError **error)
{
    g_autoptr(Store) store = g_new0(Store, 1);
    store->identity = g_strdup("");
    store->memory_files = g_array_new(FALSE, FALSE, sizeof(int));
    while (store->memory_files->len < cell_count) {
        const int file = memfd_create("dvfsim-cell", MFD_CLOEXEC);
        if (file < 0) {
            fail_as(error, SIM_ERROR_INTERNAL, "cannot make room for a result: %s",
                    g_strerror(errno));
            return NULL;
        }
        g_array_append_val(store->memory_files, file);
    }
    return g_steal_pointer(&store);
}

void store_destroy(Store *store)
{
    if (!store)
        return;
    for (guint i = 0; store->memory_files && i < store->memory_files->len; i++)
        close(g_array_index(store->memory_files, int, i));
    if (store->memory_files)
        g_array_unref(store->memory_files);
    g_free(store->identity);
    g_free(store);
}

static char *cell_folder(const Store *store, size_t cell)
{
    return g_strdup_printf("%s/cells/%zu", store->path, cell / CELLS_PER_FOLDER);
}

static int rewound_memory_file(const Store *store, size_t cell)
{
    const int file = g_array_index(store->memory_files, int, cell);
    lseek(file, 0, SEEK_SET);
    return file;
}

static bool put_in_memory(const Store *store, size_t cell, json_t *record, GError **error)
{
    const bool written = json_dumpfd(record, rewound_memory_file(store, cell), JSON_COMPACT) == 0;
    const int cause = errno;
    json_decref(record);
    return written ||
           fail_as(error, SIM_ERROR_INTERNAL, "cannot keep a result: %s", g_strerror(cause));
}

bool store_put(const Store *store, size_t cell, const SweepRow *row, GError **error)
{
    json_t *record = cell_record_create(store->identity, cell, row);
    if (store->memory_files)
        return put_in_memory(store, cell, record, error);
    g_autofree char *folder = cell_folder(store, cell);
    g_autofree char *name = g_strdup_printf("%zu.json", cell);
    return write_record(folder, name, record, error);
}

static json_t *load_record(const Store *store, size_t cell)
{
    if (store->memory_files)
        return json_loadfd(rewound_memory_file(store, cell), JSON_DISABLE_EOF_CHECK, NULL);
    g_autofree char *folder = cell_folder(store, cell);
    g_autofree char *path = g_strdup_printf("%s/%zu.json", folder, cell);
    return json_load_file(path, 0, NULL);
}

SweepRow store_get(const Store *store, size_t cell)
{
    json_t *record = load_record(store, cell);
    const SweepRow row = cell_record_read(record, store->identity, cell);
    json_decref(record);
    return row;
}

Findings *store_load(const char *path, GError **error)
{
    g_autofree char *identity = NULL;
    Findings *findings = read_manifest(path, &identity, error);
    if (!findings)
        return NULL;
    const Store store = {.path = path, .identity = identity};
    findings->rows = g_new(SweepRow, findings->space.cell_count);
    for (size_t cell = 0; cell < findings->space.cell_count; cell++)
        findings->rows[cell] = store_get(&store, cell);
    findings_relate(findings);
    return findings;
}
