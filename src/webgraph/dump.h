/* An open BV dump. */
#pragma once

#include "webgraph/format.h"
#include "webgraph/webgraph.h"

typedef struct {
    WebGraphFiles files;
    BvFormat format;
    int fd; /* of the .graph */
    uint64_t size;
} BvDump;

/* Leaves nothing to close if it fails. */
Status bv_dump_open(Context *context, const char *path, BvDump *dump);
void bv_dump_close(const BvDump *dump);
