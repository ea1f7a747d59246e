#include "engine/simgrid/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <simgrid/engine.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Apart from the statuses that SimGrid exits with. */
#define EXIT_ANSWERED 70
#define EXIT_REFUSED 71 /* plus the error code */
#define POLL_MILLISECONDS 100

struct Child {
    pid_t pid; /* 0 once it is reaped */
    int answer;
    int log;
    int lifeline[2]; /* a pipe that closes when the child ends */
    FILE *answer_stream;
    double *fraction; /* in shared memory */
};

static noreturn void become_child(Child *child, pid_t parent, ChildMain *main, const void *context)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(child->log, STDOUT_FILENO);
    dup2(child->log, STDERR_FILENO);
    child->answer_stream = fdopen(child->answer, "w");
    if (child->answer_stream)
        main(child, context);
    child_refuse(SIM_ERROR_INTERNAL, "SimGrid stopped without a result");
}

Child *child_start(ChildMain *main, const void *context, GError **error)
{
    g_autoptr(Child) child = g_new(Child, 1);
    *child = (Child){.answer = memfd_create("answer", MFD_CLOEXEC),
                     .log = memfd_create("log", MFD_CLOEXEC),
                     .lifeline = {-1, -1},
                     .fraction = mmap(NULL, sizeof(double), PROT_READ | PROT_WRITE,
                                      MAP_SHARED | MAP_ANONYMOUS, -1, 0)};
    const pid_t parent = getpid();
    signal(SIGCHLD, SIG_DFL); /* an inherited "ignore" would discard the exit status */
    fflush(NULL);
    if (child->answer < 0 || child->log < 0 || child->fraction == MAP_FAILED ||
        pipe2(child->lifeline, O_CLOEXEC) != 0 || (child->pid = fork()) < 0) {
        fail_as(error, SIM_ERROR_INTERNAL, "cannot start SimGrid's process: %s", g_strerror(errno));
        return NULL;
    }
    if (child->pid == 0)
        become_child(child, parent, main, context);
    close(child->lifeline[1]);
    child->lifeline[1] = -1;
    return g_steal_pointer(&child);
}

static int reap(Child *child)
{
    int status = 0;
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        ;
    child->pid = 0;
    return status;
}

static GBytes *contents(int descriptor, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(descriptor, FALSE, NULL);
    if (!file)
        fail_as(error, SIM_ERROR_INTERNAL, "cannot read SimGrid's results, for lack of memory");
    return file ? g_mapped_file_get_bytes(file) : NULL;
}

/* SimGrid's first line gives the cause; a backtrace follows it. */
static char *first_line(int log)
{
    char text[1024] = "";
    const ssize_t length = pread(log, text, sizeof text - 1, 0);
    text[MAX(length, 0)] = '\0';
    const char *line = text + strspn(text, "\n* ");
    return g_strndup(line, strcspn(line, "\n"));
}

static void explain_end(const Child *child, int status, SimErrorCode on_death, GError **error)
{
    g_autofree char *cause = first_line(child->log);
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) - EXIT_REFUSED : -1;
    if (code >= SIM_ERROR_INPUT && code <= SIM_ERROR_INTERNAL)
        fail_as(error, (SimErrorCode)code, "%s", cause);
    else if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
        fail_as(error, SIM_ERROR_INTERNAL, "SimGrid was killed, perhaps for lack of memory");
    else if (WIFSIGNALED(status) && !*cause)
        fail_as(error, SIM_ERROR_INTERNAL, "SimGrid failed: %s", g_strsignal(WTERMSIG(status)));
    else
        fail_as(error, on_death, "SimGrid failed: %s", cause);
}

GBytes *child_wait(Child *child, Progress *progress, SimErrorCode on_death, GError **error)
{
    struct pollfd lifeline = {.fd = child->lifeline[0], .events = POLLIN};
    while (progress && progress->enabled && poll(&lifeline, 1, POLL_MILLISECONDS) == 0)
        progress_update(progress, "executing", *child_fraction(child));
    const int status = reap(child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_ANSWERED)
        return contents(child->answer, error);
    explain_end(child, status, on_death, error);
    return NULL;
}

void child_destroy(Child *child)
{
    if (!child)
        return;
    if (child->pid > 0) {
        kill(child->pid, SIGKILL);
        reap(child);
    }
    const int descriptors[] = {child->answer, child->log, child->lifeline[0], child->lifeline[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(descriptors); i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    if (child->fraction != MAP_FAILED)
        munmap(child->fraction, sizeof(double));
    g_free(child);
}

/* With the default precision SimGrid treats events 1 ns apart as one, and drops small amounts of
 * work. These option names hold from 3.32 to 4.1. */
void child_start_simgrid(void)
{
    char *arguments[] = {
        "dvfsim",
        "--log=root.thresh:error",
        "--log=root.fmt:%m%n",
        "--cfg=surf/precision:1e-250",
        "--cfg=maxmin/precision:1e-15",
        "--cfg=contexts/stack-size:256",
        "--cfg=debug/clean-atexit:no",
        NULL,
    };
    int count = G_N_ELEMENTS(arguments) - 1;
    simgrid_init(&count, arguments);
    signal(SIGINT, SIG_DFL);
}

FILE *child_open_platform(void)
{
    FILE *xml = fdopen(memfd_create("platform", MFD_CLOEXEC), "w");
    if (!xml)
        child_refuse(SIM_ERROR_INTERNAL, "cannot make a file in memory for SimGrid");
    fputs("<?xml version='1.0'?><!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">",
          xml);
    return xml;
}

void child_load_platform(FILE *xml)
{
    if (fflush(xml) != 0 || ferror(xml))
        child_refuse(SIM_ERROR_INTERNAL,
                     "no room for SimGrid's platform, in memory or by ulimit -f");
    g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", fileno(xml));
    simgrid_load_platform(path);
    fclose(xml);
}

volatile double *child_fraction(Child *child)
{
    return child->fraction;
}

void child_write(Child *child, const void *bytes, size_t size)
{
    if (size > 0)
        fwrite(bytes, 1, size, child->answer_stream);
}

/* _exit() skips SimGrid's slow clean-up, and the parent's exit handlers. */
void child_answer(Child *child)
{
    if (fflush(child->answer_stream) != 0 || ferror(child->answer_stream))
        child_refuse(SIM_ERROR_INTERNAL,
                     "no room for SimGrid's results, in memory or by ulimit -f");
    _exit(EXIT_ANSWERED);
}

void child_refuse(SimErrorCode code, const char *message)
{
    fprintf(stderr, "%s\n", message);
    _exit(EXIT_REFUSED + (int)code);
}
