#include "output/write.h"

#include <sys/stat.h>

#include "output/folder.h"
#include "output/report/report.h"
#include "output/summary.h"
#include "output/tables.h"

static const struct {
    const char *name;
    void (*write)(FILE *file, const Results *results);
    bool needs_measurement;
} files[] = {
    {"workload.csv", table_write_workload, false},    {"schedule.csv", table_write_schedule, false},
    {"executed.csv", table_write_executed, true},     {"jobs.csv", table_write_jobs, true},
    {"processors.csv", table_write_processors, true}, {"power.csv", table_write_power, true},
    {"summary.json", summary_write_json, false},
};

static bool is_same_file(const char *left, const char *right)
{
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool results_check_folder(const char *folder_path, const GPtrArray *inputs, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_build_filename(folder_path, files[i].name, NULL);
        for (guint j = 0; j < inputs->len; j++)
            if (is_same_file(path, inputs->pdata[j]))
                return fail(error, "the results would replace the input %s; choose another --out",
                            (const char *)inputs->pdata[j]);
    }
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
