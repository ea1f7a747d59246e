#include "output/run_files.h"

#include "output/csv_files.h"
#include "output/folder.h"
#include "output/report/run_report.h"
#include "output/result_folder.h"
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
    {"sleep.csv", csv_write_sleep, true},           {SUMMARY_FILE, summary_write_json, false},
};

bool results_check_folder(const char *folder_path, const GPtrArray *inputs, GError **error)
{
    const char *names[G_N_ELEMENTS(files) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        names[i] = files[i].name;
    const ResultFolder folder = {folder_path, SUMMARY_FILE, "run", inputs};
    return result_folder_check(&folder, names, error) &&
           result_folder_check(&folder, report_run_files, error);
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
