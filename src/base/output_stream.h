/* Outputs that are written as they go: descriptors, pipes and devices. A reader may keep them waiting for
 * as long as it likes, but only for a few seconds once the user has asked to stop. */
#pragma once

#include "base/context.h"

/* Whether `path` is "-", a name for an open descriptor such as /dev/fd/3, a pipe or a device. */
bool output_is_stream(const char *path);

/* Why the stream cannot be written, as an errno value, or 0. Does not open it, since its reader would take
 * the closing for the end of the data. */
int output_stream_obstacle(const char *path);

/* `name` is for messages. The caller closes `fd`. */
Status output_stream_open(Context *context, const char *path, const char *name, int *fd);
Status output_stream_write(Context *context, int fd, const char *name, const void *bytes, size_t size);
