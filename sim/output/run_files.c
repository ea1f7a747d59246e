#include "output/run_files.h"

#include <sys/stat.h>

#include "output/csv_files.h"
#include "output/folder.h"
#include "output/report/run_report.h"
#include "output/summary.h"

#define SUMMARY_FILE "summary.json"

static const struct {
    const char *name;
    void (*write)(FILE *file, const Results *results);
    bool needs_measurement;
} files[] = {
    {"workload.csv", csv_write_workload, false},    {"schedule.csv", csv_write_schedule, false},
    {"executed.csv", csv_write_executed, true},     {"jobs.csv", csv_write_jobs, true},
    {"processors.csv", csv_write_processors, true}, {"power.csv", csv_write_power, true},
    {SUMMARY_FILE, summary_write_json, false},
};

static bool is_same_file(const char *left, const char *right)
{
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* Only in the folder of an earlier run is a file of that name sure to be a result. */
static bool check_replaceable(const char *folder_path, const char *name, const GPtrArray *inputs,
                              GError **error)
{
    g_autofree char *path = g_build_filename(folder_path, name, NULL);
    g_autofree char *summary = g_build_filename(folder_path, SUMMARY_FILE, NULL);
    for (guint i = 0; i < inputs->len; i++)
        if (is_same_file(path, inputs->pdata[i]))
            return fail(error, "the results would replace the input %s; choose another --out",
                        (const char *)inputs->pdata[i]);
    return !g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(summary, G_FILE_TEST_EXISTS) ||
           fail(error,
                "the results would replace %s, which has no " SUMMARY_FILE " beside it and so is "
                "not from a run; move it, or choose another --out",
                path);
}

bool results_check_folder(const char *folder_path, const GPtrArray *inputs, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        if (!check_replaceable(folder_path, files[i].name, inputs, error))
            return false;
    for (const char *const *name = report_run_files; *name; name++)
        if (!check_replaceable(folder_path, *name, inputs, error))
            return false;
    return folder_check_writable(folder_path, error);
}

bool results_write(const Results *results, const char *folder_path, GError **error)
{
    g_autoptr(Folder) folder = folder_open(folder_path, error);
    if (!folder)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        if (files[i].needs_measurement && !results->measurement) {
            folder_retire(folder, files[i].name);
            continue;
        }
        FILE *file = folder_add(folder, files[i].name, error);
        if (!file)
            return false;
        files[i].write(file, results);
    }
    return report_run(folder, results, error) && folder_commit(folder, error);
}
