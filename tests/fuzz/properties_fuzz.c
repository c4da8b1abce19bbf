/* Any text is either refused with a message, or gives a format that the decoder can be trusted with. */
#include "webgraph/format.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Context context = {0};
    BvFormat format;
    if (bv_format_parse(&context, "fuzz", (const char *)data, size, &format) != STATUS_OK) {
        assert(context.failed);
        return 0;
    }
    assert(format.vertices <= MAX_VERTICES && format.window <= MAX_WINDOW);
    for (BvField field = 0; field < FIELD_COUNT; field++) assert(format.codes[field].parameter > 0);
    return 0;
}
