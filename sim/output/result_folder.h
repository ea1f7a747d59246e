/* Guarding what --out already holds: results replace only earlier results of the same command. */
#ifndef DVFSIM_OUTPUT_RESULT_FOLDER_H
#define DVFSIM_OUTPUT_RESULT_FOLDER_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    const char *path;
    const char *marker;      /* the file that shows a folder to hold such results */
    const char *kind;        /* what writes them, such as "run" */
    const GPtrArray *inputs; /* the paths of the files that are read */
} ResultFolder;

/* Fail if the folder cannot be written to, or if one of `names`, which is NULL-terminated, would
 * replace an input or a file that is no such result. */
bool result_folder_check(const ResultFolder *folder, const char *const *names, GError **error);

#endif
