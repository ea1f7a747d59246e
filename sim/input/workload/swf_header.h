/* The comments at the head of an SWF log, which give the machine's size. */
#ifndef DVFSIM_INPUT_WORKLOAD_SWF_HEADER_H
#define DVFSIM_INPUT_WORKLOAD_SWF_HEADER_H

#include "input/workload/builder.h"

/* All zeros before the first comment. */
typedef struct {
    double max_procs;
    double max_nodes;
    Location size_location;
    Location unreadable; /* a MaxProcs that is no number */
} SwfHeader;

/* `comment` is the line less its ';'. */
void swf_header_read(SwfHeader *header, const char *comment, Location location);

/* Tell the builder, before the first job. */
bool swf_header_apply(const SwfHeader *header, WorkloadBuilder *builder, GError **error);

#endif
