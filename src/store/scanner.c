#include "store/scanner.h"

#include "store/block.h"
#include "store/reader.h"

#include <inttypes.h>

_Static_assert((int)PIECE_CAPACITY == (int)BLOCK_ARCS, "a piece is at most one block's arcs");

struct Scanner {
    Vertex next, end;
    const Bits *wanted;
    Status status;

    /* The block at `offset`, among those of `entry`. Before the first and after the last it has no lists. */
    const IndexEntry *entry;
    BlockHeader header;
    uint64_t offset, next_offset;
    const uint8_t *bytes;
    Vertex listed; /* its lists that are ready to decode: 0 until it is unpacked, and for a piece */

    Vertex list, degree; /* the current vertex's place in the block */
    bool has_piece;

    Arena arena;
    const Store *store;
    BlockReader reader;
    OpenBlock block;
    Vertex neighbours[PIECE_CAPACITY + VBYTE_SLACK / sizeof(Vertex)];
};

size_t scanner_bytes(void) {
    return sizeof(Scanner) + reader_bytes() + 8 * KIB;
}

Status scanner_open(Context *context, const Store *store, Scanner **scanner) {
    Arena arena = arena_open(context);
    Scanner *opened = *scanner = ARENA_ARRAY(&arena, Scanner, 1);
    if (!opened) return arena.status;
    opened->arena = arena;
    opened->block.decode = vbyte_fastest_decoder();
    const Status status = reader_open(context, &opened->reader);
    if (status == STATUS_OK) {
        scanner_attach(opened, store);
        return status;
    }
    scanner_close(opened);
    *scanner = NULL;
    return status;
}

void scanner_close(Scanner *scanner) {
    if (!scanner) return;
    reader_close(&scanner->reader);
    Arena arena = scanner->arena;
    arena_close(&arena);
}

void scanner_attach(Scanner *scanner, const Store *store) {
    scanner->store = store;
    scanner->next = scanner->end = 0;
    reader_attach(&scanner->reader, store);
}

static void jump_to_entry_of(Scanner *scanner, Vertex v) {
    scanner->entry = store_locate(scanner->store, v);
    scanner->header = (BlockHeader){.first = scanner->entry->vertex};
    scanner->next_offset = scanner->entry->offset;
    scanner->listed = 0;
}

void scanner_seek(Scanner *scanner, VertexRange range, const Bits *wanted) {
    if (wanted) range.begin = bits_next(wanted, range.begin, range.end);
    scanner->next = range.begin;
    scanner->end = scanner->status == STATUS_OK ? range.end : range.begin;
    scanner->wanted = wanted;
    scanner->has_piece = false;
    jump_to_entry_of(scanner, range.begin);
    reader_plan(&scanner->reader, range, wanted, scanner->next_offset);
}

void scanner_expect(Scanner *scanner, VertexRange range) {
    scanner->reader.plan.following = range;
}

static Status damaged(const Scanner *scanner, const char *cause) {
    return FAIL(scanner->arena.context, STATUS_BAD_INPUT,
                "%s: the block at byte %" PRIu64 " (near vertex %" PRIu32 ") is damaged: %s",
                scanner->store->name, scanner->offset, scanner->header.first, cause);
}

static bool follows(const BlockHeader *block, const BlockHeader *previous) {
    if (previous->flags & BLOCK_CONTINUES)
        return block->flags & BLOCK_CONTINUED && block->first == previous->first;
    return !(block->flags & BLOCK_CONTINUED) && block->first >= previous->first + previous->lists;
}

/* Skipped blocks are checked too: their headers steer the scan. */
static Status next_block(Scanner *scanner) {
    const IndexEntry *end = scanner->entry + 1;
    const uint64_t offset = scanner->offset = scanner->next_offset, room = end->offset - offset;
    scanner->listed = 0;
    if (!room && !(scanner->header.flags & BLOCK_CONTINUES)) {
        scanner->header = (BlockHeader){.first = end->vertex};
        return STATUS_OK;
    }
    if (room < BLOCK_HEADER_SIZE) return damaged(scanner, "it is cut short");
    BlockHeader header;
    TRY(reader_view(&scanner->reader, offset, BLOCK_HEADER_SIZE, &scanner->bytes));
    if (!block_parse_header(scanner->bytes, &header) || header.stored_size > room - BLOCK_HEADER_SIZE)
        return damaged(scanner, "its header is impossible");
    TRY(reader_view(&scanner->reader, offset, BLOCK_HEADER_SIZE + header.stored_size, &scanner->bytes));
    if (offset >= scanner->store->held_end && !block_checksum_matches(scanner->bytes, &header))
        return damaged(scanner, "its checksum does not match");
    if (!follows(&header, &scanner->header) || (uint64_t)header.first + header.lists > end->vertex)
        return damaged(scanner, "its vertices are out of order or range");
    scanner->header = header;
    scanner->next_offset = offset + BLOCK_HEADER_SIZE + header.stored_size;
    return STATUS_OK;
}

static Status unpack(Scanner *scanner) {
    return block_unpack(scanner->bytes, &scanner->header, &scanner->block)
               ? STATUS_OK
               : damaged(scanner, "its lists are malformed");
}

/* Moves to v's block, or to the one after v if v has no neighbours. */
static Status reach(Scanner *scanner, Vertex v) {
    const BlockHeader *header = &scanner->header;
    if (v >= scanner->entry[1].vertex) jump_to_entry_of(scanner, v);
    while (v >= header->first + header->lists) TRY(next_block(scanner));
    scanner->list = v - header->first;
    scanner->degree = v < header->first ? 0 : PIECE_CAPACITY + 1;
    if (v < header->first || header->flags) return STATUS_OK;
    TRY(unpack(scanner));
    scanner->listed = header->lists;
    scanner->degree = block_degree(&scanner->block, scanner->list);
    return STATUS_OK;
}

static bool succeeds(Scanner *scanner, Status status) {
    if (status == STATUS_OK) return true;
    scanner->status = status;
    scanner->end = scanner->next;
    scanner->has_piece = false;
    return false;
}

bool scanner_next(Scanner *scanner, Vertex *vertex) {
    const Vertex v =
        scanner->wanted ? bits_next(scanner->wanted, scanner->next, scanner->end) : scanner->next;
    if (v >= scanner->end) return false;
    scanner->list = v - scanner->header.first;
    if (scanner->list < scanner->listed)
        scanner->degree = block_degree(&scanner->block, scanner->list);
    else if (!succeeds(scanner, reach(scanner, v)))
        return false;
    scanner->has_piece = scanner->degree > 0;
    scanner->next = v + 1;
    *vertex = v;
    return true;
}

Vertex scanner_degree(const Scanner *scanner) {
    return scanner->degree;
}

Vertex scanner_skip_twins(Scanner *scanner) {
    if (scanner->list >= scanner->listed || !scanner->degree) return 0;
    const Vertex most = MIN(scanner->listed - scanner->list - 1, scanner->end - scanner->next),
                 twins = block_count_repeats(&scanner->block, scanner->list, most);
    scanner->next += twins;
    return twins;
}

bool scanner_decode_into(Scanner *scanner, Vertex *list) {
    return !scanner->degree ||
           block_decode_list(&scanner->block, scanner->list, scanner->store->header.vertices - 1, list) ||
           succeeds(scanner, damaged(scanner, "a neighbour is out of range"));
}

bool scanner_piece(Scanner *scanner, Piece *piece) {
    if (!scanner->has_piece) return false;
    if (scanner->header.flags && !succeeds(scanner, unpack(scanner))) return false;
    if (!scanner_decode_into(scanner, scanner->neighbours)) return false;
    *piece = (Piece){scanner->neighbours, block_degree(&scanner->block, scanner->list)};
    scanner->has_piece = scanner->header.flags & BLOCK_CONTINUES;
    return !scanner->has_piece || succeeds(scanner, next_block(scanner));
}

Status scanner_status(const Scanner *scanner) {
    return scanner->status;
}
