#include "ids/lookup.h"

#include <inttypes.h>

/* The store's labels sort ahead of their uses, whose order is their line, from 1, above their tag. */
enum { STORE_ORDER = 0, TAG_BITS = 16 };

Status lookup_open(const Text *text, const Store *store, size_t memory, VertexFound *found, void *state,
                   Lookup *lookup) {
    Context *context = text->arena.context;
    *lookup =
        (Lookup){.text = text, .found = found, .state = state, .waiting = records_open(context, memory)};
    return label_reader_open(context, store, &lookup->labels);
}

static Status unknown(const Lookup *lookup, Label label, uint64_t line) {
    const Store *store = lookup->labels.store;
    const uint64_t first = store->header.first_id;
    if (label.name.at)
        return TEXT_FAIL_AT(lookup->text, line, "the graph has no vertex '%.*s'", SHOWN(label.name));
    if (!has_counted_ids(store) || !store->header.vertices)
        return TEXT_FAIL_AT(lookup->text, line, "the graph has no vertex %" PRIu64, label.id);
    return TEXT_FAIL_AT(lookup->text, line,
                        "vertex %" PRIu64 " is out of range: they go from %" PRIu64 " to %" PRIu64, label.id,
                        first, first + store->header.vertices - 1);
}

static Record record_of(Label label, uint64_t order, uint64_t value) {
    return (Record){label_key(label), order, value, label.name};
}

Status lookup_add(Lookup *lookup, Label label, uint64_t value, uint16_t tag) {
    const StoreHeader *header = &lookup->labels.store->header;
    const uint64_t line = lookup->text->line;
    if (has_counted_ids(lookup->labels.store)) {
        const uint64_t v = label.id - header->first_id;
        return v < header->vertices ? lookup->found(lookup->state, (Vertex)v, value, tag, line)
                                    : unknown(lookup, label, line);
    }
    while (lookup->next < header->vertices) {
        Label own;
        TRY(label_read(&lookup->labels, lookup->next++, &own));
        if (own.id == label.id && span_equals(own.name, label.name))
            return lookup->found(lookup->state, lookup->next - 1, value, tag, line);
    }
    return records_add(&lookup->waiting, record_of(label, line << TAG_BITS | tag, value));
}

Status lookup_add_text(Lookup *lookup, Span text, uint64_t value, uint16_t tag) {
    Label label = {0};
    if (has_names(lookup->labels.store))
        label.name = text;
    else if (parse_number(text, &label.id) != NUMBER_WHOLE)
        return unknown(lookup, (Label){.name = text}, lookup->text->line);
    return lookup_add(lookup, label, value, tag);
}

static Status match_sorted(Lookup *lookup) {
    const bool is_named = has_names(lookup->labels.store);
    char name[MAX_NAME];
    Record own = {.value = NO_VERTEX};
    for (Record record; records_next(&lookup->waiting, &record);) {
        if (record.order == STORE_ORDER) {
            own = record;
            own.text.at = memcpy(name, record.text.at, record.text.size);
        } else if (own.value != NO_VERTEX && own.key == record.key && span_equals(own.text, record.text)) {
            TRY(lookup->found(lookup->state, (Vertex)own.value, record.value, (uint16_t)record.order,
                              record.order >> TAG_BITS));
        } else {
            return unknown(lookup, is_named ? (Label){.name = record.text} : (Label){.id = record.key},
                           record.order >> TAG_BITS);
        }
    }
    return lookup->waiting.status;
}

Status lookup_finish(Lookup *lookup) {
    if (!lookup->waiting.count) return STATUS_OK;
    for (Vertex v = 0; v < lookup->labels.store->header.vertices; v++) {
        Label own;
        TRY(label_read(&lookup->labels, v, &own));
        TRY(records_add(&lookup->waiting, record_of(own, STORE_ORDER, v)));
    }
    TRY(records_sort(&lookup->waiting));
    return match_sorted(lookup);
}

void lookup_close(Lookup *lookup) {
    label_reader_close(&lookup->labels);
    records_close(&lookup->waiting);
}
