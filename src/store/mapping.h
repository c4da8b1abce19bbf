/* A sliding window on a store's file. Mapping more would bound neither RSS nor the address space. */
#pragma once

#include "store/prefetch.h"
#include "store/store.h"

typedef struct {
    Context *context;
    const Store *store;
    Prefetcher prefetcher;
    uint8_t *bytes, *copy; /* `copy` holds the window if the store copies */
    uint64_t begin, end;   /* of the window in the file */
    uint64_t scan_end, prefetched;
    bool is_cold; /* this scan has met a page that was not cached */
} Mapping;

/* What an open mapping takes from the budget, at most. */
size_t mapping_bytes(void);

Status mapping_open(Arena *arena, const Store *store, Mapping *mapping);

/* Announces a scan that should end at about this offset. Nothing past it is prefetched. */
void mapping_plan(Mapping *mapping, uint64_t scan_end);

/* Makes `size` bytes readable, at most one block's worth, until the next call. */
Status mapping_view(Mapping *mapping, uint64_t offset, size_t size, const uint8_t **bytes);

void mapping_close(Mapping *mapping);
