/* The first bytes choose a format, and the rest are the bit stream. Every list that the decoder hands out
 * must ascend and lie within the graph, whether or not the dump is refused later. */
#include "webgraph/first_pass.h"

#include <assert.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { FORMAT_BYTES = 6 + FIELD_COUNT };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Status start(void *state, size_t slices) {
    (void)state, (void)slices;
    return STATUS_OK;
}

static Status check_lists(void *state, ListReader *lists) {
    const BvFormat *format = state;
    for (; lists->head.from != NO_VERTEX; lists->advance(lists)) {
        const Stretch list = lists->head;
        assert(list.from < format->vertices && list.size > 0 &&
               list.targets[list.size - 1] < format->vertices);
        for (size_t i = 1; i < list.size; i++) assert(list.targets[i - 1] < list.targets[i]);
    }
    return lists->status;
}

static BvFormat choose_format(const uint8_t *data) {
    BvFormat format = {.vertices = (Vertex)data[0] << data[1] % 12,
                       .arcs = (ArcCount)data[2] << data[3] % 16,
                       .length = UNKNOWN_LENGTH,
                       .window = data[4],
                       .min_interval = data[5] / 2,
                       .little_endian = data[5] % 2};
    for (BvField field = 0; field < FIELD_COUNT; field++) {
        const CodeKind kind = data[6 + field] % (CODE_NIBBLE + 1);
        const uint32_t choice = data[6 + field] / (CODE_NIBBLE + 1U);
        format.codes[field] =
            (Code){kind, kind == CODE_PI ? 1 + choice % 4 : MAX(choice, 1U << choice >> 4) + 1};
    }
    return format;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < FORMAT_BYTES) return 0;
    Monitor monitor;
    monitor_init(&monitor);
    Context context = {.memory_limit = 16 * MIB, .threads = 1, .tmp_dir = P_tmpdir, .monitor = &monitor};
    BvDump dump = {.format = choose_format(data), .fd = memfd_create("dump", 0), .size = size - FORMAT_BYTES};
    if (file_write(&context, dump.fd, "dump", data + FORMAT_BYTES, dump.size) == STATUS_OK) {
        Arena arena = arena_open(&context);
        const BvConsumer consumer = {"checking", &dump.format, start, check_lists};
        BvIndex index;
        const Status status = arena_finish(&arena, bv_first_pass(&arena, &dump, &consumer, MIB, &index));
        assert(context.failed == (status != STATUS_OK) && context.memory_used == 0);
    }
    close(dump.fd);
    return 0;
}
