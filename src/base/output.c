#include "base/output.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Status fail(Output *output, const char *action) {
    return FAIL_SYSTEM(output->arena.context, errno, "%s: cannot %s", output->name, action);
}

static int open_directory(const char *path, int flags) {
    char directory[PATH_MAX] = ".";
    const char *slash = strrchr(path, '/');
    if (slash) snprintf(directory, sizeof directory, "%.*s", (int)(slash - path + 1), path);
    return open(directory, flags | O_CLOEXEC, 0666);
}

/* One fixed name for each target, so that the next run removes what a kill left behind. */
static void choose_temporary_name(Output *output) {
    snprintf(output->temporary, PATH_MAX, "%.*s.partial", PATH_MAX - 16, output->target);
    unlink(output->temporary);
}

static Status create(Output *output, const char *path) {
    struct stat earlier;
    const bool exists = stat(path, &earlier) == 0;
    if (exists && !S_ISREG(earlier.st_mode)) {
        output->is_stream = true;
        output->fd = open(path, O_WRONLY | O_CLOEXEC);
        return output->fd < 0 ? fail(output, "open for writing") : STATUS_OK;
    }
    if (!realpath(path, output->target)) snprintf(output->target, PATH_MAX, "%s", path);
    if (access("/proc/self/fd", X_OK) == 0) output->fd = open_directory(output->target, O_TMPFILE | O_RDWR);
    if (output->fd < 0) {
        choose_temporary_name(output);
        output->fd = open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    }
    if (output->fd < 0) return fail(output, "create");
    if (exists) (void)fchmod(output->fd, earlier.st_mode & ACCESSPERMS);
    return STATUS_OK;
}

Status output_open(Context *context, const char *path, Output *output) {
    *output = (Output){.arena = arena_open(context), .name = path, .fd = -1};
    output->buffer = ARENA_ARRAY(&output->arena, char, OUTPUT_BUFFER);
    output->target = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    output->temporary = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    Status status = output->arena.status;
    if (status == STATUS_OK && strcmp(path, "-") == 0) {
        output->name = "standard output";
        output->is_stream = true;
        output->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        if (output->fd < 0) status = fail(output, "write");
    } else if (status == STATUS_OK) {
        status = create(output, path);
    }
    return status == STATUS_OK ? status : arena_finish(&output->arena, status);
}

Status output_flush(Output *output) {
    const size_t size = output->buffered;
    output->buffered = 0;
    return file_write(output->arena.context, output->fd, output->name, output->buffer, size);
}

Status output_write(Output *output, const void *bytes, size_t size) {
    if (size > OUTPUT_BUFFER - output->buffered) TRY(output_flush(output));
    if (size > OUTPUT_BUFFER) return file_write(output->arena.context, output->fd, output->name, bytes, size);
    memcpy(output->buffer + output->buffered, bytes, size);
    output->buffered += size;
    return STATUS_OK;
}

Status output_print(Output *output, const char *format, ...) {
    if (output->buffered > OUTPUT_BUFFER / 2) TRY(output_flush(output));
    const size_t room = OUTPUT_BUFFER - output->buffered;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(output->buffer + output->buffered, room, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length >= room)
        return FAIL(output->arena.context, STATUS_RESOURCE, "%s: a line is too long to write", output->name);
    output->buffered += (size_t)length;
    return STATUS_OK;
}

/* linkat cannot replace a file, so an existing target takes a second name and a rename. */
static Status give_name(Output *output) {
    if (!output->temporary[0]) {
        char self[32];
        snprintf(self, sizeof self, "/proc/self/fd/%d", output->fd);
        if (linkat(AT_FDCWD, self, AT_FDCWD, output->target, AT_SYMLINK_FOLLOW) == 0) return STATUS_OK;
        choose_temporary_name(output);
        if (linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) != 0)
            return fail(output, "create");
    }
    if (rename(output->temporary, output->target) != 0) return fail(output, "replace");
    output->temporary[0] = '\0';
    return STATUS_OK;
}

static Status commit(Output *output) {
    TRY(output_flush(output));
    if (output->is_stream) return STATUS_OK;
    if (fsync(output->fd) != 0) return fail(output, "sync");
    TRY(give_name(output));
    const int directory = open_directory(output->target, O_RDONLY | O_DIRECTORY);
    if (directory < 0) return STATUS_OK; /* a write-only folder cannot be synced */
    const Status status =
        fsync(directory) != 0 && errno != EINVAL ? fail(output, "sync its folder") : STATUS_OK;
    close(directory);
    return status;
}

Status output_finish(Output *output, Status status) {
    if (status == STATUS_OK) status = commit(output);
    if (close(output->fd) != 0 && status == STATUS_OK) status = fail(output, "close");
    if (output->temporary[0]) unlink(output->temporary);
    return arena_finish(&output->arena, status);
}
