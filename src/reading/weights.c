#include "reading/weights.h"

#include <inttypes.h>

Status weight_parse(const Text *text, Span word, Weight *weight) {
    uint64_t value;
    const NumberKind kind = parse_number(word, &value);
    *weight = (Weight)value;
    if (kind == NUMBER_WHOLE && value <= MAX_TOTAL_WEIGHT) return STATUS_OK;
    if (!word.size) return TEXT_FAIL(text, "the weight is missing");
    if (kind == NUMBER_NOT) return TEXT_FAIL(text, "the weight '%.*s' is not a number", SHOWN(word));
    if (kind == NUMBER_NEGATIVE) return TEXT_FAIL(text, "the weight %.*s is negative", SHOWN(word));
    if (kind == NUMBER_FRACTION)
        return TEXT_FAIL(text,
                         "the weight %.*s is not a plain whole number; scale decimals up, and leave out "
                         "thousands marks",
                         SHOWN(word));
    return TEXT_FAIL(text, "the weight %.*s overflows the limit of %" PRId64, SHOWN(word), MAX_TOTAL_WEIGHT);
}

Status weights_add(Weights *weights, Vertex v, Weight weight, uint64_t line) {
    weights->is_used = true;
    return records_add(&weights->records, (Record){.key = v, .order = line, .value = (uint64_t)weight});
}

static Status add_checked(const Text *text, uint64_t line, StoreWriter *writer, Weight weight) {
    if (weight > MAX_TOTAL_WEIGHT - writer_header(writer)->total_weight)
        return TEXT_FAIL_AT(text, line, "the sum of the weights overflows the limit of %" PRId64,
                            MAX_TOTAL_WEIGHT);
    if (writer_header(writer)->sections[SECTION_WEIGHTS].size % MIB == 0)
        TRY(context_poll(text->arena.context));
    return writer_add_weight(writer, weight);
}

Status weights_write(Weights *weights, const Text *text, StoreWriter *writer) {
    const Vertex vertices = writer_header(writer)->vertices;
    TRY(records_sort(&weights->records));
    TRY(writer_add_bytes(writer, SECTION_WEIGHTS, "", 0));
    Vertex next = 0, given = 0;
    Record last = {0};
    for (Record record; records_next(&weights->records, &record); last = record) {
        if (record.key < next && record.value != last.value)
            return TEXT_FAIL_AT(text, record.order,
                                "the weight %" PRIu64 " contradicts the weight %" PRIu64 " on line %" PRIu64,
                                record.value, last.value, last.order);
        given += record.key >= next;
        for (; next <= record.key; next++)
            TRY(add_checked(text, record.order, writer, next < record.key ? 1 : (Weight)record.value));
    }
    TRY(weights->records.status);
    for (; next < vertices; next++) TRY(add_checked(text, last.order, writer, 1));
    if (given < vertices)
        monitor_notice(text->arena.context->monitor,
                       "%s: %" PRIu32 " of the %" PRIu32 " vertices have no weight, and get the weight 1",
                       text_name(text), vertices - given, vertices);
    return STATUS_OK;
}
