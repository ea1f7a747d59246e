/* A child process of a sweep, and the messages between it and its parent. */
#ifndef DVFSIM_SWEEP_WORKERS_CHANNEL_H
#define DVFSIM_SWEEP_WORKERS_CHANNEL_H

#include <glib.h>
#include <stdbool.h>
#include <sys/types.h>

typedef enum {
    MESSAGE_PLANNED, /* up: the plan is made, and its cells may run */
    MESSAGE_RUN,     /* down: run this cell */
    MESSAGE_STORED,  /* up: this cell has its row */
    MESSAGE_FATAL,   /* up: the sweep cannot go on */
} MessageKind;

typedef struct {
    MessageKind kind;
    size_t cell;
    int error_code;
    char error_text[1024];
} Message;

typedef struct {
    pid_t pid; /* 0 in the child */
    int socket;
} Channel;

/* Returns in both processes, as fork() does. The child dies when its parent does, however. */
bool channel_fork(Channel *channel, GError **error);

/* MESSAGE_STORED, or MESSAGE_FATAL when there is an `error`. */
Message message_of_outcome(size_t cell, const GError *error);

/* A peer that is gone shows at the next channel_receive(). */
void channel_send(const Channel *channel, Message message);

/* False when the peer is gone. */
bool channel_receive(const Channel *channel, Message *message);

/* End the child if it still runs, and return its wait status. */
int channel_close(const Channel *channel);

#endif
