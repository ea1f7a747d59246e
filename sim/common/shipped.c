#include "common/shipped.h"

#include <glib.h>

char *shipped_folder(const char *name)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *bin = g_path_get_dirname(program ? program : ".");
    g_autofree char *beside = g_build_filename(bin, name, NULL);
    if (g_file_test(beside, G_FILE_TEST_IS_DIR))
        return g_steal_pointer(&beside);
    g_autofree char *installed = g_build_filename(DVFSIM_DATA_FROM_BIN, name, NULL);
    return g_canonicalize_filename(installed, bin);
}
