/* Passes over a store on all threads, each with a scanner of its own. */
#pragma once

#include "store/scanner.h"

typedef struct {
    Context *context;
    const Store *store;
    unsigned workers;
    Scanner *scanners[MAX_THREADS];
} ScannerPool;

Status scanner_pool_open(Context *context, const Store *store, ScannerPool *pool);

/* Turns every scanner to another store, or with NULL to none. */
void scanner_pool_attach(ScannerPool *pool, const Store *store);

/* Harmless on a zeroed or closed pool. */
void scanner_pool_close(ScannerPool *pool);

/* A stretch of a pass, with its scanner in place. Parts share no word of a bit set. */
typedef struct {
    Scanner *scanner;
    VertexRange range;
    size_t number;
    unsigned worker;
} PassPart;

typedef Status PartJob(void *state, const PassPart *part);

enum { MAX_PARTS = 1024 };

/* How many parts a pass has. It depends only on the store and the number of threads. */
size_t pass_parts(const ScannerPool *pool);

/* Runs the job on every part, visiting the `wanted` vertices, or all if that is NULL. It shows progress but
 * does not stop on request: a valid answer may need it. */
Status pass_run(ScannerPool *pool, const Bits *wanted, PartJob *job, void *state);

/* The current vertex's list, which may be empty but is no longer than PIECE_CAPACITY. */
static inline Piece whole_list(Scanner *scanner) {
    Piece list;
    return scanner_piece(scanner, &list) ? list : (Piece){0};
}

/* How many of the piece's vertices are in `set`. Counting may stop at `enough`, or a little past it. */
static inline Vertex piece_count_in(Piece piece, const Bits *set, Vertex enough) {
    Vertex count = 0, i = 0;
    for (; i + 4 <= piece.size && count < enough; i += 4)
#pragma GCC unroll 4
        for (Vertex lane = 0; lane < 4; lane++) count += bits_has(set, piece.at[i + lane]);
    for (; i < piece.size && count < enough; i++) count += bits_has(set, piece.at[i]);
    return count;
}

/* Copies the piece's vertices that are in `set`, and returns their number. They are marked first and stored
 * after, so that no load waits for a store whose place is not known. */
static inline Vertex piece_copy_in(Piece piece, const Bits *set, Vertex *copy) {
    Vertex count = 0;
    for (Vertex first = 0; first < piece.size; first += WORD_BITS) {
        const Vertex *at = piece.at + first;
        Bits marks = 0;
        for (Vertex i = MIN(piece.size - first, WORD_BITS); i--;) marks = 2 * marks + bits_has(set, at[i]);
        for (; marks; marks &= marks - 1) copy[count++] = at[__builtin_ctzll(marks)];
    }
    return count;
}

/* The piece from its first vertex that is in `set`; empty if none is. */
static inline Piece piece_from_first_in(Piece piece, const Bits *set) {
    const Vertex *at = piece.at;
    Vertex size = piece.size;
    for (; size >= 4; at += 4, size -= 4) {
        Bits found = 0;
#pragma GCC unroll 4
        for (Vertex lane = 0; lane < 4; lane++) found |= set[at[lane] / WORD_BITS] >> at[lane] % WORD_BITS;
        if (found & 1) break;
    }
    for (; size && !bits_has(set, *at); size--) at++;
    return (Piece){at, size};
}

static inline bool has_neighbour_in(Scanner *scanner, const Bits *set) {
    for (Piece piece; scanner_piece(scanner, &piece);)
        if (piece_from_first_in(piece, set).size) return true;
    return false;
}

/* piece_count_in for the current vertex's whole list. */
static inline Vertex count_neighbours_in(Scanner *scanner, const Bits *set, Vertex enough) {
    Vertex count = 0;
    for (Piece piece; count < enough && scanner_piece(scanner, &piece);)
        count += piece_count_in(piece, set, enough - count);
    return count;
}
