/* Where a writer's bytes go: a file that appears whole, a pipe by way of scratch, or scratch alone. */
#pragma once

#include "base/output.h"
#include "store/store.h"

typedef struct {
    Context *context;
    Output output;
    bool has_output;
    Scratch scratch;
    uint64_t written_back;
} Destination;

/* With a NULL path, scratch. */
Status destination_open(Context *context, const char *path, Destination *destination);
Status destination_write(Destination *destination, uint64_t offset, const void *bytes, size_t size);

/* As writer_finish. */
Status destination_finish(Destination *destination, Status status, const char *name, Store *store);
