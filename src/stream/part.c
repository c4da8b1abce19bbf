#include "stream/part.h"

/* A part is widened by one in so many on each side. */
enum { OVERLAP = 32 };

VertexRange part_range(const Store *store, size_t part, size_t parts) {
    const size_t steps = parts * OVERLAP, first = part * OVERLAP, last = first + OVERLAP;
    return (VertexRange){store_split(store, store_all(store), first - (first > 0), steps).begin,
                         store_split(store, store_all(store), MIN(last, steps - 1), steps).end};
}

Status keep_to_part(StoredTask *task, VertexRange range) {
    for (Vertex v = 0; v < range.begin; v++) bits_remove(task->alive, v);
    for (Vertex v = range.end; v < stored_vertices(task); v++) bits_remove(task->alive, v);
    task->embedding.is_exact = false;
    return stored_block_neighbours(task);
}

Status keep_to_part_and_neighbours(StoredTask *task, VertexRange range) {
    Arena arena = arena_open(task->context);
    Bits *kept = stored_copy_bits(task, &arena, task->set);
    TRY(arena.status);
    Scanner *scanner = task->pool->scanners[0];
    scanner_seek(scanner, range, task->alive);
    for (Vertex v; scanner_next(scanner, &v);) {
        if (bits_has(task->set, v)) continue;
        bits_add(kept, v);
        for (Piece piece; scanner_piece(scanner, &piece);)
            for (Vertex i = 0; i < piece.size; i++)
                if (!range_has(range, piece.at[i])) bits_add(kept, piece.at[i]);
    }
    for (size_t word = 0; word < bits_words(stored_vertices(task)); word++) task->alive[word] &= kept[word];
    return arena_finish(&arena, scanner_status(scanner));
}
