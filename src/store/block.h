/* A block: the lists of consecutive vertices, or one piece of a long list, coded, compressed and checksummed.
 */
#pragma once

#include "store/vbyte.h"

enum {
    BLOCK_LISTS = 4096,
    BLOCK_ARCS = 16384,
    BLOCK_HEADER_SIZE = 32,
    /* Degrees and heads, then gaps; each value takes at most 4 bytes and each list a part-used control byte.
     */
    BLOCK_PAYLOAD_CAPACITY = (2 * BLOCK_LISTS + BLOCK_ARCS) / 4 * 17 + BLOCK_LISTS,
    BLOCK_CAPACITY = BLOCK_HEADER_SIZE + BLOCK_PAYLOAD_CAPACITY
};

/* A block with either flag holds one piece of a list that is longer than BLOCK_ARCS. */
enum { BLOCK_CONTINUES = 1, BLOCK_CONTINUED = 2 };

typedef struct {
    Vertex first, lists;
    uint32_t arcs, stored_size, raw_size, flags;
} BlockHeader;

/* False if the fields are impossible. */
bool block_parse_header(const uint8_t *block, BlockHeader *header);
bool block_checksum_matches(const uint8_t *block, const BlockHeader *header);

typedef struct {
    uint8_t raw[BLOCK_PAYLOAD_CAPACITY + VBYTE_SLACK];
    uint32_t head_sums[BLOCK_LISTS + 1];
    uint64_t lz4_state[2056];
    size_t plain_blocks; /* how many in a row have gone uncompressed */
} BlockPacker;

/* List i is arcs[starts[i]] up to arcs[starts[i + 1]], and starts[0] is 0. The header's sizes are ignored.
 * Writes at most BLOCK_CAPACITY bytes, and returns how many. */
size_t block_pack(BlockPacker *packer, BlockHeader header, const uint32_t *starts, const Vertex *arcs,
                  uint8_t *block);

/* A decompressed block, in which any list can be decoded without those before it. */
typedef struct {
    uint8_t raw[BLOCK_PAYLOAD_CAPACITY + 2 * VBYTE_SLACK];
    uint32_t starts[BLOCK_LISTS + 1 + VBYTE_SLACK / 4];
    Vertex heads[BLOCK_LISTS + 1 + VBYTE_SLACK / 4];
    struct {
        uint16_t controls, gaps;
    } before[BLOCK_LISTS];
    uint32_t extra_before_word[(BLOCK_ARCS / 4 + BLOCK_LISTS) / 8 + 1];
    const uint8_t *control, *data;
    VbyteDecoder *decode;
} OpenBlock;

/* Set open->decode first. False if the payload is malformed. */
bool block_unpack(const uint8_t *block, const BlockHeader *header, OpenBlock *open);

static inline Vertex block_degree(const OpenBlock *open, Vertex list) {
    return open->starts[list + 1] - open->starts[list];
}

/* Decodes a list that is not empty into `neighbours`, with VBYTE_SLACK. False if an id passes `most`. */
bool block_decode_list(const OpenBlock *open, Vertex list, Vertex most, Vertex *neighbours);

/* How many lists in a row, up to `most`, repeat the one before them, from this one on. It is not empty. */
Vertex block_count_repeats(const OpenBlock *open, Vertex list, Vertex most);
