/* Checksums catch damage, but not a faulty writer. An audit confirms what the algorithms rely on: that lists
 * ascend, have no loops, and, by a hash in which each arc cancels its reverse, are symmetric. */
#pragma once

#include "store/scanner.h"

typedef struct {
    uint64_t imbalance; /* sums to 0 over a symmetric graph */
    bool is_disordered;
} Audit;

/* `previous` is the last neighbour in v's earlier pieces, or NO_VERTEX. */
void audit_piece(Audit *audit, Vertex v, Vertex previous, Piece piece);

static inline void audit_add(Audit *total, Audit part) {
    total->imbalance += part.imbalance;
    total->is_disordered |= part.is_disordered;
}

static inline Status audit_verdict(Context *context, const Store *store, Audit audit) {
    if (!audit.is_disordered && !audit.imbalance) return STATUS_OK;
    return FAIL(context, STATUS_BAD_INPUT, "%s: not a simple undirected graph: %s", store->name,
                audit.is_disordered ? "a list has a loop or does not ascend" : "an arc lacks its reverse");
}
