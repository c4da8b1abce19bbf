/* An open BV dump. */
#pragma once

#include "webgraph/format.h"
#include "webgraph/webgraph.h"

#include <time.h>

typedef struct {
    WebGraphFiles files;
    BvFormat format;
    int fd; /* of the .graph */
    uint64_t size;
    struct timespec modified;
} BvDump;

/* Leaves nothing to close if it fails. */
Status bv_dump_open(Context *context, const char *path, BvDump *dump);
void bv_dump_close(const BvDump *dump);

/* A dump is read more than once, so it must stay as it was opened. */
Status bv_dump_check_unchanged(Context *context, const BvDump *dump);

/* Opens one of a dump's files, which must be a regular file. */
Status bv_open_file(Context *context, const char *path, int *fd, uint64_t *size);
