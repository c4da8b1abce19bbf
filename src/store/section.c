#include "store/section.h"

#include "base/bytes.h"
#include "store/layout.h"

#include <inttypes.h>

static const char *const SECTION_TITLES[SECTION_KINDS] = {"weights",          "ids",   "names",
                                                          "negative weights", "twins", "groups"};
static const uint64_t NO_CHUNK = UINT64_MAX;

Status section_open(Context *context, const Store *store, SectionKind kind, SectionReader *reader) {
    *reader = (SectionReader){.arena = arena_open(context), .store = store, .kind = kind, .loaded = NO_CHUNK};
    reader->chunk = ARENA_ARRAY(&reader->arena, uint8_t, SECTION_CHUNK + CHECKSUM_SIZE);
    return reader->arena.status;
}

static uint64_t chunk_offset(const SectionReader *reader, uint64_t chunk) {
    return reader->store->header.sections[reader->kind].offset + chunk * (SECTION_CHUNK + CHECKSUM_SIZE);
}

static Status damaged(const SectionReader *reader, const char *cause) {
    return FAIL(reader->arena.context, STATUS_BAD_INPUT, "%s: the %s near byte %" PRIu64 " are damaged: %s",
                reader->store->name, SECTION_TITLES[reader->kind],
                chunk_offset(reader, reader->position / SECTION_CHUNK), cause);
}

/* Loads the chunk that holds the position. */
static Status load_chunk(SectionReader *reader) {
    const Store *store = reader->store;
    const uint64_t chunk = reader->position / SECTION_CHUNK, offset = chunk_offset(reader, chunk);
    if (chunk == reader->loaded) return STATUS_OK;
    const size_t size = MIN(SECTION_CHUNK, store->header.sections[reader->kind].size - chunk * SECTION_CHUNK);
    reader->loaded = NO_CHUNK;
    TRY(file_read_at(reader->arena.context, store->fd, store->name, offset, reader->chunk,
                     size + CHECKSUM_SIZE));
    if (!is_sealed(reader->chunk, size, offset)) return damaged(reader, "a checksum does not match");
    reader->loaded = chunk;
    return STATUS_OK;
}

Status section_read(SectionReader *reader, void *bytes, size_t size) {
    if (reader->position + size > reader->store->header.sections[reader->kind].size)
        return damaged(reader, "they end early");
    for (size_t done = 0; done < size;) {
        TRY(load_chunk(reader));
        const size_t within = reader->position % SECTION_CHUNK,
                     part = MIN(size - done, SECTION_CHUNK - within);
        memcpy((uint8_t *)bytes + done, reader->chunk + within, part);
        done += part;
        reader->position += part;
    }
    return STATUS_OK;
}

static Status read_word(SectionReader *reader, Vertex v, uint64_t *word) {
    reader->position = (uint64_t)v * sizeof *word;
    TRY(load_chunk(reader));
    *word = load64(reader->chunk + reader->position % SECTION_CHUNK);
    reader->position += sizeof *word;
    return STATUS_OK;
}

Status section_id(SectionReader *reader, Vertex v, uint64_t *id) {
    return read_word(reader, v, id);
}

Status section_weight(SectionReader *reader, Vertex v, Weight *weight) {
    uint64_t word;
    TRY(read_word(reader, v, &word));
    if (word > (uint64_t)reader->store->header.total_weight) return damaged(reader, "one passes their total");
    *weight = (Weight)word;
    return STATUS_OK;
}

static Status visit_pairs(SectionReader *reader, PairVisitor *visit, void *state) {
    const StoreHeader *header = &reader->store->header;
    uint64_t next_place = 0, total = 0;
    while (reader->position < header->sections[reader->kind].size) {
        uint8_t bytes[SECTION_PAIR_SIZE];
        TRY(section_read(reader, bytes, sizeof bytes));
        const Vertex v = load32(bytes);
        const uint64_t value = load64(bytes + sizeof v);
        const bool is_twin = reader->kind == SECTION_TWINS;
        const bool is_in_range = is_twin                          ? value != v && value < header->vertices
                                 : reader->kind == SECTION_GROUPS ? value != 0
                                                                  : value <= MAX_TOTAL_WEIGHT - total;
        if (v >= header->vertices || !is_in_range) return damaged(reader, "one is out of range");
        if (!is_twin && v < next_place) return damaged(reader, "they do not ascend");
        next_place = v + 1;
        total += value;
        if (visit) TRY(visit(state, v, value));
    }
    return STATUS_OK;
}

Status section_visit_pairs(Context *context, const Store *store, SectionKind kind, PairVisitor *visit,
                           void *state) {
    if (!store_has(store, kind)) return STATUS_OK;
    SectionReader reader;
    TRY(section_open(context, store, kind, &reader));
    return arena_finish(&reader.arena, visit_pairs(&reader, visit, state));
}

void section_close(SectionReader *reader) {
    arena_close(&reader->arena);
}

/* Reads v's entry, and adds it to `state`: the weight so far, or the last id. */
static Status verify_entry(SectionReader *reader, Vertex v, uint64_t *state) {
    if (reader->kind == SECTION_WEIGHTS) {
        Weight weight;
        TRY(section_weight(reader, v, &weight));
        *state += (uint64_t)weight;
        return *state > MAX_TOTAL_WEIGHT ? damaged(reader, "they pass their total") : STATUS_OK;
    }
    if (reader->kind == SECTION_IDS) {
        const uint64_t previous = *state;
        TRY(section_id(reader, v, state));
        return v && *state <= previous ? damaged(reader, "they do not ascend") : STATUS_OK;
    }
    uint8_t bytes[256];
    TRY(section_read(reader, bytes, sizeof(uint32_t)));
    for (size_t rest = load32(bytes), part; rest; rest -= part) {
        part = MIN(rest, sizeof bytes);
        TRY(section_read(reader, bytes, part));
    }
    return STATUS_OK;
}

static Status verify_section(SectionReader *reader) {
    const StoreHeader *header = &reader->store->header;
    if (reader->kind >= SECTION_NEGATIVES) return visit_pairs(reader, NULL, NULL);
    uint64_t state = 0;
    for (Vertex v = 0; v < header->vertices; v++) TRY(verify_entry(reader, v, &state));
    if (reader->position != header->sections[reader->kind].size) return damaged(reader, "there are too many");
    if (reader->kind == SECTION_WEIGHTS && state != (uint64_t)header->total_weight)
        return damaged(reader, "they do not add up to their total");
    return STATUS_OK;
}

Status sections_verify(Context *context, const Store *store) {
    for (SectionKind kind = 0; kind < SECTION_KINDS; kind++) {
        if (!store_has(store, kind)) continue;
        SectionReader reader;
        TRY(section_open(context, store, kind, &reader));
        TRY(arena_finish(&reader.arena, verify_section(&reader)));
    }
    return STATUS_OK;
}
