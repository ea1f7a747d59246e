/* Where the data that comes with the program lies. */
#ifndef DVFSIM_COMMON_SHIPPED_H
#define DVFSIM_COMMON_SHIPPED_H

/* The folder `name`: beside the program in a build tree, else under the prefix that it is installed
 * in. The caller frees the path. */
char *shipped_folder(const char *name);

#endif
