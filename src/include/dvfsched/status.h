#ifndef DVFSCHED_STATUS_H
#define DVFSCHED_STATUS_H

typedef enum {
    DVFS_OK,
    DVFS_INVALID,      /* the problem or the settings make no sense */
    DVFS_INAPPLICABLE, /* a sound problem that the chosen algorithm does not cover */
    DVFS_NO_MEMORY,
    DVFS_INTERNAL,
} dvfs_status;

/* Owned by the caller, and filled when a call returns anything but DVFS_OK. May be NULL. */
typedef struct {
    char message[512]; /* the cause in words, NUL-terminated */
} dvfs_error;

#endif
