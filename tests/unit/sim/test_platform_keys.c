/* Each number in the table of platform keys takes effect with nothing but its row. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <glib.h>

#include "input/keys/platform_keys.h"
#include "input/platform/host_kind.h"
#include "input/platform/platform.h"
#include "input/text/yaml.h"

#undef fail /* cmocka has one too */
#include <cmocka.h>

#define PLANNED 1.25
#define ACTUAL 1.75

static bool is_number(const Key *key)
{
    return key->type <= KEY_ABOVE_ONE;
}

static double *field_of(const Key *key, HostKind *kind)
{
    assert_true(key->offset >= offsetof(PlatformSpec, host));
    return (double *)(void *)((char *)kind + (key->offset - offsetof(PlatformSpec, host)));
}

static Node *map_with(const Key *key, double value)
{
    g_autofree char *text = g_strdup_printf("{%s: %g}", key->name, value);
    return node_parse(text, "test", NULL);
}

static void assert_has(const Machine *machine, const Key *key, double value)
{
    assert_true(*field_of(key, machine_kind(machine, 0)) == value);
    json_t *settings = platform_to_json(machine);
    assert_true(json_number_value(json_object_get(settings, key->name)) == value);
    json_decref(settings);
}

static void assert_loads(const Key *key, const Node *actual_map, double expected)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    const LoadContext context = {.files = notes, .warnings = notes};
    g_autoptr(Node) planned_map = map_with(key, PLANNED);
    g_autoptr(Machine) planned = NULL;
    g_autoptr(Machine) actual = NULL;
    assert_true(platform_load(planned_map, actual_map, context, &planned, &actual, NULL));
    assert_has(planned, key, PLANNED);
    assert_has(actual, key, expected);
}

static void each_key_is_read_layered_and_written(void **state)
{
    (void)state;
    size_t count = 0;
    for (const Key *key = platform_keys; key->name; key++) {
        if (!is_number(key))
            continue;
        g_autoptr(Node) actual_map = map_with(key, ACTUAL);
        assert_loads(key, NULL, PLANNED);
        assert_loads(key, actual_map, ACTUAL);
        count++;
    }
    assert_true(count >= 9);
}

static void each_key_tells_hosts_apart(void **state)
{
    (void)state;
    g_autoptr(Machine) machine = machine_create();
    const HostKind plain = host_kind_ideal();
    guint last = host_kind_find_or_add(machine, &plain);
    for (const Key *key = platform_keys; key->name; key++) {
        if (!is_number(key))
            continue;
        HostKind changed = plain;
        *field_of(key, &changed) = PLANNED;
        last++;
        assert_int_equal(host_kind_find_or_add(machine, &changed), last);
        assert_int_equal(host_kind_find_or_add(machine, &changed), last);
    }
    assert_int_equal(host_kind_find_or_add(machine, &plain), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_key_is_read_layered_and_written),
        cmocka_unit_test(each_key_tells_hosts_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
