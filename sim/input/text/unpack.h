/* From a file's path to the bytes of the one text in it, whatever packs it. */
#ifndef DVFSIM_INPUT_TEXT_UNPACK_H
#define DVFSIM_INPUT_TEXT_UNPACK_H

#include "common/error.h"

/* The extensions that packing adds to a file's name. */
#define PACKING_EXTENSIONS                                                                         \
    ".gz .xz .bz2 .zst .zstd .lzma .lz .lz4 .z .zip .7z .tar .tgz .txz .tbz2 .tzst"

/* The caller frees the bytes. `member` gets the text's name in an archive, also to be freed, or
 * else stays as it is. Fails on binary files, naming the format if it is a known one. */
GString *unpack_file(const char *path, size_t limit, char **member, GError **error);

#endif
