/* The side file of weights. The first byte chooses the graph. */
#include "fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    const ImportSettings settings = {.input = fuzz_labelled_graph(data[0]),
                                     .weights = fuzz_file(FUZZ_OTHER, data + 1, size - 1)};
    Context *context = fuzz_start();
    fuzz_end(context, fuzz_import(context, &settings));
    return 0;
}
