/* Reads lists in vertex order, in constant memory. A scanner belongs to one thread at a time.
 *
 *     scanner_seek(scanner, range, NULL);
 *     for (Vertex v; scanner_next(scanner, &v);)
 *         for (Piece piece; scanner_piece(scanner, &piece);) use(v, piece.at, piece.size);
 *     TRY(scanner_status(scanner));
 *
 * Lists that are not asked for are not decoded. A failure ends both loops and stays in the status. */
#pragma once

#include "base/bits.h"
#include "store/store.h"

/* The most that one piece holds. A list up to this long always comes as one piece. */
enum { PIECE_CAPACITY = 16384 };

/* Ascending neighbours, valid until the scanner's next call. */
typedef struct {
    const Vertex *at;
    Vertex size;
} Piece;

typedef struct Scanner Scanner;

/* What each open scanner takes from the budget, at most. */
size_t scanner_bytes(void);

Status scanner_open(Context *context, const Store *store, Scanner **scanner);
void scanner_close(Scanner *scanner);

/* Turns to another store, or with NULL to none. A store must stay open while a scanner is on it. */
void scanner_attach(Scanner *scanner, const Store *store);

/* Starts on `range`. If `wanted` is not NULL, only its members are visited, as it stands at each step, and
 * only the parts of the file that hold them are read. Reading may begin at once. */
void scanner_seek(Scanner *scanner, VertexRange range, const Bits *wanted);

/* Says that the next seek will be to this later range, with the same `wanted`, so that reading can run on. */
void scanner_expect(Scanner *scanner, VertexRange range);

/* Moves to the next vertex; false at the end of the range. */
bool scanner_next(Scanner *scanner, Vertex *vertex);

/* The current vertex's degree, or PIECE_CAPACITY + 1 if it is higher than PIECE_CAPACITY. */
Vertex scanner_degree(const Scanner *scanner);

/* Passes over the vertices right after the current one that have its list, wanted or not, as far as its block
 * and the range go. Returns their number. No list is decoded, and the current vertex stays current. */
Vertex scanner_skip_twins(Scanner *scanner);

/* The next piece of the current vertex's list, never empty; false when the list is over. */
bool scanner_piece(Scanner *scanner, Piece *piece);

/* In place of scanner_piece, for a list of at most PIECE_CAPACITY. It may write 16 vertices past the list's
 * end. False on failure. */
bool scanner_decode_into(Scanner *scanner, Vertex *list);

Status scanner_status(const Scanner *scanner);
