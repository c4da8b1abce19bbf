/* Reads a dump as a ListReader. Successors ascend, and may include the vertex itself. */
#pragma once

#include "sort/lists.h"
#include "webgraph/parser.h"

/* Cuts all over a dump, so that a decoder can seek. While they are being found, entry i is a cut from bit
 * i * spacing up to the next entry's, or zero. Later they ascend, and one more entry marks the end. */
typedef struct {
    BvCut *cuts;
    size_t count;
    uint64_t spacing;
} BvIndex;

typedef struct {
    ListReader lists;
    Context *context;
    const BvDump *dump;
    const BvIndex *index;
    BvParser parser;
    BvCut end;
    size_t given;       /* how much of the latest list */
    const char *defect; /* of the next list; its message is left to the caller, unless the decoder can seek */
    Work next_poll;

    /* While the index is being filled. */
    uint64_t next_entry_bit, reported_bit;
    bool has_candidate;
} BvDecoder;

/* The most that a decoder takes from the budget, whatever the dump. */
size_t bv_decoder_bytes(void);

/* A decoder for the first reading of the lists between two cuts, which cannot seek. Unless the index is
 * NULL, it fills the entries after that of `begin`, and advances the monitor by the bytes that it reads.
 * Close it even if opening fails. */
Status bv_decoder_open(Arena *arena, const BvDump *dump, BvCut begin, BvCut end, const BvIndex *index,
                       BvDecoder *decoder);
void bv_decoder_close(BvDecoder *decoder);

/* Fails with the message for the decoder's defect. */
Status bv_report_defect(const BvDecoder *decoder);

/* A dump that has been checked and indexed, as a source of lists. */
typedef struct {
    ListSource source;
    const BvDump *dump;
    BvIndex index;
} BvSource;

BvSource bv_source(const BvDump *dump, BvIndex index);
