#include "input/platform/locate.h"

#include <string.h>

#include "common/shipped.h"

static const char *const extensions[] = {".yaml", ".xml"};

static gint compare_names(gconstpointer left, gconstpointer right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static char *list_names(const char *folder)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; listing && (name = g_dir_read_name(listing));)
        for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++)
            if (g_str_has_suffix(name, extensions[i]))
                g_ptr_array_add(names, g_strndup(name, strlen(name) - strlen(extensions[i])));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return g_strjoinv(", ", (char **)names->pdata);
}

char *platform_locate(const Node *from, GError **error)
{
    g_autofree char *folder = shipped_folder("platforms");
    for (size_t i = 0; !strchr(from->text, '/') && i < G_N_ELEMENTS(extensions); i++) {
        g_autofree char *shipped = g_strconcat(folder, "/", from->text, extensions[i], NULL);
        if (g_file_test(shipped, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&shipped);
    }
    g_autofree char *path = node_path(from);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_autofree char *names = list_names(folder);
    fail_at(error, from->location, "the platform '%s' is neither a file nor a shipped one (%s)",
            path, *names ? names : "none were found");
    return NULL;
}
