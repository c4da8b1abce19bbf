/* Detection and every graph reader. A first byte from 0xA0 forces a format, as --from does, and one from 0xD0
 * chooses other settings; any other is part of the file. FUZZ_FROM in the environment keeps to one reader. */
#include "fuzz/harness.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *tests[] = {"3>0.5", "k!=x"};
    static const ImportSettings VARIATIONS[] = {
        {.bipartite = true},       {.header = HEADER_PRESENT},
        {.header = HEADER_ABSENT}, {.columns = "3,1"},
        {.columns = "a,b"},        {.delimiter = "tab"},
        {.encoding = "SHIFT_JIS"}, {.where = {tests, 1}},
        {.where = {tests + 1, 1}}, {.format = "matrix", .bipartite = true}};
    enum { FIRST_FORMAT = 0xA0, FIRST_VARIATION = 0xD0 };
    ImportSettings settings = {0};
    const size_t choice = size ? data[0] : 0;
    const bool is_varied = choice - FIRST_VARIATION < COUNT_OF(VARIATIONS);
    if (is_varied)
        settings = VARIATIONS[choice - FIRST_VARIATION];
    else
        settings.format = import_format_name(choice - FIRST_FORMAT);
    const size_t skipped = is_varied || settings.format;
    if (getenv("FUZZ_FROM")) settings.format = getenv("FUZZ_FROM");
    settings.input = fuzz_file(FUZZ_GRAPH, data + skipped, size - skipped);
    Context *context = fuzz_start();
    fuzz_end(context, fuzz_import(context, &settings));
    return 0;
}
