#include "sweep/workers/channel.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/error.h"

static bool fail_to_start(GError **error, int cause)
{
    return fail_as(error, SIM_ERROR_INTERNAL, "cannot start a process: %s; try fewer --jobs",
                   g_strerror(cause));
}

static void become_child(pid_t parent)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(STATUS_INTERNAL);
}

bool channel_fork(Channel *channel, GError **error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_to_start(error, errno);
    const pid_t parent = getpid();
    const pid_t pid = fork();
    const int cause = errno;
    *channel = (Channel){pid, ends[pid == 0]};
    close(ends[pid != 0]);
    if (pid == 0)
        become_child(parent);
    else if (pid < 0)
        close(channel->socket);
    return pid >= 0 || fail_to_start(error, cause);
}

Message message_of_outcome(size_t cell, const GError *error)
{
    Message message = {.kind = error ? MESSAGE_FATAL : MESSAGE_STORED, .cell = cell};
    if (error) {
        message.error_code = error->code;
        g_strlcpy(message.error_text, error->message, sizeof message.error_text);
    }
    return message;
}

void channel_send(const Channel *channel, Message message)
{
    const size_t length = offsetof(Message, error_text) + strlen(message.error_text) + 1;
    TEMP_FAILURE_RETRY(send(channel->socket, &message, length, MSG_NOSIGNAL));
}

bool channel_receive(const Channel *channel, Message *message)
{
    return TEMP_FAILURE_RETRY(recv(channel->socket, message, sizeof *message, 0)) > 0;
}

int channel_close(const Channel *channel)
{
    int status = 0;
    kill(channel->pid, SIGKILL);
    close(channel->socket);
    TEMP_FAILURE_RETRY(waitpid(channel->pid, &status, 0));
    return status;
}
