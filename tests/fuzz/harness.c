#include "fuzz/harness.h"

#include "solve/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_CHECKED_VERTICES = 100000 };

void fuzz_require(bool condition, const char *claim) {
    if (condition) return;
    fprintf(stderr, "does not hold: %s\n", claim);
    abort();
}

static Request stop_if_large(void *user, const Monitor *monitor) {
    (void)user;
    return monitor->scratch_bytes > 4 * MIB ? REQUEST_STOP : REQUEST_CONTINUE;
}

Context *fuzz_start(void) {
    static Monitor monitor;
    static Context context;
    monitor_init(&monitor);
    monitor.on_progress = stop_if_large;
    const char *tmp_dir = getenv("TMPDIR");
    context = (Context){.memory_limit = import_least_bytes() + 8 * MIB,
                        .threads = 1,
                        .tmp_dir = tmp_dir ? tmp_dir : "/tmp",
                        .io = IO_SYNC,
                        .monitor = &monitor};
    return &context;
}

void fuzz_end(const Context *context, Status status) {
    fuzz_require(context->memory_used == 0, "all memory is freed");
    fuzz_require(context->monitor->scratch_bytes == 0, "all scratch is closed");
    fuzz_require((status == STATUS_OK) == !context->message[0], "failures and only failures have messages");
    fuzz_require(status != STATUS_RESOURCE || strstr(context->message, "decode"), context->message);
}

const char *fuzz_file(FuzzFile file, const void *bytes, size_t size) {
    static int descriptors[FUZZ_FILES];
    static char paths[FUZZ_FILES][32];
    if (!descriptors[file]) descriptors[file] = memfd_create("fuzz", 0);
    const int fd = descriptors[file];
    fuzz_require(ftruncate(fd, 0) == 0 && pwrite(fd, bytes, size, 0) == (ssize_t)size,
                 "the input is written");
    snprintf(paths[file], sizeof paths[file], "/proc/self/fd/%d", fd);
    return paths[file];
}

Status fuzz_import(Context *context, const ImportSettings *settings) {
    Store store;
    ImportReport report;
    TRY(import_graph(context, settings, &store, &report));
    const bool is_converted = strcmp(report.format, "mcsr") != 0;
    if (is_converted && store.header.vertices <= MOST_CHECKED_VERTICES)
        fuzz_require(check_graph(context, &store, &(GraphReport){0}) == STATUS_OK ||
                         context->monitor->cancelled,
                     context->message);
    store_close(&store);
    return context->failed ? STATUS_CANCELLED : STATUS_OK;
}

const char *fuzz_labelled_graph(unsigned choice) {
    static const char *const GRAPHS[] = {"1,2\n3,4\n5,6\n7,8\n9,10\n11,12\n",
                                         "1,5\n5,70\n900,4000000000000\n", "a,b\nb,c d\n\"e,\"\"f\",1\n"};
    const char *graph = GRAPHS[choice % COUNT_OF(GRAPHS)];
    return fuzz_file(FUZZ_GRAPH, graph, strlen(graph));
}
