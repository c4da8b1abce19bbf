#include "ids/labels.h"

#include <inttypes.h>
#include <xxhash.h>

const char *const SIDE_PREFIXES[2] = {"left:", "right:"};

Status label_reader_open(Context *context, const Store *store, LabelReader *reader) {
    *reader = (LabelReader){.store = store};
    if (has_counted_ids(store)) return STATUS_OK;
    return section_open(context, store, has_names(store) ? SECTION_NAMES : SECTION_IDS, &reader->section);
}

static Status read_next_name(LabelReader *reader) {
    uint8_t size[sizeof(uint32_t)];
    TRY(section_read(&reader->section, size, sizeof size));
    reader->name_size = load32(size);
    if (reader->name_size > MAX_NAME)
        return FAIL(reader->section.arena.context, STATUS_BAD_INPUT,
                    "%s: vertex %" PRIu32 ": its name is longer than the limit of %d bytes",
                    reader->store->name, reader->names_read, MAX_NAME);
    reader->names_read++;
    return section_read(&reader->section, reader->name, reader->name_size);
}

Status label_read(LabelReader *reader, Vertex v, Label *label) {
    *label = (Label){.id = reader->store->header.first_id + v};
    if (has_counted_ids(reader->store)) return STATUS_OK;
    if (!has_names(reader->store)) return section_id(&reader->section, v, &label->id);
    if (v + 1 < reader->names_read) reader->section.position = reader->names_read = 0;
    while (reader->names_read <= v) TRY(read_next_name(reader));
    *label = (Label){.name = {reader->name, reader->name_size}};
    return STATUS_OK;
}

void label_reader_close(LabelReader *reader) {
    section_close(&reader->section);
}

uint64_t label_key(Label label) {
    return label.name.at ? XXH3_64bits(label.name.at, label.name.size) : label.id;
}

Status write_name(StoreWriter *writer, Span name) {
    uint8_t size[sizeof(uint32_t)];
    store32(size, (uint32_t)name.size);
    TRY(writer_add_bytes(writer, SECTION_NAMES, size, sizeof size));
    return writer_add_bytes(writer, SECTION_NAMES, name.at, name.size);
}
