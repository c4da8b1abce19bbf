/* An append-only log of bytes and small numbers, which moves to scratch once it outgrows its buffer. */
#pragma once

#include "base/bytes.h"
#include "base/file.h"
#include "base/memory.h"

enum {
    SPOOL_BUFFER = 60 * 1024,
    SPOOL_BYTES = 64 * 1024, /* what a spool takes from the budget */
    SPOOL_VIEW = 32 * 1024,
    PAIR_CAPACITY = 17 /* a byte of lengths, then two numbers without their leading zero bytes */
};

typedef struct {
    Arena arena;
    Scratch scratch;
    uint8_t *buffer; /* the bytes after those in scratch */
    size_t buffered;
} Spool;

Status spool_open(Context *context, Spool *spool);
Status spool_flush(Spool *spool);
Status spool_write(Spool *spool, const void *bytes, size_t size);
Status spool_read_at(const Spool *spool, uint64_t offset, void *bytes, size_t size);

/* Harmless on a zeroed or closed spool. */
void spool_close(Spool *spool);

static inline uint64_t spool_size(const Spool *spool) {
    return spool->scratch.size + spool->buffered;
}

static inline unsigned significant_bytes(uint64_t number) {
    return (71 - (unsigned)__builtin_clzll(number | 1)) / 8;
}

static inline Status spool_put_pair(Spool *spool, uint64_t first, uint64_t second) {
    if (spool->buffered > SPOOL_BUFFER - PAIR_CAPACITY) TRY(spool_flush(spool));
    const unsigned first_size = significant_bytes(first), second_size = significant_bytes(second);
    uint8_t *at = spool->buffer + spool->buffered;
    spool->buffered += 1 + first_size + second_size;
    at[0] = (uint8_t)(first_size << 4 | second_size);
    store64(at + 1, first);
    store64(at + 1 + first_size, second);
    return STATUS_OK;
}

typedef struct {
    const Spool *spool;
    uint64_t next, end; /* the range that is not yet in the buffer */
    size_t at, filled;
    uint8_t buffer[SPOOL_VIEW + PAIR_CAPACITY];
} SpoolReader;

void spool_reader_start(SpoolReader *reader, const Spool *spool, uint64_t begin, uint64_t end);
Status spool_reader_refill(SpoolReader *reader);

static inline bool spool_reader_has_more(const SpoolReader *reader) {
    return reader->at < reader->filled || reader->next < reader->end;
}

/* The next `size` bytes, at most SPOOL_VIEW, valid until the reader's next call. */
static inline Status spool_view(SpoolReader *reader, size_t size, const char **bytes) {
    if (reader->filled - reader->at < size) TRY(spool_reader_refill(reader));
    *bytes = (const char *)reader->buffer + reader->at;
    reader->at += size;
    return STATUS_OK;
}

static inline Status spool_get_pair(SpoolReader *reader, uint64_t *first, uint64_t *second) {
    static const uint64_t MASKS[16] = {
        0, 0xFF, 0xFFFF, 0xFFFFFF, 0xFFFFFFFF, 0xFFFFFFFFFF, 0xFFFFFFFFFFFF, 0xFFFFFFFFFFFFFF, UINT64_MAX};
    if (reader->filled - reader->at < PAIR_CAPACITY) TRY(spool_reader_refill(reader));
    const uint8_t *at = reader->buffer + reader->at;
    const unsigned first_size = at[0] >> 4, second_size = at[0] & 15U;
    reader->at += 1 + first_size + second_size;
    *first = load64(at + 1) & MASKS[first_size];
    *second = load64(at + 1 + first_size) & MASKS[second_size];
    return STATUS_OK;
}
