/* Detection and every graph reader. A first byte below the number of formats forces that format, as --from
 * does; the next few choose settings for tables. Any other first byte is part of the file. */
#include "fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const ImportSettings VARIATIONS[] = {
        {.bipartite = true}, {.header = HEADER_PRESENT}, {.header = HEADER_ABSENT}, {.columns = "3,1"},
        {.columns = "a,b"},  {.delimiter = "tab"},       {.encoding = "SHIFT_JIS"}};
    enum { FIRST_VARIATION = 16 };
    ImportSettings settings = {0};
    const size_t choice = size ? data[0] : SIZE_MAX;
    const bool is_varied = choice - FIRST_VARIATION < COUNT_OF(VARIATIONS);
    if (is_varied) settings = VARIATIONS[choice - FIRST_VARIATION];
    settings.format = import_format_name(choice);
    const size_t skipped = is_varied || settings.format;
    settings.input = fuzz_file(FUZZ_GRAPH, data + skipped, size - skipped);
    Context *context = fuzz_start();
    fuzz_end(context, fuzz_import(context, &settings));
    return 0;
}
