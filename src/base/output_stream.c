#include "base/output_stream.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 20, PATIENCE_SECONDS = 2, NO_DESCRIPTOR = -1, FOREIGN_DESCRIPTOR = -2 };

static bool is_writable(int fd) {
    const int flags = fcntl(fd, F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

static bool leads_to(const char *link, const char *folder) {
    char resolved[PATH_MAX];
    return realpath(link, resolved) && strcmp(resolved, folder) == 0;
}

/* The descriptor that `path` is the entry of in /proc, where /dev/fd leads. */
static int listed_descriptor(const char *path) {
    const char *name = basename(path);
    const size_t digits = strspn(name, "0123456789");
    char given[PATH_MAX], folder[PATH_MAX];
    struct statfs system;
    if (!digits || digits > 9 || name[digits] || !realpath(path_folder(path, given), folder) ||
        statfs(folder, &system) != 0 || system.f_type != PROC_SUPER_MAGIC)
        return NO_DESCRIPTOR;
    const bool is_own = leads_to("/proc/self/fd", folder) || leads_to("/proc/thread-self/fd", folder);
    return is_own ? (int)strtol(name, NULL, 10) : FOREIGN_DESCRIPTOR;
}

/* A descriptor has a position and a mode of its own, and its file may have no name, so writing to the name
 * that its link shows would not be the same. */
static int named_descriptor(const char *path) {
    if (strcmp(path, "-") == 0) return STDOUT_FILENO;
    char step[PATH_MAX];
    snprintf(step, sizeof step, "%s", path);
    int fd = listed_descriptor(step);
    for (int links = 0; fd == NO_DESCRIPTOR && links < MOST_LINKS && path_follow_link(step); links++)
        fd = listed_descriptor(step);
    for (int standard = STDOUT_FILENO; fd == NO_DESCRIPTOR && standard <= STDERR_FILENO; standard++)
        if (path_names_descriptor(path, standard) && is_writable(standard)) fd = standard;
    return fd;
}

bool output_is_stream(const char *path) {
    struct stat file;
    return named_descriptor(path) != NO_DESCRIPTOR ||
           (stat(path, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode));
}

int output_stream_obstacle(const char *path) {
    const int fd = named_descriptor(path);
    if (fd >= 0) return is_writable(fd) ? 0 : EBADF;
    struct stat file;
    if (stat(path, &file) != 0 || eaccess(path, W_OK) != 0) return errno;
    if (S_ISDIR(file.st_mode)) return EISDIR;
    return S_ISSOCK(file.st_mode) ? ENXIO : 0;
}

/* A set is written under a monitor that never stops, so the request is looked for in the root's too. */
static Status keep_waiting(Context *context, const char *name, double *deadline) {
    TRY(context_poll(context));
    if (!context->root || monitor_poll(context->root->monitor)) return STATUS_OK;
    if (*deadline == 0) *deadline = clock_seconds() + PATIENCE_SECONDS;
    if (clock_seconds() < *deadline) return STATUS_OK;
    return FAIL(context, STATUS_RESOURCE, "%s: cannot write: nobody reads it, and the run was stopped", name);
}

Status output_stream_open(Context *context, const char *path, const char *name, int *fd) {
    const int named = named_descriptor(path);
    struct stat file;
    const bool is_fifo = stat(path, &file) == 0 && S_ISFIFO(file.st_mode);
    const int flags = O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC | (named == NO_DESCRIPTOR ? 0 : O_APPEND);
    for (double deadline = 0;; poll(NULL, 0, POLL_MILLISECONDS)) {
        *fd = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, 0) : open(path, flags);
        if (*fd >= 0) return STATUS_OK;
        if (errno != ENXIO || !is_fifo)
            return FAIL_SYSTEM(context, errno, "%s: cannot open for writing", name);
        TRY(keep_waiting(context, name, &deadline));
    }
}

/* An inherited descriptor cannot be made non-blocking, as others share its mode. But a pipe that polls as
 * ready takes PIPE_BUF bytes without blocking. */
Status output_stream_write(Context *context, int fd, const char *name, const void *bytes, size_t size) {
    struct stat file;
    if (fstat(fd, &file) != 0 || S_ISREG(file.st_mode) || S_ISBLK(file.st_mode))
        return file_write(context, fd, name, bytes, size);
    double deadline = 0;
    for (size_t done = 0; done < size;) {
        const bool is_ready = poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, POLL_MILLISECONDS) > 0;
        const ssize_t put = is_ready ? write(fd, (const char *)bytes + done, MIN(size - done, PIPE_BUF)) : 0;
        if (put < 0 && errno != EAGAIN && errno != EINTR)
            return FAIL_SYSTEM(context, errno, "%s: cannot write", name);
        if (put > 0) {
            done += (size_t)put;
            deadline = 0;
        } else {
            TRY(keep_waiting(context, name, &deadline));
        }
    }
    return STATUS_OK;
}
