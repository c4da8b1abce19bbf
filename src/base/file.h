/* Whole reads and writes on descriptors, and scratch files that nothing can leave behind. */
#pragma once

#include "base/context.h"

#include <limits.h>

/* `name` is for messages. Reading past the end is bad input: the file is truncated. */
Status file_read_at(Context *context, int fd, const char *name, uint64_t offset, void *bytes, size_t size);
Status file_write_at(Context *context, int fd, const char *name, uint64_t offset, const void *bytes,
                     size_t size);
Status file_write(Context *context, int fd, const char *name, const void *bytes, size_t size);

/* Opens for reading. A missing or forbidden file is bad input; anything else is a resource failure. */
Status file_open(Context *context, const char *path, int *fd);

/* Creates a file without a name in the context's tmp_dir, for reading and writing. */
Status file_open_unnamed(Context *context, int *fd);

/* Each fills its array and returns it: the folder that holds `path`, and where the symbolic link `path` leads
 * in the end, even if nothing is there yet. What is no link leads to itself. */
const char *path_folder(const char *path, char folder[PATH_MAX]);
const char *path_follow_links(const char *path, char target[PATH_MAX]);

enum { MOST_LINKS = 40 };

/* Replaces `path` by the next step of the way. False if it is no symbolic link. */
bool path_follow_link(char path[PATH_MAX]);

/* Whether `path` leads to the file that is open as `fd`. */
bool path_names_descriptor(const char *path, int fd);

/* An unnamed file in the context's tmp_dir, counted in the monitor's scratch bytes. Threads may share it. */
typedef struct {
    Context *context; /* NULL when not open */
    int fd;
    atomic_uint_least64_t size, held;
} Scratch;

Status scratch_open(Context *context, Scratch *scratch);

/* Writes at the end, and stores where in `offset` unless that is NULL. */
Status scratch_append(Scratch *scratch, const void *bytes, size_t size, uint64_t *offset);
Status scratch_write_at(Scratch *scratch, uint64_t offset, const void *bytes, size_t size);
Status scratch_read_at(const Scratch *scratch, uint64_t offset, void *bytes, size_t size);

/* Gives a range's disk space back, where the file system can. */
void scratch_discard(Scratch *scratch, uint64_t offset, uint64_t size);

/* Harmless on a zeroed or closed scratch. */
void scratch_close(Scratch *scratch);
