#include "solve/constraints.h"

#include "store/scanner.h"

typedef struct {
    Scanner *scanner;
    Vertex vertices;
    const Bits *required;
    Bits *allowed;
    Vertex *conflict;
} Narrowing;

/* Forbids u on account of the required vertex v. */
static void forbid(const Narrowing *narrowing, Vertex v, Vertex u) {
    bits_remove(narrowing->allowed, u);
    if (!bits_has(narrowing->required, u) || narrowing->conflict[0] != NO_VERTEX) return;
    narrowing->conflict[0] = v;
    narrowing->conflict[1] = u;
}

static void forbid_neighbours(const Narrowing *narrowing, Vertex v) {
    for (Piece piece; scanner_piece(narrowing->scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) forbid(narrowing, v, piece.at[i]);
}

static void forbid_range(const Narrowing *narrowing, Vertex v, VertexRange range) {
    FOR_BITS (u, narrowing->allowed, range.begin, range.end)
        if (u != v) forbid(narrowing, v, u);
}

static void forbid_non_neighbours(const Narrowing *narrowing, Vertex v) {
    Vertex gap = 0;
    for (Piece piece; scanner_piece(narrowing->scanner, &piece);)
        for (Vertex i = 0; i < piece.size; i++) {
            forbid_range(narrowing, v, (VertexRange){gap, piece.at[i]});
            gap = piece.at[i] + 1;
        }
    forbid_range(narrowing, v, (VertexRange){gap, narrowing->vertices});
}

Status constraints_narrow(Context *context, const Store *store, bool is_clique, const Bits *required,
                          Bits *allowed, Vertex conflict[2]) {
    conflict[0] = conflict[1] = NO_VERTEX;
    Narrowing narrowing = {NULL, store->header.vertices, required, allowed, conflict};
    TRY(scanner_open(context, store, &narrowing.scanner));
    scanner_seek(narrowing.scanner, store_all(store), required);
    Status status = STATUS_OK;
    for (Vertex v; status == STATUS_OK && conflict[0] == NO_VERTEX && scanner_next(narrowing.scanner, &v);) {
        (is_clique ? forbid_non_neighbours : forbid_neighbours)(&narrowing, v);
        status = context_poll(context);
    }
    if (status == STATUS_OK) status = scanner_status(narrowing.scanner);
    scanner_close(narrowing.scanner);
    return status;
}
