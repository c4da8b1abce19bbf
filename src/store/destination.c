#include "store/destination.h"

#include <errno.h>
#include <fcntl.h>

static const uint64_t WRITE_BACK_STEP = 16 * MIB;

Status destination_open(Context *context, const char *path, Destination *destination) {
    *destination = (Destination){.context = context, .has_output = path != NULL};
    if (!path) return scratch_open(context, &destination->scratch);
    TRY(output_open(context, path, &destination->output));
    const Status status =
        destination->output.is_stream ? scratch_open(context, &destination->scratch) : STATUS_OK;
    return status == STATUS_OK ? status : output_finish(&destination->output, status);
}

Status destination_write(Destination *destination, uint64_t offset, const void *bytes, size_t size) {
    if (destination->scratch.context) return scratch_write_at(&destination->scratch, offset, bytes, size);
    const Output *output = &destination->output;
    /* Starting the disk early leaves the final sync little to wait for. */
    if (offset >= destination->written_back + WRITE_BACK_STEP) {
        (void)sync_file_range(output->fd, (off_t)destination->written_back, (off_t)WRITE_BACK_STEP,
                              SYNC_FILE_RANGE_WRITE);
        destination->written_back += WRITE_BACK_STEP;
    }
    return file_write_at(destination->context, output->fd, output->name, offset, bytes, size);
}

static Status copy_to_stream(Destination *destination) {
    uint8_t buffer[16384];
    const uint64_t size = destination->scratch.size;
    for (uint64_t done = 0; done < size; done += sizeof buffer) {
        const size_t part = MIN(sizeof buffer, size - done);
        TRY(scratch_read_at(&destination->scratch, done, buffer, part));
        TRY(output_write(&destination->output, buffer, part));
    }
    return STATUS_OK;
}

static Status reopen(Destination *destination, const char *name, Store *store) {
    Context *context = destination->context;
    if (destination->scratch.context) {
        if (destination->has_output) TRY(copy_to_stream(destination));
        return store_adopt(context, &destination->scratch, name ? name : "scratch graph", store);
    }
    const int fd = fcntl(destination->output.fd, F_DUPFD_CLOEXEC, 0);
    if (fd < 0) return FAIL_SYSTEM(context, errno, "%s: cannot open", destination->output.name);
    return store_open_descriptor(context, fd, destination->output.name, store);
}

Status destination_finish(Destination *destination, Status status, const char *name, Store *store) {
    *store = (Store){0};
    if (status == STATUS_OK) status = reopen(destination, name, store);
    scratch_close(&destination->scratch);
    if (destination->has_output) status = output_finish(&destination->output, status);
    if (status != STATUS_OK) store_close(store);
    return status;
}
