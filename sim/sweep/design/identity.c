#include "sweep/design/identity.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "external/command.h"
#include "input/platform/locate.h"
#include "study/load.h"
#include "sweep/design/values.h"

#define BLOCK_BYTES 65536

typedef struct {
    GChecksum *sum;
    GHashTable *stamps;
    GPtrArray *scheduler_files;
    const Space *space;
    const char *release;
} Digester;

/* The terminator keeps "ab", "c" apart from "a", "bc". */
static void add_text(Digester *digester, const char *text)
{
    g_checksum_update(digester->sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static char *stamp_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return g_strdup("");
    return g_strdup_printf("%jd %jd.%ld", (intmax_t)status.st_size, (intmax_t)status.st_mtim.tv_sec,
                           status.st_mtim.tv_nsec);
}

/* A shipped platform is part of a release, so it counts as that release shipped it. */
static const char *released_digest(const char *release, const char *path)
{
    static const struct {
        const char *release;
        const char *name;
        const char *sha256;
    } shipped[] = {
        {"0.1.0", "example-cluster",
         "3bfe6f3f49774877255a084cb825e2f9a6d16111823820af393a4d8b58614e3d"},
        {"0.1.0", "exynos5422-big",
         "3d53ffdc17522b4b842ef8f7c79fff72168c80841c5fa157b01aa9dd42f0189c"},
        {"0.1.0", "ideal", "878617aa688064a010739b517c35b16565abec50e2d51d4304d5b84f9f7de095"},
        {"0.1.0", "taurus", "968ca7584c4c15651e41a25629f27f7a0b68e1c796778c09b187542d8624959c"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(shipped); i++) {
        if (strcmp(release, shipped[i].release) != 0)
            continue;
        g_autoptr(Node) name = node_create(NODE_SCALAR, shipped[i].name, (Location){NULL, 0});
        g_autofree char *file = platform_locate(name, NULL);
        if (g_strcmp0(file, path) == 0)
            return shipped[i].sha256;
    }
    return NULL;
}

static bool add_content(Digester *digester, const char *path, Location location, GError **error)
{
    g_hash_table_insert(digester->stamps, g_strdup(path), stamp_of(path));
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return fail_at(error, location, "a sweep reads %s many times, so it must be a plain file",
                       path);
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail_at(error, location, "cannot read %s: %s", path, g_strerror(errno));
    g_autoptr(GChecksum) content = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree guchar *block = g_malloc(BLOCK_BYTES);
    for (size_t length = 0; (length = fread(block, 1, BLOCK_BYTES, file)) > 0;)
        g_checksum_update(content, block, (gssize)length);
    const bool whole = !ferror(file);
    fclose(file);
    const char *released = released_digest(digester->release, path);
    add_text(digester, released ? released : g_checksum_get_string(content));
    return whole || fail_at(error, location, "cannot read %s to its end", path);
}

static bool add_workload_file(Digester *digester, const Node *name, GError **error)
{
    g_autofree char *path = node_path(name);
    return add_content(digester, path, name->location, error);
}

/* A platform may be a shipped name, or name further files, so only loading it tells what it reads.
 * It need not be valid by itself: the scenario's keys may complete it. */
static bool add_platform_files(Digester *digester, const Node *name, GError **error)
{
    g_autoptr(Node) map = node_create(NODE_MAP, NULL, name->location);
    node_put(map, "from", node_copy(name));
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    machine_destroy(machine_load(map, files, warnings, NULL));
    for (guint i = 0; i < files->len; i++)
        if (!add_content(digester, files->pdata[i], name->location, error))
            return false;
    return files->len > 0 ||
           fail_at(error, name->location, "cannot find the platform '%s'", name->text);
}

static gint compare_keys(gconstpointer left, gconstpointer right)
{
    return strcmp((*(const Node *const *)left)->key, (*(const Node *const *)right)->key);
}

static bool is_varied(const Space *space, const char *key)
{
    for (size_t i = 0; i < space->axis_count; i++)
        if (strcmp(space->axes[i].key, key) == 0)
            return true;
    return false;
}

static bool add_node(Digester *digester, const char *key, const Node *node, GError **error);

/* A map's entries count in any order, and not at all when an axis replaces them. */
static bool add_children(Digester *digester, const char *key, const Node *node, GError **error)
{
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    g_ptr_array_extend(children, node->children, NULL, NULL);
    if (node->kind == NODE_MAP)
        g_ptr_array_sort(children, compare_keys);
    for (guint i = 0; i < children->len; i++) {
        const Node *child = children->pdata[i];
        g_autofree char *path = node->kind == NODE_MAP
                                    ? g_strconcat(key, *key ? "." : "", child->key, NULL)
                                    : g_strdup_printf("%s.%u", key, i);
        if (!is_varied(digester->space, path) && !add_node(digester, path, child, error))
            return false;
    }
    return true;
}

static bool add_node(Digester *digester, const char *key, const Node *node, GError **error)
{
    static const char *const kinds[] = {"null", "scalar", "list", "map"};
    add_text(digester, key);
    add_text(digester, kinds[node->kind]);
    if (node->children)
        return add_children(digester, key, node, error);
    if (node->kind == NODE_SCALAR && strcmp(key, "workload.file") == 0)
        return add_workload_file(digester, node, error);
    if (node->kind == NODE_SCALAR && g_str_has_suffix(key, "platform.from"))
        return add_platform_files(digester, node, error);
    g_autofree char *text =
        g_str_has_suffix(key, ".id") ? node_to_text(node) : values_canonical(node);
    add_text(digester, text);
    return true;
}

/* A file that cannot be read fails only the cells with that value. */
static void add_axis(Digester *digester, const Axis *axis, const Node *values)
{
    add_text(digester, "axis");
    for (size_t i = 0; i < node_count(values); i++)
        if (!add_node(digester, axis->key, node_child(values, i), NULL))
            add_text(digester, axis->labels->pdata[i]);
}

static bool add_scheduler(Digester *digester, const char *command, GError **error)
{
    add_text(digester, "scheduler");
    add_text(digester, command);
    g_autoptr(GPtrArray) files = external_command_files(command);
    for (guint i = 0; i < files->len; i++) {
        if (!add_content(digester, files->pdata[i], (Location){"--scheduler", 0}, error))
            return false;
        g_ptr_array_add(digester->scheduler_files, g_strdup(files->pdata[i]));
    }
    return true;
}

Identity *identity_create(const Experiment *experiment, const char *release, GError **error)
{
    g_autoptr(GHashTable) stamps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(GPtrArray) scheduler_files = g_ptr_array_new_with_free_func(g_free);
    Digester digester = {sum, stamps, scheduler_files, &experiment->space, release};
    add_text(&digester, release);
    if (!add_node(&digester, "", experiment->base, error))
        return NULL;
    for (size_t i = 0; i < experiment->space.axis_count; i++)
        add_axis(&digester, &experiment->space.axes[i], experiment->values[i]);
    const char *command = g_array_index(experiment->run_options, RunOptions, 0).scheduler_command;
    if (command && !add_scheduler(&digester, command, error))
        return NULL;
    Identity *identity = g_new(Identity, 1);
    *identity = (Identity){g_strdup(g_checksum_get_string(sum)), g_steal_pointer(&stamps),
                           g_steal_pointer(&scheduler_files)};
    return identity;
}

void identity_destroy(Identity *identity)
{
    if (!identity)
        return;
    g_free(identity->digest);
    g_hash_table_unref(identity->stamps);
    g_ptr_array_unref(identity->scheduler_files);
    g_free(identity);
}

static bool check_unchanged(const Identity *identity, const GPtrArray *paths, GError **error)
{
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        const char *before = g_hash_table_lookup(identity->stamps, path);
        g_autofree char *now = stamp_of(path);
        if (g_strcmp0(before, now) != 0)
            return fail(error, "%s changed while the sweep ran", path);
    }
    return true;
}

bool identity_check_files(const Identity *identity, const GPtrArray *paths, GError **error)
{
    return check_unchanged(identity, paths, error) &&
           check_unchanged(identity, identity->scheduler_files, error);
}
