/* Result files, written whole or not at all.
 *
 * Files take their names only when every one is complete, so that a
 * full disk leaves earlier results as they were. */
#ifndef DVFSIM_OUTPUT_FOLDER_H
#define DVFSIM_OUTPUT_FOLDER_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct Folder Folder;

/* Whether the folder could be made and written to, without making it. */
bool folder_check_writable(const char *path, GError **error);

/* Make the folder if need be. Fails when it cannot be written to. */
Folder *folder_open(const char *path, GError **error);

/* A stream for the file `name`, which the folder closes. Errors in writing show at the commit. */
FILE *folder_add(Folder *folder, const char *name, GError **error);

/* Have the commit delete the file `name`, a result of an earlier run, unless it is staged. */
void folder_retire(Folder *folder, const char *name);

bool folder_commit(Folder *folder, GError **error);

/* Discard whatever was not committed. Takes NULL. */
void folder_destroy(Folder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Folder, folder_destroy)

#endif
