#include "base/output.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { TEMPORARY_NAME_BYTES = 40 };

static Status fail(Output *output, const char *action) {
    return FAIL_SYSTEM(output->arena.context, errno, "%s: cannot %s", output->name, action);
}

static int open_directory(const char *path, int flags) {
    char folder[PATH_MAX];
    return open(path_folder(path, folder), flags | O_CLOEXEC, 0666);
}

/* One fixed name for each target, so that the next run removes what a kill left behind. */
static void name_temporary(const char *target, char temporary[PATH_MAX]) {
    const char *name = basename(target);
    snprintf(temporary, PATH_MAX, "%.*s.misolve-%016" PRIx64 ".partial", (int)(name - target), target,
             (uint64_t)XXH3_64bits(name, strlen(name)));
}

static bool is_same_file(int fd, const char *path) {
    struct stat opened, named;
    return fstat(fd, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

/* The standard descriptor that `path` stands for, such as /dev/stdout does, or -1. */
static int standard_descriptor(const char *path) {
    if (strcmp(path, "-") == 0 || is_same_file(STDOUT_FILENO, path)) return STDOUT_FILENO;
    return is_same_file(STDERR_FILENO, path) ? STDERR_FILENO : -1;
}

bool output_is_stream(const char *path) {
    struct stat file;
    return standard_descriptor(path) >= 0 ||
           (stat(path, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode));
}

static Status open_stream(Output *output, const char *path) {
    const int standard = standard_descriptor(path);
    if (strcmp(path, "-") == 0) output->name = "standard output";
    output->is_stream = true;
    output->fd = standard >= 0 ? fcntl(standard, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_CLOEXEC);
    return output->fd < 0 ? fail(output, "open for writing") : STATUS_OK;
}

/* Why a file cannot be put at `path`, as an errno value, or 0. A file that may not be written is not
 * replaced. */
static int obstacle(const char *path, struct stat *earlier) {
    if (strlen(path) > PATH_MAX - TEMPORARY_NAME_BYTES) return ENAMETOOLONG;
    if (stat(path, earlier) != 0) return errno == ENOENT && *basename(path) ? 0 : errno;
    if (S_ISDIR(earlier->st_mode)) return EISDIR;
    return eaccess(path, W_OK) == 0 ? 0 : errno;
}

static Status create(Output *output, const char *path) {
    struct stat earlier = {0};
    errno = obstacle(path_follow_links(path, output->target), &earlier);
    if (errno) return fail(output, "create");
    char temporary[PATH_MAX];
    name_temporary(output->target, temporary);
    unlink(temporary);
    if (access("/proc/self/fd", X_OK) == 0) output->fd = open_directory(output->target, O_TMPFILE | O_RDWR);
    if (output->fd < 0) {
        memcpy(output->temporary, temporary, PATH_MAX);
        output->fd = open(temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    }
    if (output->fd < 0) return fail(output, "create");
    if (earlier.st_mode) (void)fchmod(output->fd, earlier.st_mode & ACCESSPERMS);
    return STATUS_OK;
}

Status output_open(Context *context, const char *path, Output *output) {
    *output = (Output){.arena = arena_open(context), .name = path, .fd = -1};
    output->buffer = ARENA_ARRAY(&output->arena, char, OUTPUT_BUFFER);
    output->target = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    output->temporary = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    Status status = output->arena.status;
    if (status == STATUS_OK)
        status = output_is_stream(path) ? open_stream(output, path) : create(output, path);
    return status == STATUS_OK ? status : arena_finish(&output->arena, status);
}

Status output_probe(Context *context, const char *path) {
    if (output_is_stream(path))
        return standard_descriptor(path) >= 0 || eaccess(path, W_OK) == 0
                   ? STATUS_OK
                   : FAIL_SYSTEM(context, errno, "%s: cannot open for writing", path);
    Output output;
    TRY(output_open(context, path, &output));
    output_finish(&output, STATUS_CANCELLED);
    return STATUS_OK;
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
        name_temporary(output->target, output->temporary);
        if (linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) != 0)
            return fail(output, "create");
    }
    if (!is_same_file(output->fd, output->temporary)) {
        output->temporary[0] = '\0';
        return FAIL(output->arena.context, STATUS_RESOURCE, "%s: another process is writing it too",
                    output->name);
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
