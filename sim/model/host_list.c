#include "model/host_list.h"

void host_list_destroy(HostList *list)
{
    if (!list)
        return;
    g_array_unref(list->hosts);
    g_bytes_unref(list->storage);
    g_free(list);
}
