#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "common/spelling.h"

static const Command *const commands[] = {
    &run_command,   &plan_command,  &validate_command, &compare_command,
    &sweep_command, &merge_command, &platform_command,
};

static void print_usage(FILE *file)
{
    fputs("dvfsim simulates speed-scaled multiprocessors: energy against deadlines.\n\n"
          "Usage:\n  dvfsim COMMAND ARGUMENT [OPTION...]\n\nCommands:\n",
          file);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(file, "  %-9s %-10s %s\n", commands[i]->name, commands[i]->operand,
                commands[i]->summary);
    fputs("\nINPUT is a scenario (.yaml) or a workload (SWF, a Slurm or PBS log, CSV or Batsim "
          "JSON).\n"
          "'dvfsim COMMAND --help' shows a command's options; --version shows the version.\n\n"
          "Examples:\n",
          file);
    fprintf(file, "%s\n", run_command.examples);
}

static ExitStatus run_named(int argc, char **argv, GError **error)
{
    const char *names[G_N_ELEMENTS(commands) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (strcmp(argv[0], commands[i]->name) == 0)
            return commands[i]->main(commands[i], argc, argv, error);
        names[i] = commands[i]->name;
    }
    fail(error, "unknown command '%s'; the nearest is '%s', and 'dvfsim --help' lists them all",
         argv[0], spelling_nearest(argv[0], names));
    return STATUS_BAD_INPUT;
}

static ExitStatus obey(int argc, char **argv, GError **error)
{
    static const char *const help[] = {"--help", "-h", "help", NULL};
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_BAD_INPUT;
    }
    if (g_strv_contains(help, argv[1]) && argc > 2)
        return run_named(2, (char *[]){argv[2], "--help", NULL}, error);
    if (g_strv_contains(help, argv[1]))
        print_usage(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        puts("dvfsim " DVFSIM_VERSION);
    else
        return run_named(argc - 1, argv + 1, error);
    return STATUS_DONE;
}

/* GLib would abort when memory runs out. */
static void exit_on_fatal(const char *domain G_GNUC_UNUSED, GLogLevelFlags level G_GNUC_UNUSED,
                          const char *message, gpointer data G_GNUC_UNUSED)
{
    fprintf(stderr, "dvfsim: %s\n", strstr(message, "allocat") ? "out of memory" : message);
    _exit(STATUS_INTERNAL);
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); /* a file past its size limit is then an error like a full disk */
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION,
                      exit_on_fatal, NULL);
    g_autoptr(GError) error = NULL;
    const ExitStatus status = obey(argc, argv, &error);
    if (!error && (fflush(stdout) != 0 || ferror(stdout)))
        fail(&error, "cannot write the standard output: %s", g_strerror(errno));
    return (int)(error ? error_report(error) : status);
}
