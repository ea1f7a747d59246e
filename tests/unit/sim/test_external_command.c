/* Which files a scheduler's command names. */
#include <glib.h>
#include <glib/gstdio.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

#include "external/command.h"

static const char *const FILES[] = {"a.py", "my file", "log", "sub/b.py"};

static void expect_files(const char *command, const char *expected)
{
    g_autoptr(GPtrArray) files = external_command_files(command);
    g_ptr_array_add(files, NULL);
    g_autofree char *found = g_strjoinv(",", (char **)files->pdata);
    assert_string_equal(found, expected);
}

static void inputs_count_and_outputs_do_not(void **state)
{
    (void)state;
    g_autofree char *folder = g_dir_make_tmp("dvfsim-test-XXXXXX", NULL);
    assert_true(folder && g_chdir(folder) == 0 && g_mkdir("sub", 0700) == 0);
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++)
        assert_true(g_file_set_contents(FILES[i], "", 0, NULL));
    expect_files("sh a.py missing.py sub", "a.py");
    expect_files("./a.py --model='my file' my\\ file", "./a.py,my file,my file");
    expect_files("USES=sub/b.py sh -m a", "sub/b.py,a.py");
    expect_files("cd sub&&sh b.py", "sub/b.py");
    expect_files("tee log|sh a.py 2>log >>log", "a.py");
    expect_files("sh *.py \"$(touch made)\" `touch made` 'open", "a.py");
    assert_false(g_file_test("made", G_FILE_TEST_EXISTS));
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++)
        g_remove(FILES[i]);
    assert_true(g_rmdir("sub") == 0 && g_chdir("/") == 0 && g_rmdir(folder) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(inputs_count_and_outputs_do_not)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
