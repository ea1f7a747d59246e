#include "output/result_folder.h"

#include <sys/stat.h>

#include "common/error.h"
#include "output/folder.h"

static bool is_same_file(const char *left, const char *right)
{
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static bool check_replaceable(const ResultFolder *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder->path, name, NULL);
    g_autofree char *marker = g_build_filename(folder->path, folder->marker, NULL);
    for (guint i = 0; i < folder->inputs->len; i++)
        if (is_same_file(path, folder->inputs->pdata[i]))
            return fail(error, "the results would replace the input %s; choose another --out",
                        (const char *)folder->inputs->pdata[i]);
    return !g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(marker, G_FILE_TEST_EXISTS) ||
           fail(error,
                "the results would replace %s, which has no %s beside it and so is not from a %s; "
                "move it, or choose another --out",
                path, folder->marker, folder->kind);
}

bool result_folder_check(const ResultFolder *folder, const char *const *names, GError **error)
{
    for (; *names; names++)
        if (!check_replaceable(folder, *names, error))
            return false;
    return folder_check_writable(folder->path, error);
}
