#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const uint64_t AT_CURSOR = UINT64_MAX;

Status file_read_at(Context *context, int fd, const char *name, uint64_t offset, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t got = pread(fd, (char *)bytes + done, size - done, (off_t)(offset + done));
        if (got < 0 && errno == EINTR) continue;
        if (got < 0) return FAIL_SYSTEM(context, errno, "%s: cannot read", name);
        if (got == 0)
            return FAIL(context, STATUS_BAD_INPUT, "%s: truncated at byte %" PRIu64, name, offset + done);
        done += (size_t)got;
    }
    return STATUS_OK;
}

Status file_write_at(Context *context, int fd, const char *name, uint64_t offset, const void *bytes,
                     size_t size) {
    for (size_t done = 0; done < size;) {
        const char *rest = (const char *)bytes + done;
        const ssize_t put = offset == AT_CURSOR ? write(fd, rest, size - done)
                                                : pwrite(fd, rest, size - done, (off_t)(offset + done));
        if (put < 0 && errno == EINTR) continue;
        if (put <= 0) return FAIL_SYSTEM(context, put < 0 ? errno : EIO, "%s: cannot write", name);
        done += (size_t)put;
    }
    return STATUS_OK;
}

Status file_write(Context *context, int fd, const char *name, const void *bytes, size_t size) {
    return file_write_at(context, fd, name, AT_CURSOR, bytes, size);
}

Status file_open(Context *context, const char *path, int *fd) {
    *fd = open(path, O_RDONLY | O_CLOEXEC);
    if (*fd >= 0) return STATUS_OK;
    const int error = errno;
    context_set_message(context, error, "%s: cannot open", path);
    const bool exhausted = error == EMFILE || error == ENFILE || error == ENOMEM || error == EIO;
    return exhausted ? STATUS_RESOURCE : STATUS_BAD_INPUT;
}

const char *path_folder(const char *path, char folder[PATH_MAX]) {
    const char *slash = strrchr(path, '/');
    snprintf(folder, PATH_MAX, "%.*s", slash && slash > path ? (int)(slash - path) : 1, slash ? path : ".");
    return folder;
}

bool path_follow_link(char path[PATH_MAX]) {
    char next[PATH_MAX];
    const ssize_t length = readlink(path, next, sizeof next);
    if (length <= 0) return false;
    const size_t kept = next[0] == '/' ? 0 : (size_t)(basename(path) - path);
    snprintf(path + kept, PATH_MAX - kept, "%.*s", (int)length, next);
    return true;
}

const char *path_follow_links(const char *path, char target[PATH_MAX]) {
    snprintf(target, PATH_MAX, "%s", path);
    for (int links = 0; links < MOST_LINKS && path_follow_link(target);) links++;
    return target;
}

bool path_names_descriptor(const char *path, int fd) {
    struct stat opened, named;
    return fstat(fd, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

Status file_open_unnamed(Context *context, int *fd) {
    *fd = open(context->tmp_dir, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (*fd >= 0) return STATUS_OK;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/.misolve-XXXXXX", context->tmp_dir);
    *fd = mkostemp(path, O_CLOEXEC);
    if (*fd < 0)
        return FAIL_SYSTEM(context, errno, "%s: cannot create a scratch file (see --tmp-dir)",
                           context->tmp_dir);
    unlink(path);
    return STATUS_OK;
}

Status scratch_open(Context *context, Scratch *scratch) {
    *scratch = (Scratch){0};
    TRY(file_open_unnamed(context, &scratch->fd));
    scratch->context = context;
    return STATUS_OK;
}

/* Raises `value` to at least `least`, and returns by how much. */
static uint64_t raise_to(atomic_uint_least64_t *value, uint64_t least) {
    uint64_t old = *value;
    while (old < least)
        if (atomic_compare_exchange_weak(value, &old, least)) return least - old;
    return 0;
}

static void count_growth(Scratch *scratch, uint64_t growth) {
    Monitor *monitor = scratch->context->monitor;
    scratch->held += growth;
    raise_to(&monitor->peak_scratch_bytes, atomic_fetch_add(&monitor->scratch_bytes, growth) + growth);
}

Status scratch_write_at(Scratch *scratch, uint64_t offset, const void *bytes, size_t size) {
    count_growth(scratch, raise_to(&scratch->size, offset + size));
    char name[PATH_MAX];
    snprintf(name, sizeof name, "scratch file in %s", scratch->context->tmp_dir);
    return file_write_at(scratch->context, scratch->fd, name, offset, bytes, size);
}

Status scratch_append(Scratch *scratch, const void *bytes, size_t size, uint64_t *offset) {
    const uint64_t at = atomic_fetch_add(&scratch->size, size);
    count_growth(scratch, size);
    if (offset) *offset = at;
    return scratch_write_at(scratch, at, bytes, size);
}

Status scratch_read_at(const Scratch *scratch, uint64_t offset, void *bytes, size_t size) {
    const Status status = file_read_at(scratch->context, scratch->fd, "scratch file", offset, bytes, size);
    return status == STATUS_OK ? status : STATUS_RESOURCE;
}

void scratch_discard(Scratch *scratch, uint64_t offset, uint64_t size) {
    if (fallocate(scratch->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)offset, (off_t)size) != 0)
        return;
    scratch->held -= size;
    scratch->context->monitor->scratch_bytes -= size;
}

void scratch_close(Scratch *scratch) {
    if (!scratch->context) return;
    scratch->context->monitor->scratch_bytes -= scratch->held;
    close(scratch->fd);
    *scratch = (Scratch){0};
}
