#include "store/layout.h"

#include "base/bytes.h"

#include <inttypes.h>
#include <xxhash.h>

static const uint8_t MAGIC[STORE_MAGIC_SIZE] = {0x89, 'M', 'C', 'S', 'R', '\r', '\n', 0x1A};

enum { PLAIN_VERSION = 1, LAST_VERSION = 3, SECTIONS_AT = 80, TRAILER_SECTIONS_AT = 8, PLACE_SIZE = 16 };

/* The first kind of section that each version lacks. */
static const SectionKind SECTIONS_END[LAST_VERSION + 1] = {0, SECTION_NEGATIVES, SECTION_GROUPS,
                                                           SECTION_KINDS};

/* A file is written in the earliest version that can hold it, so that most releases read it. */
static uint32_t version_needed(const StoreHeader *header) {
    uint32_t version = PLAIN_VERSION + (header->weight_exponent != 0);
    for (SectionKind kind = 0; kind < SECTION_KINDS; kind++)
        while (header->sections[kind].offset && kind >= SECTIONS_END[version]) version++;
    return version;
}

static size_t trailer_size_in(uint32_t version) {
    const size_t places = SECTIONS_END[version] - SECTION_NEGATIVES;
    return places ? TRAILER_SECTIONS_AT + places * PLACE_SIZE + CHECKSUM_SIZE : 0;
}

size_t trailer_size(const StoreHeader *header) {
    return trailer_size_in(version_needed(header));
}

bool store_has_magic(const uint8_t *bytes, size_t size) {
    if (size < STORE_MAGIC_SIZE) return size > 1 && memcmp(bytes, MAGIC, size) == 0;
    unsigned differences = 0;
    for (size_t i = 0; i < STORE_MAGIC_SIZE; i++) differences += bytes[i] != MAGIC[i];
    return differences <= 1;
}

void seal(uint8_t *bytes, size_t size, uint64_t offset) {
    store64(bytes + size, XXH3_64bits_withSeed(bytes, size, offset));
}

bool is_sealed(const uint8_t *bytes, size_t size, uint64_t offset) {
    return load64(bytes + size) == XXH3_64bits_withSeed(bytes, size, offset);
}

static void encode_places(const StoreHeader *header, SectionKind first, SectionKind end, uint8_t *bytes) {
    for (SectionKind kind = first; kind < end; kind++, bytes += PLACE_SIZE) {
        store64(bytes, header->sections[kind].offset);
        store64(bytes + 8, header->sections[kind].size);
    }
}

static void decode_places(const uint8_t *bytes, SectionKind first, SectionKind end, StoreHeader *header) {
    for (SectionKind kind = first; kind < end; kind++, bytes += PLACE_SIZE)
        header->sections[kind] = (SectionPlace){load64(bytes), load64(bytes + 8)};
}

void trailer_encode(const StoreHeader *header, uint8_t bytes[HEADER_SIZE]) {
    store64(bytes, (uint32_t)header->weight_exponent);
    encode_places(header, SECTION_NEGATIVES, SECTIONS_END[version_needed(header)],
                  bytes + TRAILER_SECTIONS_AT);
    seal(bytes, trailer_size(header) - CHECKSUM_SIZE, header->bytes);
}

void header_encode(const StoreHeader *header, uint8_t bytes[HEADER_SIZE]) {
    memcpy(bytes, MAGIC, sizeof MAGIC);
    store32(bytes + 8, version_needed(header));
    store32(bytes + 12, header->vertices);
    store32(bytes + 16, header->max_degree);
    store32(bytes + 20, header->index_entries);
    store64(bytes + 24, header->arcs);
    store64(bytes + 32, header->self_loops);
    store64(bytes + 40, header->first_id);
    store64(bytes + 48, (uint64_t)header->total_weight);
    store64(bytes + 56, header->fingerprint);
    store64(bytes + 64, header->bytes);
    store64(bytes + 72, header->blocks_end);
    encode_places(header, SECTION_WEIGHTS, SECTION_NEGATIVES, bytes + SECTIONS_AT);
    seal(bytes, HEADER_SIZE - CHECKSUM_SIZE, 0);
}

static bool section_size_fits(const StoreHeader *header, SectionKind kind) {
    const uint64_t size = header->sections[kind].size, vertices = header->vertices;
    if (size > header->bytes) return false;
    if (kind >= SECTION_NEGATIVES)
        return size % SECTION_PAIR_SIZE == 0 && size / SECTION_PAIR_SIZE <= vertices;
    return kind == SECTION_NAMES ? size >= 4 * vertices : size == 8 * vertices;
}

/* The parts must add up to the file, so that no byte is outside a checksum. */
static bool parts_fit(const StoreHeader *header) {
    if (header->blocks_end < HEADER_SIZE || header->blocks_end > header->bytes) return false;
    const uint64_t index_end = header->blocks_end + index_stored_size(header);
    uint64_t total = index_end + trailer_size(header);
    for (SectionKind kind = 0; kind < SECTION_KINDS; kind++) {
        const SectionPlace place = header->sections[kind];
        if (!place.offset && !place.size) continue;
        if (!section_size_fits(header, kind)) return false;
        const uint64_t stored = place.size + (place.size + SECTION_CHUNK - 1) / SECTION_CHUNK * CHECKSUM_SIZE;
        if (place.offset < index_end || place.offset > header->bytes || stored > header->bytes - place.offset)
            return false;
        total += stored;
    }
    return total == header->bytes;
}

static bool counts_fit(const StoreHeader *header) {
    return header->vertices <= MAX_VERTICES && header->max_degree < MAX(header->vertices, 1) &&
           header->arcs % 2 == 0 && header->arcs <= (ArcCount)header->vertices * header->max_degree &&
           header->index_entries >= 1 && header->index_entries <= INDEX_CAPACITY &&
           header->total_weight >= 0 && header->total_weight <= MAX_TOTAL_WEIGHT &&
           header->weight_exponent >= -MAX_WEIGHT_EXPONENT &&
           header->weight_exponent <= MAX_WEIGHT_EXPONENT &&
           (header->sections[SECTION_WEIGHTS].offset || !header->sections[SECTION_NEGATIVES].offset);
}

static Status read_trailer(Context *context, int fd, const char *name, uint32_t version,
                           StoreHeader *header) {
    uint8_t bytes[HEADER_SIZE];
    const size_t size = trailer_size_in(version);
    const uint64_t offset = header->bytes - size;
    TRY(file_read_at(context, fd, name, offset, bytes, size));
    if (!is_sealed(bytes, size - CHECKSUM_SIZE, offset))
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: the trailer at byte %" PRIu64 " is damaged: its checksum does not match", name,
                    offset);
    header->weight_exponent = (int32_t)load32(bytes);
    decode_places(bytes + TRAILER_SECTIONS_AT, SECTION_NEGATIVES, SECTIONS_END[version], header);
    return STATUS_OK;
}

Status header_read(Context *context, int fd, const char *name, uint64_t file_size, StoreHeader *header) {
    uint8_t bytes[HEADER_SIZE];
    TRY(file_read_at(context, fd, name, 0, bytes, sizeof bytes));
    const uint32_t version = load32(bytes + 8);
    if (!store_has_magic(bytes, HEADER_SIZE))
        return FAIL(context, STATUS_BAD_INPUT, "%s: not a .mcsr file", name);
    if (version < PLAIN_VERSION || version > LAST_VERSION)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: byte 8: format version %" PRIu32
                    ", but this release reads versions up to %d; the file is newer or damaged",
                    name, version, LAST_VERSION);
    if (!is_sealed(bytes, HEADER_SIZE - CHECKSUM_SIZE, 0))
        return FAIL(context, STATUS_BAD_INPUT, "%s: the header is damaged: its checksum does not match",
                    name);
    *header = (StoreHeader){.vertices = load32(bytes + 12),
                            .max_degree = load32(bytes + 16),
                            .index_entries = load32(bytes + 20),
                            .arcs = load64(bytes + 24),
                            .self_loops = load64(bytes + 32),
                            .first_id = load64(bytes + 40),
                            .total_weight = (Weight)load64(bytes + 48),
                            .fingerprint = load64(bytes + 56),
                            .bytes = load64(bytes + 64),
                            .blocks_end = load64(bytes + 72)};
    decode_places(bytes + SECTIONS_AT, SECTION_WEIGHTS, SECTION_NEGATIVES, header);
    if (header->bytes != file_size)
        return FAIL(context, STATUS_BAD_INPUT,
                    "%s: %s: it has %" PRIu64 " bytes, and its header says %" PRIu64, name,
                    file_size < header->bytes ? "truncated" : "too long", file_size, header->bytes);
    if (version > PLAIN_VERSION) TRY(read_trailer(context, fd, name, version, header));
    if (!counts_fit(header) || !parts_fit(header))
        return FAIL(context, STATUS_BAD_INPUT, "%s: the header is damaged: its fields contradict each other",
                    name);
    return STATUS_OK;
}
