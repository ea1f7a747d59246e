#include "output/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "common/error.h"

typedef struct {
    char *path;
    char *staged_path;
    bool is_linked; /* under staged_path */
    FILE *stream;
} StagedFile;

struct Folder {
    char *path;
    GPtrArray *staged;
    GPtrArray *retired;
};

static void staged_file_destroy(gpointer data)
{
    StagedFile *file = data;
    if (file->stream)
        fclose(file->stream);
    if (file->is_linked)
        g_unlink(file->staged_path);
    g_free(file->staged_path);
    g_free(file->path);
    g_free(file);
}

static bool fail_to_write(GError **error, const char *path)
{
    return fail(error, "cannot write %s: %s", path, g_strerror(errno ? errno : EIO));
}

Folder *folder_open(const char *path, GError **error)
{
    if (g_mkdir_with_parents(path, 0777) != 0 || g_access(path, W_OK | X_OK) != 0) {
        fail_to_write(error, path);
        return NULL;
    }
    Folder *folder = g_new(Folder, 1);
    *folder = (Folder){g_strdup(path), g_ptr_array_new_with_free_func(staged_file_destroy),
                       g_ptr_array_new_with_free_func(g_free)};
    return folder;
}

bool folder_check_writable(const char *path, GError **error)
{
    g_autofree char *existing = g_canonicalize_filename(path, NULL);
    while (!g_file_test(existing, G_FILE_TEST_EXISTS))
        existing[MAX(strrchr(existing, '/') - existing, 1)] = '\0';
    errno = ENOTDIR;
    return (*path && g_file_test(existing, G_FILE_TEST_IS_DIR) &&
            g_access(existing, W_OK | X_OK) == 0) ||
           fail_to_write(error, path);
}

/* A file without a name leaves nothing behind when the program is killed. Not every file system has
 * them, NFS for one. */
static int open_staged(const Folder *folder, StagedFile *file)
{
    errno = EISDIR;
    if (g_file_test(file->path, G_FILE_TEST_IS_DIR))
        return -1;
    const int nameless = open(folder->path, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (nameless >= 0)
        return nameless;
    const int named = open(file->staged_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    file->is_linked = named >= 0;
    return named;
}

FILE *folder_add(Folder *folder, const char *name, GError **error)
{
    g_autofree char *unique = g_uuid_string_random();
    StagedFile *file = g_new(StagedFile, 1);
    *file = (StagedFile){
        .path = g_build_filename(folder->path, name, NULL),
        .staged_path = g_strdup_printf("%s/.%s.%d-%.8s", folder->path, name, getpid(), unique)};
    g_ptr_array_add(folder->staged, file);
    const int descriptor = open_staged(folder, file);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!file->stream)
        fail_to_write(error, file->path);
    if (!file->stream && descriptor >= 0)
        close(descriptor);
    return file->stream;
}

void folder_retire(Folder *folder, const char *name)
{
    g_ptr_array_add(folder->retired, g_build_filename(folder->path, name, NULL));
}

static bool link_staged(StagedFile *file, FILE *stream)
{
    g_autofree char *nameless = g_strdup_printf("/proc/self/fd/%d", fileno(stream));
    file->is_linked = file->is_linked || linkat(AT_FDCWD, nameless, AT_FDCWD, file->staged_path,
                                                AT_SYMLINK_FOLLOW) == 0;
    return file->is_linked;
}

static bool finish_writing(StagedFile *file, GError **error)
{
    FILE *stream = file->stream;
    file->stream = NULL;
    const bool written = fflush(stream) == 0 && !ferror(stream) && link_staged(file, stream);
    return (fclose(stream) == 0 && written) || fail_to_write(error, file->path);
}

static bool is_staged(const Folder *folder, const char *path)
{
    for (guint i = 0; i < folder->staged->len; i++)
        if (strcmp(((const StagedFile *)folder->staged->pdata[i])->path, path) == 0)
            return true;
    return false;
}

bool folder_commit(Folder *folder, GError **error)
{
    for (guint i = 0; i < folder->staged->len; i++)
        if (!finish_writing(folder->staged->pdata[i], error))
            return false;
    for (guint i = 0; i < folder->staged->len; i++) {
        StagedFile *file = folder->staged->pdata[i];
        if (g_rename(file->staged_path, file->path) != 0)
            return fail_to_write(error, file->path);
        file->is_linked = false;
    }
    for (guint i = 0; i < folder->retired->len; i++) {
        const char *path = folder->retired->pdata[i];
        if (!is_staged(folder, path) && g_unlink(path) != 0 && errno != ENOENT)
            return fail_to_write(error, path);
    }
    return true;
}

void folder_destroy(Folder *folder)
{
    if (!folder)
        return;
    g_ptr_array_unref(folder->staged);
    g_ptr_array_unref(folder->retired);
    g_free(folder->path);
    g_free(folder);
}
