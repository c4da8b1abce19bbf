#include "solve/completion.h"

#include "scan/pass.h"

Status complete_set(Context *context, const Store *store, bool is_clique, const Bits *allowed, Bits *set) {
    Scanner *scanner;
    TRY(scanner_open(context, store, &scanner));
    Vertex size = bits_count(set, store->header.vertices);
    scanner_seek(scanner, store_all(store), allowed);
    for (Vertex v; scanner_next(scanner, &v);) {
        if (bits_has(set, v)) continue;
        if (is_clique ? count_neighbours_in(scanner, set, size) < size : has_neighbour_in(scanner, set))
            continue;
        bits_add(set, v);
        size++;
    }
    const Status status = scanner_status(scanner);
    scanner_close(scanner);
    return status;
}
