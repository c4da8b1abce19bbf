#include "store/block.h"

#include "base/bytes.h"
#include "store/layout.h"

#include <lz4.h>
#include <xxhash.h>

_Static_assert(sizeof(((BlockPacker *)NULL)->lz4_state) >= sizeof(LZ4_stream_t), "LZ4's state must fit");

bool block_parse_header(const uint8_t *block, BlockHeader *header) {
    *header = (BlockHeader){.first = load32(block + 8),
                            .lists = load32(block + 12),
                            .arcs = load32(block + 16),
                            .stored_size = load32(block + 20),
                            .raw_size = load32(block + 24),
                            .flags = load32(block + 28)};
    return header->lists >= 1 && header->lists <= (header->flags ? 1 : BLOCK_LISTS) && header->arcs >= 1 &&
           header->arcs <= BLOCK_ARCS && header->stored_size <= header->raw_size &&
           header->raw_size <= BLOCK_PAYLOAD_CAPACITY && header->flags <= (BLOCK_CONTINUES | BLOCK_CONTINUED);
}

static uint64_t checksum(const uint8_t *block, const BlockHeader *header) {
    return XXH3_64bits(block + CHECKSUM_SIZE, BLOCK_HEADER_SIZE - CHECKSUM_SIZE + header->stored_size);
}

bool block_checksum_matches(const uint8_t *block, const BlockHeader *header) {
    return load64(block) == checksum(block, header);
}

static uint32_t zigzag(uint32_t difference) {
    return difference << 1 ^ (0 - (difference >> 31));
}

static uint32_t unzigzag(uint32_t code) {
    return code >> 1 ^ (0 - (code & 1));
}

static uint8_t *put_stream(uint8_t *at, const uint32_t *sums, size_t count) {
    return vbyte_encode(sums, count, at, at + vbyte_control_size(count));
}

/* Each list starts a control byte, so that equal lists are equal bytes for LZ4, and can be skipped. */
static uint8_t *put_lists(BlockPacker *packer, const BlockHeader *header, const uint32_t *starts,
                          const Vertex *arcs) {
    size_t controls = 0;
    Vertex previous = header->first;
    packer->head_sums[0] = 0;
    for (Vertex i = 0; i < header->lists; i++) {
        const Vertex degree = starts[i + 1] - starts[i], head = degree ? arcs[starts[i]] : previous;
        packer->head_sums[i + 1] = packer->head_sums[i] + zigzag(head - previous);
        previous = head;
        controls += (degree + 2) / 4;
    }
    uint8_t *control =
        put_stream(put_stream(packer->raw, starts, header->lists), packer->head_sums, header->lists);
    uint8_t *data = control + controls;
    for (Vertex i = 0; i < header->lists; i++) {
        const Vertex degree = starts[i + 1] - starts[i];
        if (degree > 1) data = vbyte_encode(arcs + starts[i], degree - 1, control, data);
        control += (degree + 2) / 4;
    }
    return data;
}

/* Returns the compressed size, or 0. A saving under a sixteenth does not pay for decompressing. Where a row
 * of blocks has had none, only some are tried. */
static int compress(BlockPacker *packer, int size, char *payload) {
    enum { TRIAL_PERIOD = 4 };
    const bool is_tried = packer->plain_blocks < TRIAL_PERIOD || packer->plain_blocks % TRIAL_PERIOD == 0;
    const int compressed = is_tried ? LZ4_compress_fast_extState(packer->lz4_state, (const char *)packer->raw,
                                                                 payload, size, size - size / 16 - 1, 1)
                                    : 0;
    packer->plain_blocks = compressed ? 0 : packer->plain_blocks + 1;
    return compressed;
}

size_t block_pack(BlockPacker *packer, BlockHeader header, const uint32_t *starts, const Vertex *arcs,
                  uint8_t *block) {
    header.raw_size = (uint32_t)(put_lists(packer, &header, starts, arcs) - packer->raw);
    char *payload = (char *)block + BLOCK_HEADER_SIZE;
    const int compressed = compress(packer, (int)header.raw_size, payload);
    if (!compressed) memcpy(payload, packer->raw, header.raw_size);
    header.stored_size = compressed ? (uint32_t)compressed : header.raw_size;
    const uint32_t fields[] = {header.first,       header.lists,    header.arcs,
                               header.stored_size, header.raw_size, header.flags};
    for (size_t i = 0; i < COUNT_OF(fields); i++) store32(block + CHECKSUM_SIZE + 4 * i, fields[i]);
    store64(block, checksum(block, &header));
    return BLOCK_HEADER_SIZE + header.stored_size;
}

static uint32_t extra_bytes_in(const uint8_t *word, size_t controls) {
    return vbyte_extra_bytes(load64(word) & (((uint64_t)1 << 8 * controls) - 1));
}

/* Sums the control stream's fields, and notes the sum before each word in open->extra_before_word. */
static uint32_t index_controls(OpenBlock *open, const uint8_t *control, size_t size) {
    uint32_t extra = 0;
    for (size_t word = 0; word < size / 8; word++) {
        open->extra_before_word[word] = extra;
        extra += vbyte_extra_bytes(load64(control + 8 * word));
    }
    open->extra_before_word[size / 8] = extra;
    return extra + extra_bytes_in(control + size / 8 * 8, size % 8);
}

/* Returns the stream's end. The buffer holds any two such streams, so the caller checks sizes only once. */
static const uint8_t *get_stream(OpenBlock *open, const uint8_t *at, size_t count, uint32_t *sums) {
    const size_t controls = vbyte_control_size(count);
    sums[0] = 0;
    open->decode(at, at + controls, count, UINT32_MAX, sums);
    return at + controls + count + index_controls(open, at, controls);
}

static bool decompress(const uint8_t *block, const BlockHeader *header, uint8_t *raw) {
    const char *payload = (const char *)block + BLOCK_HEADER_SIZE;
    const int size = (int)header->raw_size;
    if (header->stored_size < header->raw_size)
        return LZ4_decompress_safe(payload, (char *)raw, (int)header->stored_size, size) == size;
    memcpy(raw, payload, header->raw_size);
    return true;
}

bool block_unpack(const uint8_t *block, const BlockHeader *header, OpenBlock *open) {
    if (!decompress(block, header, open->raw)) return false;
    const uint8_t *heads = get_stream(open, open->raw, header->lists, open->starts);
    open->control = get_stream(open, heads, header->lists, open->heads);
    uint64_t arcs = 0;
    uint32_t controls = 0, gaps = 0;
    Vertex head = header->first;
    for (Vertex i = 0; i < header->lists; i++) {
        const Vertex degree = block_degree(open, i);
        open->heads[i] = head += unzigzag(open->heads[i + 1] - open->heads[i]);
        open->before[i].controls = (uint16_t)controls;
        open->before[i].gaps = (uint16_t)gaps;
        controls += (degree + 2) / 4;
        gaps += degree - (degree > 0);
        arcs += degree;
    }
    if (arcs != header->arcs) return false;
    open->data = open->control + controls;
    return (size_t)(open->data - open->raw) + gaps + index_controls(open, open->control, controls) ==
           header->raw_size;
}

static const uint8_t *gap_data(const OpenBlock *open, size_t control, size_t gaps) {
    return open->data + gaps + open->extra_before_word[control / 8] +
           extra_bytes_in(open->control + control / 8 * 8, control % 8);
}

bool block_decode_list(const OpenBlock *open, Vertex list, Vertex most, Vertex *neighbours) {
    const size_t control = open->before[list].controls;
    neighbours[0] = open->heads[list];
    return open->decode(open->control + control, gap_data(open, control, open->before[list].gaps),
                        block_degree(open, list) - 1, most, neighbours);
}

static bool starts_alike(const OpenBlock *open, Vertex list, Vertex other) {
    return open->heads[list] == open->heads[other] && block_degree(open, list) == block_degree(open, other);
}

/* Equal lists are equal bytes. */
Vertex block_count_repeats(const OpenBlock *open, Vertex list, Vertex most) {
    if (!most || !starts_alike(open, list, list + 1)) return 0;
    const size_t first = open->before[list].controls, controls = open->before[list + 1].controls - first;
    const uint8_t *control = open->control + first, *data = gap_data(open, first, open->before[list].gaps);
    const size_t size = (size_t)(gap_data(open, first + controls, open->before[list + 1].gaps) - data);
    Vertex copy = 1;
    while (copy <= most && starts_alike(open, list, list + copy) &&
           memcmp(control, control + copy * controls, controls) == 0 &&
           memcmp(data, data + copy * size, size) == 0)
        copy++;
    return copy - 1;
}
