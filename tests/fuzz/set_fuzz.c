/* Set files. The first byte chooses the format and the graph. */
#include "fuzz/harness.h"
#include "sets/set_file.h"

enum { GRAPHS = 3 };

/* Converted once, under a context of their own. */
static const Store *graph_store(unsigned choice) {
    static Context keeper;
    static Store stores[GRAPHS];
    Store *store = &stores[choice % GRAPHS];
    if (store->name) return store;
    if (!keeper.monitor) {
        static Monitor monitor;
        monitor_init(&monitor);
        keeper = (Context){
            .memory_limit = 64 * MIB, .threads = 1, .tmp_dir = fuzz_start()->tmp_dir, .monitor = &monitor};
    }
    const ImportSettings settings = {.input = fuzz_labelled_graph(choice)};
    fuzz_require(import_graph(&keeper, &settings, store, &(ImportReport){0}) == STATUS_OK, keeper.message);
    return store;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    const Store *store = graph_store(data[0] / SET_FORMATS);
    const char *path = fuzz_file(FUZZ_OTHER, data + 1, size - 1);
    Context *context = fuzz_start();
    Bits set;
    const Status status = set_read(context, store, path, (SetFormat)(data[0] % SET_FORMATS), false, &set);
    fuzz_require(status != STATUS_OK || set >> store->header.vertices == 0, "spare bits stay clear");
    fuzz_end(context, status);
    return 0;
}
