/* A command of the program. main.c lists them. */
#ifndef DVFSIM_CLI_COMMAND_H
#define DVFSIM_CLI_COMMAND_H

#include <glib.h>
#include <stdbool.h>

#include "common/error.h"

typedef struct Command Command;
struct Command {
    const char *name;
    const char *operand; /* such as "INPUT" */
    const char *summary;
    const char *examples;
    bool takes_scenario;  /* --set, its short forms, --threads and --out */
    bool takes_scheduler; /* --scheduler and --scheduler-timeout */
    bool takes_jobs;
    bool chooses_algorithm; /* so its help does not offer --algorithm */
    bool takes_json;
    /* When it sets `error`, that is reported and decides the exit status. */
    ExitStatus (*main)(const Command *command, int argc, char **argv, GError **error);
};

extern const Command run_command;
extern const Command plan_command;
extern const Command validate_command;
extern const Command compare_command;
extern const Command sweep_command;
extern const Command merge_command;
extern const Command platform_command;

#endif
