/* Where the bytes of a .mcsr lie, outside its blocks. Shared by the writer and the readers. */
#pragma once

#include "store/store.h"

enum {
    HEADER_SIZE = 136,
    SECTION_PAIR_SIZE = 12,
    MAX_WEIGHT_EXPONENT = 400,
    INDEX_ENTRY_SIZE = 20,
    INDEX_CAPACITY = 16384,
    CHECKSUM_SIZE = 8,
    SECTION_CHUNK = 32768
};

/* 0 if the file needs none. A trailer is never longer than the header. */
size_t trailer_size(const StoreHeader *header);

void header_encode(const StoreHeader *header, uint8_t bytes[HEADER_SIZE]);

/* For a trailer that follows the header's `bytes`. */
void trailer_encode(const StoreHeader *header, uint8_t bytes[HEADER_SIZE]);

/* Reads the header and any trailer, and checks them against themselves and the size of the file. */
Status header_read(Context *context, int fd, const char *name, uint64_t file_size, StoreHeader *header);

/* The index and each chunk of a section are followed by a checksum, which also depends on their place. */
void seal(uint8_t *bytes, size_t size, uint64_t offset);
bool is_sealed(const uint8_t *bytes, size_t size, uint64_t offset);

static inline uint64_t index_stored_size(const StoreHeader *header) {
    return (uint64_t)header->index_entries * INDEX_ENTRY_SIZE + CHECKSUM_SIZE;
}
