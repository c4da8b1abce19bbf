#include "base/output.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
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

/* One fixed name for each target and user, so that the next run removes what a kill left behind. */
static void name_temporary(const char *target, char temporary[PATH_MAX]) {
    const char *name = basename(target);
    snprintf(temporary, PATH_MAX, "%.*s.misolve-%016" PRIx64 ".partial", (int)(name - target), target,
             (uint64_t)XXH3_64bits_withSeed(name, strlen(name), geteuid()));
}

static bool is_append_only(const char *path) {
    struct statx file;
    return statx(AT_FDCWD, path, 0, 0, &file) == 0 && file.stx_attributes & STATX_ATTR_APPEND;
}

/* Why a file cannot be put at `path`, as an errno value, or 0. A file that may not be written is not
 * replaced. */
static int obstacle(const char *path, struct stat *earlier) {
    if (strlen(path) > PATH_MAX - TEMPORARY_NAME_BYTES) return ENAMETOOLONG;
    if (stat(path, earlier) != 0) return errno == ENOENT && *basename(path) ? 0 : errno;
    if (S_ISDIR(earlier->st_mode)) return EISDIR;
    if (is_append_only(path)) return EPERM;
    return eaccess(path, W_OK) == 0 ? 0 : errno;
}

static bool is_forbidden(int error) {
    return error == EACCES || error == EPERM || error == EROFS || error == EBUSY || error == EXDEV;
}

/* Hands on as much of the earlier file's mode, access list, group and owner as this user may set. */
static void inherit_access(Output *output, const struct stat *earlier) {
    static const char ACCESS_LIST[] = "system.posix_acl_access";
    (void)fchmod(output->fd, earlier->st_mode & ACCESSPERMS);
    const ssize_t size = getxattr(output->target, ACCESS_LIST, output->buffer, OUTPUT_BUFFER);
    if (size > 0) (void)fsetxattr(output->fd, ACCESS_LIST, output->buffer, (size_t)size, 0);
    (void)!fchown(output->fd, (uid_t)-1, earlier->st_gid);
    (void)!fchown(output->fd, earlier->st_uid, (gid_t)-1);
}

static Status stage_apart(Output *output) {
    output->is_staged_apart = true;
    return file_open_unnamed(output->arena.context, &output->fd);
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
        output->fd = open(temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
        if (output->fd < 0)
            return earlier.st_mode && is_forbidden(errno) ? stage_apart(output) : fail(output, "create");
        memcpy(output->temporary, temporary, PATH_MAX);
    }
    if (earlier.st_mode) inherit_access(output, &earlier);
    return STATUS_OK;
}

static const char *name_for_messages(const char *path) {
    return strcmp(path, "-") == 0 ? "standard output" : path;
}

Status output_open(Context *context, const char *path, Output *output) {
    *output = (Output){.arena = arena_open(context),
                       .name = name_for_messages(path),
                       .fd = -1,
                       .is_stream = output_is_stream(path)};
    output->buffer = ARENA_ARRAY(&output->arena, char, OUTPUT_BUFFER);
    output->target = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    output->temporary = ARENA_ARRAY(&output->arena, char, PATH_MAX);
    Status status = output->arena.status;
    if (status == STATUS_OK)
        status = output->is_stream ? output_stream_open(context, path, output->name, &output->fd)
                                   : create(output, path);
    return status == STATUS_OK ? status : arena_finish(&output->arena, status);
}

Status output_probe(Context *context, const char *path) {
    if (output_is_stream(path)) {
        const int error = output_stream_obstacle(path);
        return error ? FAIL_SYSTEM(context, error, "%s: cannot open for writing", name_for_messages(path))
                     : STATUS_OK;
    }
    Output output;
    TRY(output_open(context, path, &output));
    const Status status = file_write(context, output.fd, path, "", 1);
    output_finish(&output, STATUS_CANCELLED);
    return status;
}

static Status write_through(Output *output, const void *bytes, size_t size) {
    return (output->is_stream ? output_stream_write : file_write)(output->arena.context, output->fd,
                                                                  output->name, bytes, size);
}

Status output_flush(Output *output) {
    const size_t size = output->buffered;
    output->buffered = 0;
    return write_through(output, output->buffer, size);
}

Status output_write(Output *output, const void *bytes, size_t size) {
    if (size > OUTPUT_BUFFER - output->buffered) TRY(output_flush(output));
    if (size > OUTPUT_BUFFER) return write_through(output, bytes, size);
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

/* Room is claimed first, so that a full disk is found while the earlier contents are still whole. */
static Status copy_staged(Output *output, int target) {
    Context *context = output->arena.context;
    const off_t size = lseek(output->fd, 0, SEEK_END);
    if (size < 0) return fail(output, "read back");
    if (size && fallocate(target, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT))
        return fail(output, "write");
    for (uint64_t done = 0; done < (uint64_t)size; done += OUTPUT_BUFFER) {
        const size_t part = MIN(OUTPUT_BUFFER, (uint64_t)size - done);
        TRY(file_read_at(context, output->fd, output->name, done, output->buffer, part));
        TRY(file_write(context, target, output->name, output->buffer, part));
    }
    if (ftruncate(target, size) != 0) return fail(output, "write");
    return fsync(target) == 0 ? STATUS_OK : fail(output, "sync");
}

static Status overwrite(Output *output) {
    const int target = open(output->target, O_WRONLY | O_CLOEXEC);
    if (target < 0) return fail(output, "replace");
    const Status status = copy_staged(output, target);
    return close(target) != 0 && status == STATUS_OK ? fail(output, "close") : status;
}

/* linkat cannot replace a file, so an existing target takes a second name and a rename. */
static Status give_name(Output *output) {
    if (!output->temporary[0]) {
        char self[32];
        snprintf(self, sizeof self, "/proc/self/fd/%d", output->fd);
        if (linkat(AT_FDCWD, self, AT_FDCWD, output->target, AT_SYMLINK_FOLLOW) == 0) return STATUS_OK;
        name_temporary(output->target, output->temporary);
        if (linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) != 0)
            return is_forbidden(errno) ? overwrite(output) : fail(output, "create");
    }
    if (!path_names_descriptor(output->temporary, output->fd)) {
        output->temporary[0] = '\0';
        return FAIL(output->arena.context, STATUS_RESOURCE, "%s: another process is writing it too",
                    output->name);
    }
    if (rename(output->temporary, output->target) != 0)
        return is_forbidden(errno) ? overwrite(output) : fail(output, "replace");
    output->temporary[0] = '\0';
    return STATUS_OK;
}

static Status commit(Output *output) {
    TRY(output_flush(output));
    if (output->is_stream) return STATUS_OK;
    if (output->is_staged_apart) return overwrite(output);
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
